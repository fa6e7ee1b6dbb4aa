// Which rows of an alignment fit the others no better than an unrelated sequence would. A true member shows what it is
// within a few dozen letters, so only doubtful rows are read to their ends.
import { GAP, type Sequence } from '../../sequence.js';
import type { Alphabet } from '../records/alphabet.js';
import { evenSample } from '../records/sample.js';
import { loadMatrix } from '../scoring/matrix.js';

/**
 * A stretch that wins so many bits shows a relative. Nucleotides need more as they get longer, since a contaminant
 * may share primers or a tail of A. Tuned on the trials of `npm run bench -- genes outliers`.
 */
const CONVINCING_BITS = {
  protein: (length: number): number => 7 + 2 * Math.log2(length),
  dna: (length: number): number => Math.min(100, 22 + length / 20),
};
const COST_BITS = { gap: 5, unmatchedLetter: 0.3 };
const PSEUDOCOUNTS = 8;
/** The share of its bases in which a relative is taken to be no better than chance. */
const CHANGED_BASES = 0.4;
const PANEL_ROWS = 32;
const LETTERS_FOR_BACKGROUND = 1000;
/** Columns with less than this share of the usual depth may hold nothing but copies of one contaminant. */
const SHALLOW = 0.2;
const LEAST_LETTERS = 15;
/** A remote member about breaks even. A doubtful row loses more bits than this on each letter. */
const LEAST_LOSS = 0.05;
/** Doubtful rows are compared with single others for about so many letters in all. */
const SECOND_LOOK_LETTERS = 1e6;

const GAP_CODE = GAP.charCodeAt(0);
const GAPS = /-*/y;

function endOfGap(row: string, start: number): number {
  // Most gaps are over before a search could start.
  for (let column = start; column < start + 12; column++)
    if (row.charCodeAt(column) !== GAP_CODE) return column;
  GAPS.lastIndex = start;
  GAPS.test(row);
  return GAPS.lastIndex;
}

interface Odds {
  alphabet: Alphabet;
  background: Float64Array;
  /** Of letter a opposite b in relatives, against chance, at `a * size + b`. */
  pairs: Float64Array;
}

function oddsOf(alphabet: Alphabet, sequences: readonly string[]): Odds {
  const { size, codes, type } = alphabet;
  const counts = new Float64Array(size + 1).fill(PSEUDOCOUNTS);
  for (const letters of sequences) {
    const step = Math.ceil((letters.length * sequences.length) / LETTERS_FOR_BACKGROUND);
    for (let x = 0; x < letters.length; x += step) counts[codes[letters.charCodeAt(x)]]++;
  }
  const total = counts.subarray(0, size).reduce((sum, count) => sum + count);
  const background = counts.map((count) => count / total);
  // BLOSUM62 is in half bits, and its letters start in the alphabet's order.
  const halfBits = type === 'protein' ? loadMatrix('BLOSUM62').scores : undefined;
  const pairs = new Float64Array(size * size);
  for (let a = 0; a < size; a++) {
    for (let b = 0; b < size; b++) {
      const kept = a === b ? (1 - CHANGED_BASES) / background[a] : 0;
      pairs[a * size + b] = halfBits ? 2 ** (halfBits[a][b] / 2) : CHANGED_BASES + kept;
    }
  }
  return { alphabet, background, pairs };
}

interface Fit {
  /** Some stretch is convincing. */
  isRelated: boolean;
  bits: number;
}

/** Some rows, whose columns are counted when they are first needed. */
class Panel {
  /** For each column the count of each letter, and last 1 more than its depth. */
  private readonly counts: Uint8Array;
  /** Laid out alike, the bits of each letter of a row outside the panel, or 0 until they are needed. */
  private readonly known: Float32Array;
  private readonly stride: number;

  constructor(
    private readonly odds: Odds,
    private readonly rows: readonly string[],
    private readonly leastDepth = 1,
  ) {
    this.stride = odds.alphabet.size + 1;
    this.counts = new Uint8Array(rows[0].length * this.stride);
    this.known = new Float32Array(this.counts.length);
  }

  /** `own` is 1 if the row is in the panel, where it must not vouch for itself. */
  fit(row: string, own: number, convincingBits: number): Fit {
    const { codes, size } = this.odds.alphabet;
    let bits = 0;
    let stretch = 0;
    let wasMatched = false;
    for (let column = endOfGap(row, 0); column < row.length; column++) {
      if (row.charCodeAt(column) === GAP_CODE) {
        const first = column;
        column = endOfGap(row, column) - 1;
        // Most gaps only make room for a few other rows, and cost nothing. Their ends tell well enough.
        const isDeletion = 2 * Math.max(this.depthAt(first), this.depthAt(column)) > this.rows.length - own;
        if (isDeletion) stretch = Math.max(0, stretch - COST_BITS.gap);
        continue;
      }
      const code = codes[row.charCodeAt(column)];
      if (code === size) continue;
      const isMatched = this.depthAt(column) - own >= this.leastDepth;
      let gain = -COST_BITS.unmatchedLetter;
      if (isMatched && own) gain = this.bitsAt(column, code, own);
      else if (isMatched) gain = this.known[column * this.stride + code] ||= this.bitsAt(column, code, own);
      stretch = Math.max(0, stretch + gain - (wasMatched && !isMatched ? COST_BITS.gap : 0));
      bits += gain;
      wasMatched = isMatched;
      if (stretch >= convincingBits) return { isRelated: true, bits };
    }
    return { isRelated: false, bits };
  }

  private depthAt(column: number): number {
    const { counts, stride } = this;
    const { codes, size } = this.odds.alphabet;
    const at = column * stride;
    if (counts[at + size] === 0) {
      for (const row of this.rows) counts[at + codes[row.charCodeAt(column)]]++;
      counts[at + size] = 1 + this.rows.length - counts[at + size];
    }
    return counts[at + size] - 1;
  }

  /** The log odds of a letter in a counted column. */
  private bitsAt(column: number, code: number, own: number): number {
    const { counts, stride } = this;
    const { alphabet, background, pairs } = this.odds;
    const { size } = alphabet;
    const at = column * stride;
    const depth = counts[at + size] - 1 - own;
    let alike = -own * pairs[code * size + code];
    for (let other = 0; other < size; other++) alike += counts[at + other] * pairs[code * size + other];
    const equal = (counts[at + code] - own) / background[code];
    return Math.log2((equal + (PSEUDOCOUNTS * alike) / depth) / (depth + PSEUDOCOUNTS));
  }
}

/** The indices of the rows. `sequences` are the same without gaps. Where many fit badly, there is no family to judge by. */
export function findUnrelated(
  alphabet: Alphabet,
  rows: readonly Sequence[],
  sequences: readonly string[],
): number[] {
  const all = [...rows.keys()];
  // The longest is what reads and fragments lie on.
  const longest = all.reduce((most, i) => (sequences[i].length > sequences[most].length ? i : most));
  const members = new Set([longest, ...evenSample(all, PANEL_ROWS)]);
  const panelSequences = Array.from(members, (i) => sequences[i]);
  const odds = oddsOf(alphabet, panelSequences);
  const usualDepth = panelSequences.reduce((sum, { length }) => sum + length, 0) / sequences[longest].length;
  const panel = new Panel(
    odds,
    Array.from(members, (i) => rows[i].letters),
    Math.max(1, SHALLOW * usualDepth),
  );
  const fitOf = (i: number, to: Panel, own = 0): Fit =>
    to.fit(rows[i].letters, own, CONVINCING_BITS[alphabet.type](sequences[i].length));

  const fits = all.map((i) => fitOf(i, panel, Number(members.has(i))));
  let doubtful = all.filter(
    (i) =>
      !fits[i].isRelated &&
      fits[i].bits < -LEAST_LOSS * sequences[i].length &&
      sequences[i].length >= LEAST_LETTERS,
  );
  const isFamily = 2 * fits.filter(({ isRelated }) => isRelated).length > rows.length;
  if (doubtful.length === 0 || !isFamily) return [];

  // A member of a small subfamily may still have one close relative.
  for (const i of doubtful) members.delete(i);
  const looks = Math.ceil(SECOND_LOOK_LETTERS / (doubtful.length * rows[0].letters.length));
  for (const relative of [...members].slice(0, looks)) {
    const single = new Panel(odds, [rows[relative].letters]);
    doubtful = doubtful.filter((i) => !fitOf(i, single).isRelated);
  }
  return doubtful;
}
