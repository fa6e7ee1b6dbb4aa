import { readAlignment, readSequences } from '../formats/read.js';
import { checkWritable } from '../formats/write.js';
import { add } from '../msa/extend/add.js';
import type { Extended, ExtendOptions } from '../msa/extend/given-alignments.js';
import { merge } from '../msa/extend/merge-alignments.js';
import { describeFamily } from '../report/verdict.js';
import type { Sequence } from '../sequence.js';
import { outputFormat, type AlignmentFlags } from './alignment-options.js';
import { EXIT, tell } from './exit.js';
import { interruptSignal } from './interrupt.js';
import type { CommonFlags } from './options.js';
import { checkOutputs, writeStats } from './output.js';
import { showShare, startProgress } from './progress.js';
import { writeAlignment } from './watched-run.js';

export type MergeFlags = CommonFlags &
  Pick<AlignmentFlags, 'output' | 'format' | 'type' | 'threads' | 'memory' | 'timeLimit'>;

export interface AddFlags extends MergeFlags {
  to: string;
  keepLength?: boolean;
  adjustDirection?: boolean;
}

export async function runAdd(input: string, flags: AddFlags): Promise<void> {
  const { to, keepLength, adjustDirection } = flags;
  checkOutputs([flags.output, flags.stats], [input, to]);
  const onWarning = (message: string): void => tell(flags, message);
  const [rows, records] = [await readAlignment(to, { onWarning }), await readSequences(input, { onWarning })];
  const result = await extend([...rows, ...records], flags, (options) =>
    add(records, rows, { ...options, keepLength, adjustDirection }),
  );
  const { alignment, type, removedLetters, reversed, seconds } = result;
  const columns = alignment[0].letters.length;
  writeStats(flags, { type, columns, removedLetters, reversed, seconds });
  const change = keepLength
    ? `--keep-length removed ${removedLetters} letter${removedLetters === 1 ? '' : 's'}`
    : `${columns - rows[0].letters.length} of them new`;
  tell(
    flags,
    `${describeFamily(records.length, type)} added to ${rows.length}, in ${columns} columns; ${change}`,
  );
}

export async function runMerge(inputs: readonly string[], flags: MergeFlags): Promise<void> {
  checkOutputs([flags.output, flags.stats], inputs);
  const alignments: Sequence[][] = [];
  for (const input of inputs)
    alignments.push(await readAlignment(input, { onWarning: (message) => tell(flags, message) }));
  const { alignment, type, seconds } = await extend(alignments.flat(), flags, (options) =>
    merge(alignments, options),
  );
  const columns = alignment[0].letters.length;
  writeStats(flags, { type, columns, seconds });
  tell(
    flags,
    `${describeFamily(alignment.length, type)} of ${inputs.length} alignments merged, in ${columns} columns`,
  );
}

/** Works under a progress bar, and writes the alignment. Ctrl-C hurries the rest. */
async function extend<Result extends Extended>(
  records: readonly Sequence[],
  flags: MergeFlags,
  work: (options: ExtendOptions) => Promise<Result>,
): Promise<Result> {
  // Each file's names are distinct, but those of two files may clash.
  checkWritable(records, outputFormat(flags));
  const { type, threads, memory: memoryBytes, timeLimit: timeLimitSeconds } = flags;
  const signal = interruptSignal();
  const bar = await startProgress(flags);
  const onWarning = (message: string): void => tell(flags, message);
  const result = await work({
    type,
    threads,
    memoryBytes,
    timeLimitSeconds,
    signal,
    onWarning,
    onShare: showShare(bar),
  }).finally(() => bar.stop());
  await writeAlignment(result, flags);
  if (signal.aborted) process.exitCode = EXIT.interrupted;
  return result;
}
