import { defaultMemoryBytes } from '#host';
import { InputError } from '../errors.js';
import { readAlignment, sourceOf } from '../formats/read.js';
import { checkNames } from '../formats/write.js';
import { admit, needToReport, shapeOf } from '../msa/memory.js';
import { rateColumns } from '../msa/rate.js';
import { checkOneType } from '../msa/records/one-type.js';
import { score, type ScoreResult } from '../msa/score.js';
import type { ReportedAlignment } from '../report/page.js';
import { certificate, describeFamily } from '../report/verdict.js';
import { withoutGaps } from '../sequence.js';
import type { AlignFlags } from './align-run.js';
import { outputFormat, scoringOptions } from './alignment-options.js';
import { masked, masksColumns, needsConfidence, shapesAlignment, writeConfidence } from './confidence.js';
import { tell } from './exit.js';
import { CommandLimits } from './limits.js';
import { checkOutputs, writeOutput, writeStats } from './output.js';
import { proofOutputOptions, writeProofOutputs } from './proof-outputs.js';
import { sidePaths } from './side-files.js';
import { alignWatched, writeAlignment, type WatchedRun } from './watched-run.js';

export interface ScoreFlags extends AlignFlags {
  reference?: string;
  certify?: boolean;
}

export async function runScore(input: string, flags: ScoreFlags): Promise<void> {
  const certifies = flags.certify || flags.prove || (flags.certificate ?? flags.margins) !== undefined;
  const masks = masksColumns(flags);
  if (masks && certifies)
    throw new InputError(
      `${flags.maskBelow === undefined ? '--min-occupancy' : '--mask-below'} and --certify each write an alignment; give one`,
    );
  const draws = outputFormat(flags) === 'svg';
  if (flags.output !== undefined && !certifies && !draws && !masks && !needsConfidence(flags)) {
    throw new InputError(
      '-o writes an alignment, so it needs --certify, --mask-below, --min-occupancy or --confidence',
    );
  }
  const output = flags.output ?? (masks || draws ? '-' : undefined);
  checkOutputs([output, flags.stats, ...sidePaths(flags)], [input, flags.reference, flags.matrix]);
  const onWarning = (message: string): void => tell(flags, message);
  const { memory: memoryBytes = defaultMemoryBytes() } = flags;
  const rows = await readAlignment(input, { onWarning, memoryBytes });
  checkOneType(input, rows, flags);
  checkNames(rows, outputFormat(flags));
  const reference =
    flags.reference === undefined
      ? undefined
      : await readAlignment(flags.reference, { markCore: true, onWarning, memoryBytes });

  const limits = new CommandLimits(flags);
  if (flags.report !== undefined) admit(needToReport(shapeOf(rows)), limits.now);
  let given = await score(rows, { ...scoringOptions(flags), ...limits.now, reference });
  const { type } = given;
  const run = certifies
    ? await alignWatched(rows.map(withoutGaps), flags, limits, {
        ...proofOutputOptions(flags),
        incumbent: rows,
      })
    : undefined;
  // A run that is stopped before its accurate scores are ready falls back on the default scoring.
  if (run && run.result.scoring !== given.scoring)
    given = { ...(await score(rows, { type, reference })), scoring: run.result.scoring };
  const figures = figuresOf(given, run);
  const verdict = run ? certificate(given.score, run.result, flags.prove) : `score ${given.score}`;
  const rate = (alignment = rows): Promise<number[]> => rateColumns(alignment, { ...limits.now, type });

  let confidence = !run && shapesAlignment(flags) ? await rate() : undefined;
  if (output !== undefined) {
    const found = run && { ...run.result, confidence: draws ? await rate(run.result.alignment) : undefined };
    await writeAlignment(found ?? { type, ...masked({ alignment: rows, confidence }, flags) }, flags);
  }
  if (run) writeProofOutputs(run.result, flags);
  if (![output, flags.stats, ...sidePaths(flags)].includes('-')) writeOutput(undefined, tabulate(figures));
  writeStats(flags, { ...figures, ...(run && effortOf(run)), scoring: given.scoring, type });

  if (needsConfidence(flags) || flags.report !== undefined) confidence ??= await rate();
  writeConfidence({ confidence }, flags);
  if (flags.report !== undefined) {
    const { renderScoreReport } = await import('../report/page.js');
    const better = run && run.result.score > given.score ? run.result : undefined;
    const proven = { margins: run?.result.margins, unique: run?.result.unique };
    const alignments: ReportedAlignment[] = [
      { heading: 'Given alignment', rows, confidence, ...(!better && proven) },
    ];
    const heading = better?.status === 'optimal' ? 'Optimal alignment' : 'Better alignment';
    if (better) alignments.push({ heading, rows: better.alignment, ...proven });
    const options = { ...scoringOptions(flags), ...limits.forLastStage };
    const circumstances = { source: sourceOf(input), options, history: run?.history };
    writeOutput(flags.report, await renderScoreReport(verdict, alignments, circumstances));
  }
  tell(flags, `${describeFamily(rows.length, type)}; ${given.scoring}: ${verdict}`);
  limits.finish(run?.exitCode);
}

/** `score` and `status` speak of the given alignment, `bestScore` and `bestStatus` of the one found. */
function figuresOf(
  { score, sp, tc }: ScoreResult,
  run?: WatchedRun,
): Record<string, string | number | boolean | undefined> {
  if (!run) return { score, sp, tc };
  const { bound, score: bestScore, status: bestStatus, unique } = run.result;
  return {
    score,
    sp,
    tc,
    status: score === bound ? 'optimal' : 'bounded',
    bound,
    bestScore,
    bestStatus,
    unique,
  };
}

function effortOf({ result }: WatchedRun): object {
  const { stoppedBy, expanded, generated, peakStored, peakImbalance, bytesWritten, resumed, seconds } =
    result;
  return { stoppedBy, expanded, generated, peakStored, peakImbalance, bytesWritten, resumed, seconds };
}

function tabulate(figures: ReturnType<typeof figuresOf>): string {
  return Object.entries(figures)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${key}\t${key === 'sp' || key === 'tc' ? Number(value).toFixed(4) : value}\n`)
    .join('');
}
