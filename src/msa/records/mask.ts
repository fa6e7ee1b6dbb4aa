import { InputError } from '../../errors.js';
import type { Sequence } from '../../sequence.js';

/** Drops the columns whose confidence is below `least`, as one does before building a tree. */
export function maskBelow(
  rows: readonly Sequence[],
  confidence: readonly number[],
  least: number,
): Sequence[] {
  if (!(least >= 0 && least <= 1))
    throw new InputError(`the least confidence must be from 0 to 1, not ${least}`);
  if (rows.some(({ letters }) => letters.length !== confidence.length)) {
    throw new InputError('there must be one confidence for each column');
  }
  const isKept = (column: number): boolean => confidence[column] >= least;
  const starts = [...confidence.keys()].filter((column) => isKept(column) && !isKept(column - 1));
  const ends = [...confidence.keys()].filter((column) => isKept(column) && !isKept(column + 1));
  return rows.map((row) => ({
    ...row,
    letters: starts.map((start, n) => row.letters.slice(start, ends[n] + 1)).join(''),
  }));
}
