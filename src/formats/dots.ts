// A dot is a gap in some files, "as in the first row" in others, and a stop in some proteins.
import { GAP } from '../sequence.js';

export const DOT = '.';

export type DotMeaning = 'gap' | 'match';

/** Rows that use match dots never spell out the first row's letter. Unrelated proteins do so at 6% of sites. */
const MOST_SPELT_OUT = 0.02;

/** Even remote relatives agree at more sites than this, and a protein has far fewer stops. */
const LEAST_DOTS_PER_LETTER = 0.1;

const isLowerCase = (letter: string): boolean => letter >= 'a' && letter <= 'z';

/** What the dots in `rows` mean, in a file that does not say. */
export function guessDotMeaning(rows: readonly string[], first: string): DotMeaning {
  if (first.includes(DOT) || rows.some((row) => row.lastIndexOf(DOT) >= first.length)) return 'gap';
  const model = first.toUpperCase();
  let [dots, letters, speltOut] = [0, 0, 0];
  // A2M has its dots below lower-case insertions.
  let hasOnlyInsertDots = /[A-Z]/.test(first);
  for (const row of rows.map((each) => each.toUpperCase())) {
    for (let x = 0; x < row.length; x++) {
      if (row[x] === DOT) {
        dots++;
        hasOnlyInsertDots &&= isLowerCase(first[x]);
      } else if (!'-?NX'.includes(row[x])) {
        letters++;
        if (row[x] === model[x]) speltOut++;
      }
    }
  }
  const isMatch = speltOut <= MOST_SPELT_OUT * letters && dots >= LEAST_DOTS_PER_LETTER * letters;
  return isMatch && !hasOnlyInsertDots ? 'match' : 'gap';
}

/** Unlike a replacement, a join gives one flat string: a row with many dots would take 30 times the memory. */
export function withoutDots(row: string, meaning: DotMeaning, first: string): string {
  if (meaning === 'gap') return row.split(DOT).join(GAP);
  let end = 0;
  const expanded = (run: string): string => {
    end += run.length;
    return run.startsWith(DOT) ? first.slice(end - run.length, end).padEnd(run.length, GAP) : run;
  };
  return row.split(/(\.+)/).map(expanded).join('');
}

/** Whether the dots pad no alignment, so that they may well be stops. */
export function looksLikeStops(rows: readonly string[], first: string): boolean {
  return rows.some(({ length }) => length !== first.length) || !rows.some((row) => /-|\.\./.test(row));
}
