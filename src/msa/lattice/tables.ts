import type { GapPenalties } from '../scoring/objective.js';

/** A pair's costs to go: for every four cells of a row, a vector for each of the moves that advance both, the first, the second. */
export interface PairFactor {
  members: [number, number];
  cells: number;
}

/** A triple's costs to go, laid out as bounds/assembly/slab.ts and table.ts describe. */
export interface TripleFactor {
  members: [number, number, number];
  slabs: number;
  record: number;
}

/**
 * All that a search of the alignment lattice needs, in a form that can cross threads. The heuristic is
 * the sum of the factors' costs to go, divided by `unit`. Numbers that locate tables are offsets in `heap`.
 */
export interface LatticeTables {
  heap: Uint8Array;
  lengths: readonly number[];
  gapCosts: GapPenalties;
  /** Each pair's 16-bit match costs, at `first * count + second`. */
  matchCosts: number[];
  pairs: PairFactor[];
  triples: TripleFactor[];
  /** A factor counts each cost this many times. */
  scale: number;
  /** The factors together count each cost this many times. */
  unit: number;
}

/** Where opening a gap is free, nodes that differ only in their last move are the same. */
export function remembersMoves({ gapCosts }: LatticeTables): boolean {
  return gapCosts.open > 0 || gapCosts.endOpen > 0;
}
