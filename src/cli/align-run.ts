import { readSequences } from '../formats/read.js';
import { formatAlignment } from '../formats/write.js';
import { align } from '../msa/align.js';
import { describeFamily, verdict } from '../report/verdict.js';
import { alignOptions, outputFormat, type AlignmentFlags } from './alignment-options.js';
import { EXIT, tell } from './exit.js';
import { interruptSignal } from './interrupt.js';
import type { CommonFlags } from './options.js';
import { checkOutputs, writeOutput, writeStats } from './output.js';

export type AlignFlags = AlignmentFlags & CommonFlags;

export async function runAlign(input: string, flags: AlignFlags): Promise<void> {
  checkOutputs([flags.output, flags.stats], [input]);
  const sequences = await readSequences(input);
  const signal = interruptSignal();
  const result = await align(sequences, { ...alignOptions(flags), signal });
  const { alignment, ...figures } = result;
  writeOutput(flags.output, formatAlignment(alignment, { format: outputFormat(flags), type: result.type }));
  writeStats(flags, figures);
  tell(flags, `${describeFamily(alignment.length, result.type)}; ${result.scoring}: ${verdict(result)}`);
  if (signal.aborted) process.exitCode = EXIT.interrupted;
  else if (flags.prove && result.status !== 'optimal') process.exitCode = EXIT.unproven;
}
