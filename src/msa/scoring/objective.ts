/** Scores are multiples of 0.5, so the code counts in points: two to one unit of score. */
export const POINTS_PER_SCORE = 2;

/** In points. A lone gap of length n costs `open + n * extend`. */
export interface GapPenalties {
  open: number;
  extend: number;
  endOpen: number;
  endExtend: number;
}

/**
 * What an alignment of one family maximises, in whole points. Matrices and posteriors both hide
 * behind it, so they share every bound and search.
 */
export interface Objective {
  readonly lengths: readonly number[];
  readonly gaps: GapPenalties;
  /** More than `POINTS_PER_SCORE` where a matrix has decimals. */
  readonly pointsPerScore?: number;
  /** No match scores more. Even, and never negative. */
  readonly top: number;
  /** No match scores less. */
  readonly bottom: number;
  /** Letter x of sequence i against letter y of sequence j. Equals `match(j, y, i, x)`. */
  match(i: number, x: number, j: number, y: number): number;
  /** Writes `match(i, x, j, y)` to `row[y - from]` for every y in [from, to). */
  matchRow(i: number, x: number, j: number, from: number, to: number, row: Int32Array): void;
}

export const scoreOfPoints = ({ pointsPerScore = POINTS_PER_SCORE }: Objective, points: number): number =>
  points / pointsPerScore;
