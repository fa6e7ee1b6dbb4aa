import { GAP } from '../../sequence.js';
import { ALPHABETS } from '../records/alphabet.js';
import { translate } from '../records/genetic-codes.js';

/** One way to divide a coding sequence into codons. */
export interface Reading {
  /** The letters, with gaps that fill up each broken codon. */
  padded: string;
  /** The amino acid of the three letters that start at each place of `padded`. Every third is the reading's own. */
  aminoAcids: string;
  /** The frames of `padded` that have no inner stop. */
  openFrames: number[];
  /** The longest stretch of `padded` that ends at its first stop. It is the part most surely read right. */
  core: Stretch;
  /** How many codons of the core are known. A run of N has no stops, and tells nothing. */
  knownCodons: number;
}

export interface Stretch {
  start: number;
  end: number;
}

/** Amino acids in a word. Unrelated genes of 1,000 codons share one once in twenty. */
export const WORD_LENGTH = 6;
const LETTER_BITS = 5;

/** For each frame, where its stops start. A stop in the last whole codon is not an inner one. */
export function innerStops(aminoAcids: string): number[][] {
  const end = aminoAcids.length - 6;
  const stops: number[][] = [[], [], []];
  for (let x = aminoAcids.indexOf('*'); x >= 0 && x <= end; x = aminoAcids.indexOf('*', x + 1)) {
    stops[x % 3].push(x);
  }
  return stops;
}

/** Cuts a stretch after each of some codons. */
function cutAfter(codons: readonly number[], { start, end }: Stretch): Stretch[] {
  const ends = [...codons.filter((x) => x >= start && x < end).map((x) => x + 3), end];
  return ends.map((end, n) => ({ start: ends[n - 1] ?? start, end }));
}

export const lengthOf = ({ start, end }: Stretch): number => end - start;

export const longestBetween = (codons: readonly number[], within: Stretch): Stretch =>
  cutAfter(codons, within).reduce((a, b) => (lengthOf(b) > lengthOf(a) ? b : a));

export function readingOf(padded: string, geneticCode: number): Reading {
  const aminoAcids = translate(padded, geneticCode, 1);
  const stops = innerStops(aminoAcids.slice(0, padded.replace(/-{1,2}$/, '').length));
  const core = longestBetween(stops[0], { start: 0, end: padded.length });
  let knownCodons = 0;
  for (let x = core.start; x < core.end; x += 3) if (aminoAcids[x] !== 'X') knownCodons++;
  return {
    padded,
    aminoAcids,
    openFrames: [0, 1, 2].filter((frame) => stops[frame].length === 0),
    core,
    knownCodons,
  };
}

/** Fills up the ends of letters whose first whole codon starts at `frame`. */
export function padEnds(letters: string, frame: number): string {
  const started = GAP.repeat((3 - (frame % 3)) % 3) + letters;
  return started.padEnd(3 * Math.ceil(started.length / 3), GAP);
}

/** The frame with the longest open stretches, or the first of equals. Squares let one gene outweigh its flanks. */
export function mostOpenFrame(letters: string, geneticCode: number): number {
  const openness = innerStops(translate(letters, geneticCode, 1)).map((stops) =>
    cutAfter(stops, { start: 0, end: letters.length }).reduce(
      (sum, stretch) => sum + lengthOf(stretch) ** 2,
      0,
    ),
  );
  return openness.indexOf(Math.max(...openness));
}

/** The word of amino acids that starts at each letter, as a number, or -1 if it has a stop or an unknown codon. */
export function wordsOf(aminoAcids: string): Int32Array {
  const { codes, size } = ALPHABETS.protein;
  const words = new Int32Array(aminoAcids.length);
  const mask = (1 << (LETTER_BITS * WORD_LENGTH)) - 1;
  for (let frame = 1; frame <= 3; frame++) {
    for (let x = aminoAcids.length - frame, word = 0, known = 0; x >= 0; x -= 3) {
      const code = codes[aminoAcids.charCodeAt(x)];
      known = code < size ? known + 1 : 0;
      word = ((word << LETTER_BITS) | code) & mask;
      words[x] = known >= WORD_LENGTH ? word : -1;
    }
  }
  return words;
}
