import type { Sequence, SequenceType } from '../sequence.js';
import { checkRows } from './check-input.js';
import { columnPoints } from './scoring/column-scores.js';
import { layoutOfRows } from './layout.js';
import type { ScoringOptions } from './options.js';
import { agreementWith } from './reference.js';
import { scoreOfPoints } from './scoring/objective.js';
import { resolveScoring } from './scoring/resolve.js';

export interface ScoreOptions extends ScoringOptions {
  /** Adds `sp` and `tc`. If it mixes upper and lower case, only its upper-case letters count. */
  reference?: readonly Sequence[];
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
}

/** Scores an alignment as it stands. */
export async function score(
  alignment: readonly Sequence[],
  options: ScoreOptions = {},
): Promise<ScoreResult> {
  const { reference } = options;
  checkRows(alignment, 'alignment');
  if (reference) checkRows(reference, 'reference');
  const agreement = reference && agreementWith(reference, alignment);
  const { objective, description, type } = await resolveScoring(alignment, options);
  const points = columnPoints(objective, layoutOfRows(alignment.map(({ letters }) => letters)));
  const columnScores = Array.from(points, (each) => scoreOfPoints(objective, each));
  const total = scoreOfPoints(
    objective,
    points.reduce((sum, each) => sum + each, 0),
  );
  return { score: total, columnScores, scoring: description, type, ...agreement };
}
