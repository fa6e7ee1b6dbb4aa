// Coding sequences are aligned as proteins, and their codons are then put where the amino acids went.
import { GAP, type Sequence } from '../../sequence.js';
import { translatorFor } from './genetic-codes.js';
import { listNames } from './messages.js';

export interface Translation {
  proteins: Sequence[];
  /** The rows of the coding sequences, from those of the proteins. */
  codonRows(rows: readonly Sequence[]): Sequence[];
}

const firstInnerStop = (protein: string): number => protein.slice(0, -1).indexOf('*');

/** A record with a broken frame or an inner stop is aligned as well as it can be, and named in a warning. */
export function translateAll(
  sequences: readonly Sequence[],
  geneticCode: number,
  onWarning?: (message: string) => void,
): Translation {
  const translate = translatorFor(geneticCode);
  const bare = sequences.map(({ letters }) => letters.replaceAll(GAP, ''));
  // A gene that is cut short may start within a codon, which gaps then fill up.
  const framed = bare.map((letters) => {
    if (letters.length % 3 === 0) return letters;
    const frames = ['', GAP, GAP + GAP].map((start) => start + letters);
    return frames.find((frame) => firstInnerStop(translate(frame)) < 0) ?? letters;
  });
  const proteins = sequences.map((sequence, i) => ({ ...sequence, letters: translate(framed[i]) }));

  const broken = sequences.filter((_, i) => bare[i].length % 3 !== 0);
  const stopped = proteins.filter(({ letters }) => firstInnerStop(letters) >= 0);
  const whereStopped = ({ letters }: Sequence): string => ` at codon ${firstInnerStop(letters) + 1}`;
  if (broken.length > 0)
    onWarning?.(`a broken frame, with a length that is no multiple of 3: ${listNames(broken)}`);
  if (stopped.length > 0) {
    onWarning?.(`an inner stop under genetic code ${geneticCode}: ${listNames(stopped, whereStopped)}`);
  }

  const codonRow = (row: Sequence, i: number): Sequence => {
    let end = 0;
    const letters = row.letters.replace(/-+|[^-]+/g, (run) =>
      (run[0] === GAP ? '' : framed[i].slice(end, (end += 3 * run.length))).padEnd(3 * run.length, GAP),
    );
    return { ...row, letters };
  };
  return { proteins, codonRows: (rows) => rows.map(codonRow) };
}
