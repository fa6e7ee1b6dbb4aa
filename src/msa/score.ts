import type { Limits } from '../runtime/limits.js';
import { withTimeLimit } from '../runtime/time-limit.js';
import { GAP, type Sequence, type SequenceType } from '../sequence.js';
import { checkRows } from './check-input.js';
import { columnPoints } from './scoring/column-scores.js';
import { distinctSequences } from './records/family.js';
import { layoutOfRows } from './layout.js';
import { admit, needToScore, shapeOf } from './memory.js';
import { keepsGivenOrder } from './objectives/older-models/releases.js';
import { rateColumns } from './rate.js';
import type { ScoringOptions } from './scoring/options.js';
import { agreementWith } from './scoring/reference.js';
import { scoreOfPoints } from './scoring/objective.js';
import { resolveScoring } from './objectives/resolve.js';

export interface ScoreOptions extends ScoringOptions, Limits {
  /** Adds `sp` and `tc`. If it mixes upper and lower case, only its upper-case letters count. */
  reference?: readonly Sequence[];
  /** Adds `confidence`. */
  confidence?: boolean;
}

export interface ScoreResult {
  /** The sum-of-pairs score, which `align` maximises. */
  score: number;
  /** What each column adds to the score. */
  columnScores: number[];
  /** The scoring in words. */
  scoring: string;
  type: SequenceType;
  /** The share of the reference's aligned pairs of letters that the alignment has. */
  sp?: number;
  /** The share of the reference's columns that the alignment has. */
  tc?: number;
  /** For each column, the chance that a pair of its letters is rightly aligned. */
  confidence?: number[];
}

/** Scores an alignment as it stands. */
export async function score(
  alignment: readonly Sequence[],
  options: ScoreOptions = {},
): Promise<ScoreResult> {
  const { reference } = options;
  const limited = { ...options, signal: withTimeLimit(options.signal, options.timeLimitSeconds) };
  checkRows(alignment, 'alignment');
  if (reference) checkRows(reference, 'reference');
  admit(needToScore(shapeOf(alignment), reference && shapeOf(reference)), options);
  const agreement = reference && agreementWith(reference, alignment);
  const given = alignment.map(({ letters }) => letters.replaceAll(GAP, ''));
  const order = keepsGivenOrder(options) ? given.map((_, i) => i) : distinctSequences(given).order;
  const layout = layoutOfRows(order.map((i) => alignment[i].letters));
  const { objective, description, type, sample } = await resolveScoring(
    order.map((i) => alignment[i]),
    limited,
  );
  const scored = sample ? { ...layout, columns: sample.map((row) => layout.columns[row]) } : layout;
  const points = columnPoints(objective, scored);
  const columnScores = Array.from(points, (each) => scoreOfPoints(objective, each));
  const total = scoreOfPoints(
    objective,
    points.reduce((sum, each) => sum + each, 0),
  );
  const confidence = options.confidence && {
    confidence: await rateColumns(alignment, { ...limited, type }),
  };
  return { score: total, columnScores, scoring: description, type, ...agreement, ...confidence };
}
