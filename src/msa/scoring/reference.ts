import { InputError } from '../../errors.js';
import { distinctNames, GAP, headerOf, type Sequence } from '../../sequence.js';
import { compareLayouts, type Agreement } from './compare.js';
import { layoutOfRows } from '../layout.js';

/**
 * SP and TC against a reference, whose rows are found by name. It may cover only some of the sequences.
 * If it mixes upper and lower case, only its upper-case letters count.
 */
export function agreementWith(reference: readonly Sequence[], alignment: readonly Sequence[]): Agreement {
  const rowsByName = new Map(distinctNames(alignment).map((name, i) => [name, alignment[i].letters]));
  const rows = reference.map((sequence) => {
    const { name, letters } = sequence;
    const row = rowsByName.get(name) ?? rowsByName.get(headerOf(sequence));
    if (row === undefined) throw new InputError(`the reference's "${name}" is not in the alignment`);
    checkSameLetters(name, row, letters);
    return row;
  });
  const referenceRows = reference.map(({ letters }) => letters);
  const marksCore = referenceRows.some((row) => /[A-Z]/.test(row));
  const isCore = (row: number, column: number): boolean =>
    !marksCore || !/[a-z]/.test(referenceRows[row][column]);
  return compareLayouts(layoutOfRows(rows), layoutOfRows(referenceRows), isCore);
}

/** Aligners change case, write U as T, and write rare residues as X. */
function checkSameLetters(name: string, row: string, referenceRow: string): void {
  const [own, other] = [row, referenceRow].map((text) =>
    text.replaceAll(GAP, '').toUpperCase().replaceAll('U', 'T'),
  );
  if (own.length !== other.length) {
    throw new InputError(`"${name}" has ${own.length} letters, but ${other.length} in the reference`);
  }
  const differing = [...own].findIndex(
    (letter, x) => letter !== other[x] && letter !== 'X' && other[x] !== 'X',
  );
  if (differing >= 0) throw new InputError(`"${name}" differs from the reference at letter ${differing + 1}`);
}
