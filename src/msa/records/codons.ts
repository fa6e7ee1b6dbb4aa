// Coding sequences are aligned as proteins, and their codons are then put where the amino acids went.
import { withLettersOf } from '../../late-rows.js';
import { GAP, type Sequence } from '../../sequence.js';
import { translate } from './genetic-codes.js';

const NO_CODON = GAP.repeat(3);

/** The protein alignment that rows of whole codons stand for. A codon that lacks a letter or two gives X. */
export function translateRows(rows: readonly Sequence[], geneticCode: number): Sequence[] {
  const translateRow = (letters: string): string =>
    translate(letters, geneticCode).replace(/X/g, (unknown, n: number) =>
      letters.startsWith(NO_CODON, 3 * n) ? GAP : unknown,
    );
  return rows.map((row) => withLettersOf(row, row, translateRow));
}

/** Puts the codons of `padded`, in order, where the row of its translation has letters. */
export function codonRow(proteinRow: string, padded: string): string {
  let end = 0;
  return proteinRow.replace(/-+|[^-]+/g, (run) =>
    run[0] === GAP ? NO_CODON.repeat(run.length) : padded.slice(end, (end += 3 * run.length)),
  );
}
