// Some aligners let any symbol be a residue. exalign aligns such a one as an unknown letter, and then puts it back.
import { NOT_IN_A_ROW, type Sequence } from '../../sequence.js';

const UNKNOWN = '?';
const SYMBOLS = new RegExp(NOT_IN_A_ROW, 'g');

export const withoutSymbols = (record: Sequence): Sequence => ({
  ...record,
  letters: record.letters.replace(SYMBOLS, UNKNOWN),
});

/** `row` must have the letters of `given` in their order. Their gaps may differ. */
export function withSymbolsOf(given: string, row: string): string {
  if (!NOT_IN_A_ROW.test(given)) return row;
  const symbols = Array.from(given).filter((symbol) => symbol === UNKNOWN || NOT_IN_A_ROW.test(symbol));
  let next = 0;
  return row.replaceAll(UNKNOWN, () => symbols[next++]);
}
