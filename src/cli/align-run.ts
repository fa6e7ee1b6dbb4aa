import { defaultMemoryBytes } from '#host';
import { readSequences, readText, sourceOf } from '../formats/read.js';
import { checkNames } from '../formats/write.js';
import { admit, leastShapeOf, needToReport } from '../msa/memory.js';
import { checkOneType } from '../msa/records/one-type.js';
import { closingLine } from '../report/verdict.js';
import { alignOptions, outputFormat } from './alignment-options.js';
import { tell } from './exit.js';
import { CommandLimits } from './limits.js';
import { checkOutputs } from './output.js';
import { optionsForResults, writeResults, type ResultFlags } from './results.js';
import { sidePaths } from './side-files.js';
import { alignWatched } from './watched-run.js';

export interface AlignFlags extends ResultFlags {
  tree?: string;
}

export async function runAlign(input: string, flags: AlignFlags): Promise<void> {
  checkOutputs([flags.output, flags.stats, ...sidePaths(flags)], [input, flags.matrix, flags.tree]);
  const sequences = await readSequences(input, {
    onWarning: (message) => tell(flags, message),
    memoryBytes: flags.memory ?? defaultMemoryBytes(),
  });
  checkOneType(input, sequences, flags);
  checkNames(sequences, outputFormat(flags));
  const tree = flags.tree === undefined ? undefined : await readText(flags.tree);

  const limits = new CommandLimits(flags);
  if (flags.report !== undefined) admit(needToReport(leastShapeOf(sequences)), limits.now);
  const { result, history, exitCode } = await alignWatched(sequences, flags, limits, {
    ...optionsForResults(flags),
    tree,
  });
  await writeResults(result, flags, {
    source: sourceOf(input),
    options: alignOptions(flags),
    limits,
    history,
  });
  tell(flags, closingLine(result, flags.prove));
  limits.finish(exitCode);
}
