// A2M and A3M are FASTA in which upper case and '-' fill the match columns, and lower case is an insertion.
// A2M fills the other rows of an insertion with dots, and A3M leaves them out.
import { GAP, type Sequence } from '../sequence.js';
import { checkSize } from './decode.js';
import type { Entry } from './entries.js';

/** HH-suite's records of secondary structure and solvent accessibility. */
export const ANNOTATION_NAME = /^(ss_(pred|conf|dssp|cons)|sa_dssp|aa_(pred|dssp))$/;

const INSERTION = /[a-z]+/g;

/** Calls back with each insertion and the number of match columns before it. */
function forEachInsertion(row: string, visit: (insertion: string, matches: number) => void): void {
  let inserted = 0;
  for (const { 0: insertion, index } of row.matchAll(INSERTION)) {
    visit(insertion, index - inserted);
    inserted += insertion.length;
  }
}

const matchesOf = ({ letters }: Entry): string => letters.replace(INSERTION, '');

/** Whether the entries are hits on a query, which has neither gaps nor insertions. */
export function isA3m(entries: readonly Entry[], query: string): boolean {
  return (
    !/[a-z.-]/.test(query) &&
    entries.some(({ letters }) => /[a-z-]/.test(letters)) &&
    entries.every((entry) => matchesOf(entry).length === query.length)
  );
}

/** Makes rows equal in length, if they differ only by their insertions. Insertions start at the left. */
export function restoreInsertGaps(entries: readonly Entry[]): void {
  if (entries.every(({ letters }) => letters.length === entries[0].letters.length)) return;
  const matchCount = matchesOf(entries[0]).length;
  if (!/[A-Z]/.test(entries[0].letters) || entries.some((entry) => matchesOf(entry).length !== matchCount))
    return;

  const longest = new Array<number>(matchCount + 1).fill(0);
  for (const { letters } of entries) {
    forEachInsertion(
      letters,
      ({ length }, matches) => (longest[matches] = Math.max(longest[matches], length)),
    );
  }
  const width = longest.reduce((sum, length) => sum + length, matchCount);
  checkSize(width * entries.length, ' once its rows are padded');
  for (const entry of entries) {
    const insertions = new Array<string>(matchCount + 1).fill('');
    forEachInsertion(entry.letters, (insertion, matches) => (insertions[matches] = insertion));
    const matches = matchesOf(entry);
    entry.letters = insertions
      .map((insertion, x) => insertion.padEnd(longest[x], GAP) + matches.charAt(x))
      .join('');
  }
}

/**
 * The match columns are those in which the first row has a letter, as in HH-suite. A symbol without a lower
 * case, such as `*`, makes one too. `insertGap` stands for a gap in any other column.
 */
export function* markInsertions(rows: readonly Sequence[], insertGap: string): Generator<Sequence> {
  const isMatch = Array.from(rows[0].letters, (letter) => letter !== GAP);
  for (const { letters } of rows) for (const { index } of letters.matchAll(/[*?!]/g)) isMatch[index] = true;
  const runStarts = isMatch.flatMap((match, x) => (match === isMatch[x - 1] ? [] : [x]));
  for (const row of rows) {
    const runs = runStarts.map((start, i) => {
      const run = row.letters.slice(start, runStarts[i + 1]);
      return isMatch[start] ? run.toUpperCase() : run.toLowerCase().replaceAll(GAP, insertGap);
    });
    yield { ...row, letters: runs.join('') };
  }
}
