// Genes whose true alignment is known, with the damage that real records have.
import { translate } from '#exalign/msa/records/genetic-codes';
import { fixedRandom } from '#exalign/random';
import type { Sequence } from '#exalign/sequence';

/** Draws whole numbers below a limit. */
export type Dice = (limit: number) => number;

export function diceOf(seed: number): Dice {
  const random = fixedRandom();
  for (let n = 0; n < 9973 * seed; n++) random();
  return (limit) => Math.floor(random() * limit);
}

export const randomBases = (below: Dice, length: number): string =>
  Array.from({ length }, () => 'ACGT'[below(4)]).join('');

export const withoutGaps = (row: string): string => row.replaceAll('-', '');

export const named = (rows: readonly string[]): Sequence[] =>
  rows.map((letters, i) => ({ name: `s${i + 1}`, letters }));

/** Rows of a star tree. Each has a try at a change in `percent` of its bases, and lacks a few codons. */
export function evolveGenes(below: Dice, count: number, codons: number, percent: number): string[] {
  const aminoAcid = (codon: string): string => translate(codon, 1);
  const senseCodon = (): string => {
    const codon = randomBases(below, 3);
    return aminoAcid(codon) === '*' ? senseCodon() : codon;
  };
  const mutated = (codon: string): string => {
    const changed = codon.replace(/./g, (base) => (below(100) < percent ? randomBases(below, 1) : base));
    const isKept = aminoAcid(changed) === aminoAcid(codon) || (aminoAcid(changed) !== '*' && below(2) === 0);
    return isKept ? changed : codon;
  };
  const ancestor = Array.from({ length: codons }, senseCodon);
  return Array.from({ length: count }, () => {
    const lost = 10 + below(2 * codons);
    return ancestor
      .map(mutated)
      .fill('---', lost, Math.min(lost + 1 + below(4), codons - 10))
      .join('');
  });
}

/** Keeps a random part of the row, of at least `least` columns. */
export function cropped(below: Dice, row: string, least: number): string {
  const length = least + below(row.length - least);
  const start = below(row.length - length);
  return row
    .slice(start, start + length)
    .padStart(start + length, '-')
    .padEnd(row.length, '-');
}

/** Row `i` gains or loses one letter, in or after `column`. Returns the letter's position in the record, from 1. */
export function slip(below: Dice, rows: string[], i: number, column: number): number {
  while (rows[i][column] === '-') column++;
  const edit = (row: string, letter: string, removed: number): string =>
    row.slice(0, column) + letter + row.slice(column + removed);
  if (below(2) === 0) rows[i] = edit(rows[i], '-', 1);
  else rows.forEach((row, n) => (rows[n] = edit(row, n === i ? randomBases(below, 1) : '-', 0)));
  return withoutGaps(rows[i].slice(0, column)).length + 1;
}
