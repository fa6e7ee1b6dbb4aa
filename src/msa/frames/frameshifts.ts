// Reads a coding sequence by its best local alignment with a relative's codons, in which a codon may lack a
// letter or two, as in MACSE (Ranwez et al. 2011).
import { GAP } from '../../sequence.js';
import { ALPHABETS, encode } from '../records/alphabet.js';
import { translate } from '../records/genetic-codes.js';
import { loadMatrix } from '../scoring/matrix.js';
import { padEnds, WORD_LENGTH, wordsOf, type Reading } from './reading.js';

/**
 * In quarter bits: twice BLOSUM62 and its usual gaps, plus or minus 1 for each base. A frameshift must win back five
 * equal codons, and costs more than a stop, so that a nonsense mutation stays one.
 */
const COST = { gapOpen: 22, gapExtend: 2, frameshift: 56, stop: 24 };
/** For starting or ending just where the guide does. With it, a frameshift is found two codons from the end. */
const FLUSH_END = 32;
/** A diagonal with so many shared words is no chance: the fewer next to the best one, the more far from it. */
const LEAST_WORDS = { near: 2, far: 12 };
const LETTERS_PER_WORD = 30;
const MARGIN_LETTERS = 45;
const MAX_CELLS = 1 << 26;
const NO_PLACE = -1;
const NONE = -(1 << 29);

/** What a cell's best path ends with: so many letters, and a codon of the guide or none. */
const MOVES = [
  { letters: 0, codons: 0 },
  { letters: 3, codons: 1 },
  { letters: 3, codons: 0 },
  { letters: 0, codons: 1 },
  { letters: 1, codons: 0 },
  { letters: 2, codons: 1 },
  { letters: 1, codons: 1 },
  { letters: 2, codons: 0 },
];
const [START, MATCH, INSERT, DELETE, ONE_MORE, ONE_LESS, TWO_LESS, TWO_MORE] = MOVES.keys();
const MOVE_BITS = 7;
const [LONGER_INSERTION, LONGER_DELETION] = [8, 16];

const STOP = '*'.charCodeAt(0);
const UNKNOWN = 'X'.charCodeAt(0);

/** Letters with the amino acid that starts at each. */
interface Coding {
  bases: Uint8Array;
  aminoAcids: string;
}

/** A cell (j, d) has passed j codons of the guide and 3j + lowest + d letters. */
interface Band {
  lowest: number;
  width: number;
  /** For each j in the middle of a shared word, the one d that is worth filling. Otherwise -1. */
  pins: Int32Array;
}

interface Table extends Omit<Band, 'pins'> {
  moves: Uint8Array;
  best: { score: number; j: number; d: number };
}

let substitutions: Int8Array | undefined;

/** By the character codes of the guide's amino acid and the other, as 128a + b. */
function substitutionScores(): Int8Array {
  if (substitutions) return substitutions;
  const { letters, scores } = loadMatrix('BLOSUM62');
  substitutions = new Int8Array(128 * 128);
  for (const [a, row] of scores.entries()) {
    for (const [b, score] of row.entries()) {
      const isNewStop = letters[b] === '*' && a !== b;
      substitutions[128 * letters.charCodeAt(a) + letters.charCodeAt(b)] = isNewStop ? -COST.stop : 2 * score;
    }
  }
  return substitutions;
}

/** The diagonals on which the two share words, or all of them if they share too few. */
function bandOf(own: Coding, guide: Coding): Band {
  const places = new Map<number, number>();
  wordsOf(guide.aminoAcids).forEach((word, y) => {
    if (word >= 0 && y % 3 === 0) places.set(word, places.has(word) ? NO_PLACE : y);
  });
  const hits = wordsOf(own.aminoAcids).map((word) => places.get(word) ?? NO_PLACE);
  const counts = new Map<number, number>();
  hits.forEach((y, x) => y === NO_PLACE || counts.set(x - y, (counts.get(x - y) ?? 0) + 1));
  const [[main, most] = [0, 0], ...others] = [...counts].sort((a, b) => b[1] - a[1]);
  const isReal = ([diagonal, count]: number[]): boolean =>
    count >= Math.min(LEAST_WORDS.far, LEAST_WORDS.near + Math.abs(diagonal - main) / LETTERS_PER_WORD);
  const diagonals =
    most > LEAST_WORDS.near
      ? [main, ...others.filter(isReal).map(([diagonal]) => diagonal)]
      : [-guide.bases.length, own.bases.length];
  const lowest = Math.min(...diagonals) - MARGIN_LETTERS;
  const pins = new Int32Array(guide.bases.length / 3 + 1).fill(-1);
  let last = NO_PLACE;
  hits.forEach((y, x) => {
    if (y <= last || !diagonals.includes(x - y)) return;
    pins[y / 3 + WORD_LENGTH / 2] = x - y - lowest;
    last = y;
  });
  return { lowest, width: Math.max(...diagonals) + MARGIN_LETTERS + 1 - lowest, pins };
}

function fillTable({ bases, aminoAcids }: Coding, guide: Coding, { lowest, width, pins }: Band): Table {
  const { gapOpen, gapExtend, frameshift, stop } = COST;
  const [length, codons, scores] = [bases.length, guide.bases.length / 3, substitutionScores()];
  const moves = new Uint8Array((codons + 1) * width);
  const best = { score: 0, j: 0, d: 0 };
  const emptyRow = (): Int32Array => new Int32Array(width + 3).fill(NONE);
  const [rows, deletions] = [0, 1].map(() => [emptyRow(), emptyRow()]);
  const inserted = emptyRow();
  for (let j = 0; j <= codons; j++) {
    const row = rows[j % 2].fill(NONE);
    const above = rows[1 - (j % 2)];
    const deleted = deletions[j % 2].fill(NONE);
    const deletedAbove = deletions[1 - (j % 2)];
    const y = Math.max(0, 3 * j - 3);
    const opposite = guide.aminoAcids.charCodeAt(y);
    const offset = 3 * j + lowest;
    inserted.fill(NONE);
    const last = pins[j] < 0 ? Math.min(width - 1, length - offset) : pins[j];
    for (let d = Math.max(0, 0 - offset, pins[j]); d <= last; d++) {
      const x = offset + d;
      const aminoAcid = x >= 3 ? aminoAcids.charCodeAt(x - 3) : UNKNOWN;
      let score = x === 0 && j === 0 ? FLUSH_END : 0;
      let move = START;
      let longer = 0;

      let matched = above[d];
      if (aminoAcid !== UNKNOWN && opposite !== UNKNOWN) {
        matched += scores[128 * opposite + aminoAcid];
        for (let n = 0; n < 3; n++) matched += bases[x - 3 + n] === guide.bases[y + n] ? 1 : -1;
      }
      if (d >= 3) {
        if (inserted[d - 3] > row[d - 3] - gapOpen) longer |= LONGER_INSERTION;
        inserted[d] =
          Math.max(inserted[d - 3], row[d - 3] - gapOpen) - gapExtend - (aminoAcid === STOP ? stop : 0);
      }
      if (deletedAbove[d + 3] > above[d + 3] - gapOpen) longer |= LONGER_DELETION;
      deleted[d] = Math.max(deletedAbove[d + 3], above[d + 3] - gapOpen) - gapExtend;
      const inFrame = Math.max(matched, inserted[d], deleted[d]);
      if (inFrame > score) {
        score = inFrame;
        move = score === matched ? MATCH : score === inserted[d] ? INSERT : DELETE;
      }

      const oneMore = d >= 1 ? row[d - 1] : NONE;
      const shifted = Math.max(oneMore, above[d + 1], above[d + 2], d >= 2 ? row[d - 2] : NONE);
      if (shifted - frameshift > score) {
        score = shifted - frameshift;
        if (shifted === oneMore) move = ONE_MORE;
        else move = shifted === above[d + 1] ? ONE_LESS : shifted === above[d + 2] ? TWO_LESS : TWO_MORE;
      }

      row[d] = score;
      moves[j * width + d] = move | longer;
      if (x === length && j === codons) score += FLUSH_END;
      if (score > best.score) Object.assign(best, { score, j, d });
    }
  }
  return { lowest, width, moves, best };
}

/** Puts the gaps of a broken codon where its letters fit the guide's best. */
function fillCodon(letters: string, guide: Uint8Array): string {
  const [a, b = GAP] = letters;
  const ways = [a + b + GAP, letters.length === 2 ? a + GAP + b : GAP + a + GAP, letters.padStart(3, GAP)];
  const fits = ways.map((way) => encode(ALPHABETS.dna, way).filter((base, n) => base === guide[n]).length);
  return ways[fits.indexOf(Math.max(...fits))];
}

/** Letters before and after the local alignment go on in the frame that it has there. */
function traceBack(letters: string, guide: Coding, { lowest, width, moves, best }: Table): string {
  let [j, x] = [best.j, 3 * best.j + lowest + best.d];
  let [padded, copiedFrom] = ['', letters.length];
  for (let gap = START; ;) {
    const cell = moves[j * width + x - 3 * j - lowest];
    const move = gap || cell & MOVE_BITS;
    if (move === START) return padEnds(letters.slice(0, copiedFrom) + padded, x);
    const goesOn = move === INSERT ? cell & LONGER_INSERTION : move === DELETE && cell & LONGER_DELETION;
    gap = goesOn ? move : START;
    const step = MOVES[move];
    [j, x] = [j - step.codons, x - step.letters];
    if (step.letters % 3 === 0) continue;
    const opposite = guide.bases.subarray(3 * j, 3 * (j + step.codons));
    const end = x + step.letters;
    padded = fillCodon(letters.slice(x, end), opposite) + letters.slice(end, copiedFrom) + padded;
    copiedFrom = x;
  }
}

/** The letters padded to whole codons as the guide's core suggests, or nothing if the two seem unrelated. */
export function padByGuide(letters: string, guide: Reading, geneticCode: number): string | undefined {
  const { start, end } = guide.core;
  const own = { bases: encode(ALPHABETS.dna, letters), aminoAcids: translate(letters, geneticCode, 1) };
  const core = {
    bases: encode(ALPHABETS.dna, guide.padded.slice(start, end)),
    aminoAcids: guide.aminoAcids.slice(start, end),
  };
  const band = bandOf(own, core);
  if ((band.width * (end - start)) / 3 > MAX_CELLS) return undefined;
  const table = fillTable(own, core, band);
  // Unrelated sequences reach about log2 of the product of their lengths, in bits.
  const byChance = 4 * Math.log2(letters.length * (end - start));
  return table.best.score > byChance ? traceBack(letters, core, table) : undefined;
}
