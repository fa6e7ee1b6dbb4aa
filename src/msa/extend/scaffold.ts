// An alignment, prepared once for all the sequences that are placed in it.
import { sharedCopy } from '../../runtime/team.js';
import { GAP, withoutGaps, type Sequence } from '../../sequence.js';
import { layoutOfRows } from '../layout.js';
import type { Alphabet } from '../records/alphabet.js';
import { familyOf } from '../records/family.js';
import { profileOfRows } from './given-alignments.js';
import type { Scaffold } from './placement.js';

/** A sequence looks for its neighbours among rows that have about so many letters in all. */
const SCAFFOLD_LETTERS = 3e5;
const LEAST_SCAFFOLD_ROWS = 8;

/** Sorted rows lie near their relatives, so an even sample has some of each kind. */
export function sampleOfRows(alignment: readonly Sequence[]): Sequence[] {
  const byLetters = new Map(alignment.map((row) => [row.letters, row]));
  const distinct = [...byLetters.keys()].filter((row) => /[^-]/.test(row)).sort();
  const letterCount = distinct.reduce((sum, row) => sum + row.replaceAll(GAP, '').length, 0);
  const count = Math.min(
    distinct.length,
    Math.max(LEAST_SCAFFOLD_ROWS, (distinct.length * SCAFFOLD_LETTERS) / letterCount),
  );
  return Array.from({ length: count }, (_, n) =>
    byLetters.get(distinct[Math.floor((n * distinct.length) / count)])!,
  );
}

export function scaffoldOf(alphabet: Alphabet, alignment: readonly Sequence[]): Scaffold {
  const sample = sampleOfRows(alignment);
  const rows = familyOf(
    alphabet,
    sample.map((row) => withoutGaps(row).letters),
  );
  const columns = new Int32Array(rows.codes.length);
  layoutOfRows(sample.map(({ letters }) => letters)).columns.forEach((own, row) =>
    columns.set(own, rows.starts[row]),
  );
  const profile = profileOfRows(alphabet, alignment);
  return {
    profile: { ...profile, tallies: sharedCopy(profile.tallies) },
    rows,
    columns: sharedCopy(columns),
  };
}
