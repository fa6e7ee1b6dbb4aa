import type { Layout, Subalignment } from '../layout.js';
import type { Alphabet } from '../records/alphabet.js';
import type { SparseScores } from './sparse-scores.js';

/** Scores are multiples of 0.5, so the code counts in points: two to one unit of score. */
export const POINTS_PER_SCORE = 2;

/** In points. A lone gap of length n costs `open + n * extend`. */
export interface GapPenalties {
  open: number;
  extend: number;
  endOpen: number;
  endExtend: number;
  /** A piece of a family does not really start or finish where it was cut, so a gap there is an inner one. */
  startsAtCut?: boolean;
  finishesAtCut?: boolean;
}

/** Whether a gap after so many letters of a sequence has the end gaps' penalties. */
export function isEndGap(gaps: GapPenalties, position: number, length: number): boolean {
  return (position === 0 && !gaps.startsAtCut) || (position === length && !gaps.finishesAtCut);
}

/** The match points between the columns of two parts. Quickest when the first part is the smaller. */
export interface ColumnScores {
  /** One pass over all columns takes as long as so many more cells of their table. */
  cells: number;
  /** Writes the points of the first part's column `a` against column b to `row[b]`, for b in [from, to). */
  fill(a: number, from: number, to: number, row: Float64Array): void;
}

/** Fixes one sequence, and then tells how close any other is to it. Only the order of values matters. */
export type Similarity = (i: number) => (j: number) => number;

/** All that it takes to align two sequences of a family, in whole points. */
export interface PairScores {
  readonly lengths: readonly number[];
  readonly gaps: GapPenalties;
  /** No match scores more. Even, and never negative. */
  readonly top: number;
  /** No match scores less. */
  readonly bottom: number;
  /** Letter x of sequence i against letter y of sequence j. Equals `match(j, y, i, x)`. */
  match(i: number, x: number, j: number, y: number): number;
  /** Writes `match(i, x, j, y)` to `row[y - from]` for every y in [from, to). */
  matchRow(i: number, x: number, j: number, from: number, to: number, row: Int32Array): void;
  /** For the methods that need a match's points to depend only on its two letters. */
  asMatrix(): LetterObjective | undefined;
}

/** What an alignment of one family maximises. Matrices and posteriors both hide behind it, and share every bound and search. */
export interface Objective extends PairScores {
  /** More than `POINTS_PER_SCORE` where a matrix has decimals. */
  readonly pointsPerScore?: number;
  /** The most points that a match of letter x of sequence i earns, and at least 0. */
  bestMatch(i: number, x: number): number;
  columnScores(first: Subalignment, second: Subalignment): ColumnScores;
  /** The points of the matches in each column, in time that grows with the rows rather than their pairs. */
  matchPointsByColumn(layout: Layout): Float64Array;
  /** For a guide tree. A matrix tells nothing of sequences that are not aligned. */
  similarity(layout?: Layout): Similarity | undefined;
  /** For the methods that need a list of the matches that score. */
  asSparse(): ListedObjective | undefined;
}

/** A match's points depend only on its two letters. */
export interface LetterObjective extends Objective {
  /** Each letter as its index in the matrix; one past the last index stands for every other letter. */
  readonly codes: readonly Uint8Array[];
  /** `points[a][b]`, by code. */
  readonly points: readonly Int32Array[];
  readonly alphabet: Alphabet;
  /** The alphabet's code for each of the matrix's. */
  readonly alphabetCodes: Uint8Array;
  /** The same scores for the letters from `from[i]` up to `to[i]` of each sequence i. */
  slice(from: readonly number[], to: readonly number[]): LetterObjective;
  /** How often each letter occurs in each column, at `column * points.length + code`. */
  letterCounts(part: Subalignment): Int32Array;
}

/** Only the listed matches score. */
export interface ListedObjective extends Objective {
  readonly matches: SparseScores;
  /** The number of each sequence's first letter. */
  readonly first: Int32Array;
}

export const scoreOfPoints = ({ pointsPerScore = POINTS_PER_SCORE }: Objective, points: number): number =>
  points / pointsPerScore;
