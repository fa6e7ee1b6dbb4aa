import { defaultMemoryBytes } from '#host';
import { readSequences, readText, sourceOf } from '../formats/read.js';
import { checkNames } from '../formats/write.js';
import { rateColumns } from '../msa/rate.js';
import { checkOneType } from '../msa/records/one-type.js';
import { closingLine } from '../report/verdict.js';
import { alignOptions, outputFormat, type AlignmentFlags } from './alignment-options.js';
import {
  masked,
  needsConfidence,
  shapesAlignment,
  writeConfidence,
  type ConfidenceFlags,
} from './confidence.js';
import { tell } from './exit.js';
import { CommandLimits } from './limits.js';
import { checkOutputs, writeOutput, writeStats } from './output.js';
import { alignWatched, writeAlignment } from './watched-run.js';

export interface AlignFlags extends AlignmentFlags, ConfidenceFlags {
  report?: string;
  tree?: string;
  treeOut?: string;
}

export async function runAlign(input: string, flags: AlignFlags): Promise<void> {
  const { report, treeOut } = flags;
  checkOutputs(
    [flags.output, flags.stats, report, flags.confidence, treeOut],
    [input, flags.matrix, flags.tree],
  );
  const sequences = await readSequences(input, {
    onWarning: (message) => tell(flags, message),
    memoryBytes: flags.memory ?? defaultMemoryBytes(),
  });
  checkOneType(input, sequences, flags);
  checkNames(sequences, outputFormat(flags));
  const givenTree = flags.tree === undefined ? undefined : await readText(flags.tree);

  const limits = new CommandLimits(flags);
  const { result, history, exitCode } = await alignWatched(sequences, flags, limits, {
    tree: givenTree,
    returnTree: (treeOut ?? report) !== undefined,
  });
  const { alignment, tree, ...figures } = result;
  const { codon, geneticCode } = alignOptions(flags);
  const rate = (): Promise<number[]> =>
    rateColumns(alignment, { ...limits.now, type: result.type, codon, geneticCode });

  // What the run has found is written first, so that nothing which follows can lose it.
  let confidence = shapesAlignment(flags) ? await rate() : undefined;
  await writeAlignment({ ...result, ...masked({ alignment, confidence }, flags) }, flags);
  if (treeOut !== undefined) writeOutput(treeOut, tree!);
  writeStats(flags, figures);

  if (needsConfidence(flags) || report !== undefined) confidence ??= await rate();
  writeConfidence({ confidence }, flags);
  if (report !== undefined) {
    const { renderAlignReport } = await import('../report/page.js');
    const options = { ...alignOptions(flags), ...limits.forLastStage };
    const run = { source: sourceOf(input), options, history };
    writeOutput(report, await renderAlignReport({ ...result, confidence }, run));
  }
  tell(flags, closingLine(result, flags.prove));
  limits.finish(exitCode);
}
