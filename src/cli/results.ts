// Writes everything that was asked of one family, for `align` and `batch` alike.
import type { AlignRecordsOptions, AlignRecordsResult } from '../msa/align-records.js';
import { rateColumns } from '../msa/rate.js';
import type { Moment } from '../report/history.js';
import type { AlignmentFlags } from './alignment-options.js';
import {
  masked,
  needsConfidence,
  shapesAlignment,
  writeConfidence,
  type ConfidenceFlags,
} from './confidence.js';
import type { CommandLimits } from './limits.js';
import { writeOutput, writeStats } from './output.js';
import { proofOutputOptions, writeProofOutputs } from './proof-outputs.js';
import type { SidePaths } from './side-files.js';
import { writeAlignment } from './watched-run.js';

export interface ResultFlags extends AlignmentFlags, ConfidenceFlags, SidePaths {}

/** What `--stats` holds. `columns` counts those that were written. */
export type Figures = Omit<AlignRecordsResult, 'alignment' | 'tree' | 'certificate' | 'margins'> & {
  columns?: number;
};

interface Circumstances {
  /** The input file. */
  source: string;
  /** Those that the family was aligned with. */
  options: AlignRecordsOptions;
  limits: CommandLimits;
  history?: readonly Moment[];
}

/** What the aligner must return for these files. */
export const optionsForResults = (paths: SidePaths): AlignRecordsOptions => ({
  returnTree: (paths.treeOut ?? paths.report) !== undefined,
  ...proofOutputOptions(paths),
});

export const isRated = (flags: ResultFlags): boolean =>
  shapesAlignment(flags) || needsConfidence(flags) || flags.report !== undefined;

export async function writeResults(
  result: AlignRecordsResult,
  flags: ResultFlags,
  { source, options, limits, history }: Circumstances,
): Promise<Figures> {
  const { alignment, tree, certificate, margins, ...found } = result;
  const { codon, geneticCode } = options;
  const rate = (): Promise<number[]> =>
    rateColumns(alignment, { ...limits.now, type: result.type, codon, geneticCode });

  // What the run has found is written first, so that nothing which follows can lose it.
  let confidence = shapesAlignment(flags) ? await rate() : undefined;
  const kept = masked({ alignment, confidence }, { ...flags, codon });
  await writeAlignment({ ...result, ...kept }, flags);
  if (flags.treeOut !== undefined) writeOutput(flags.treeOut, tree!);
  writeProofOutputs({ certificate, margins }, flags);
  const figures = { ...found, columns: kept.alignment[0].letters.length };
  writeStats(flags, figures);

  if (isRated(flags)) confidence ??= await rate();
  writeConfidence({ confidence }, flags);
  if (flags.report !== undefined) {
    const { renderAlignReport } = await import('../report/page.js');
    const run = { source, options: { ...options, ...limits.forLastStage }, history };
    writeOutput(flags.report, await renderAlignReport({ ...result, confidence }, run));
  }
  return figures;
}
