// Many short rows of a wide alignment take far more memory than their letters. Where they would pass the limit, each
// is spelled out only when its `letters` are read, so that they can still be written one by one.
import type { Sequence } from './sequence.js';

/** Most work reads a row's `letters` again and again before it goes on to the next. */
const lastSpelled = { by: undefined as symbol | undefined, letters: '' };

export function lateRow(record: Sequence, spell: () => string): Sequence {
  const identity = Symbol();
  return {
    ...record,
    get letters() {
      if (lastSpelled.by !== identity) Object.assign(lastSpelled, { letters: spell(), by: identity });
      return lastSpelled.letters;
    },
    set letters(letters) {
      Object.defineProperty(this, 'letters', { value: letters, writable: true });
    },
  };
}

export const isLate = (row: Sequence): boolean =>
  Object.getOwnPropertyDescriptor(row, 'letters')?.writable === undefined;

/** The record with a row's letters, or with what `change` makes of them. It is late if the row is. */
export function withLettersOf(
  record: Sequence,
  row: Sequence,
  change = (letters: string): string => letters,
): Sequence {
  return isLate(row)
    ? lateRow(record, () => change(row.letters))
    : { ...record, letters: change(row.letters) };
}

const STRIPE_LETTERS = 1 << 23;

/** For work that goes column by column: the rows cut into stripes that fit in memory, at multiples of `unit`. */
export function* stripesOf(
  rows: readonly Sequence[],
  unit: number,
  mostLetters = STRIPE_LETTERS,
): Generator<readonly Sequence[], void, void> {
  if (!rows.some(isLate)) return yield rows;
  const width = rows[0].letters.length;
  const size = unit * Math.ceil(mostLetters / rows.length / unit);
  for (let start = 0; start < width; start += size) {
    // A plain slice would keep the whole row alive.
    yield rows.map(({ name, letters }) => ({
      name,
      letters: ` ${letters.slice(start, start + size)}`.slice(1),
    }));
  }
}
