// How much work a proof may take, in the meter's units.

/** `quick` is for a user who named no score, and wants a proof only if it comes soon. */
export type Effort = 'quick' | 'capped' | 'unlimited';

/** About half a minute on two cores. */
const CAPPED_WORK = 4.5e10;
/** What goes into a better alignment and a closer bound where no proof is in reach: about seven seconds. */
export const SETTLING_WORK = 7e9;
/** Enough for 80 of Reference 1's 82 families. */
const QUICK_WORK = 6e9;
/** From so many sequences on, only near copies are proven soon, and they need little. */
export const MANY_SEQUENCES = 9;
const QUICK_WORK_FOR_MANY = 6e7;
/** Filling the pair tables may take this share of the work, and at most 500 MiB. */
const PAIR_CELLS_PER_WORK = 1 / 60;
const MAX_QUICK_PAIR_CELLS = 3e7;
/** Two sequences need no table, and a cell takes a fraction of a unit. */
const MAX_QUICK_BANDED_CELLS = 2e9;
/** The lattice's moves have a bit for each sequence, and past so many there is no search. */
const MAX_QUICK_SEQUENCES = 30;

export function workOf(effort: Effort, count: number): number {
  if (effort === 'quick') return count < MANY_SEQUENCES ? QUICK_WORK : QUICK_WORK_FOR_MANY;
  return effort === 'capped' ? CAPPED_WORK : Infinity;
}

export function pairCells(lengths: readonly number[]): number {
  let [letters, cells] = [0, 0];
  for (const length of lengths) {
    cells += letters * (length + 1);
    letters += length + 1;
  }
  return cells;
}

/** Whether a quick proof of sequences of these lengths is conceivable. It builds nothing. */
export function isWorthAQuickProof(lengths: readonly number[]): boolean {
  if (lengths.length > MAX_QUICK_SEQUENCES) return false;
  if (lengths.length === 2) return lengths[0] * lengths[1] <= MAX_QUICK_BANDED_CELLS;
  const maxCells = Math.min(workOf('quick', lengths.length) * PAIR_CELLS_PER_WORK, MAX_QUICK_PAIR_CELLS);
  return pairCells(lengths) <= maxCells;
}
