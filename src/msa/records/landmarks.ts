// Finds where parts of a nucleotide sequence lie in a reference, on either strand, without aligning the two.
import { ALPHABETS, encode, rareKmerLength } from './alphabet.js';

/** The window that starts at `x` matches the one at `y` of the reference, or its reverse complement. */
export interface Landmark {
  x: number;
  y: number;
  isReversed: boolean;
}

export const WINDOW = 28;

/** After its k-mer, this share of a window must match too. By chance that is so about once in 500. */
const LEAST_EQUAL = 0.6;
const KMER_RARITY = 15;
const MAX_K = 15;
const MAX_SLOT_BITS = 16;
const REPEATED = -1;

export class Landmarks {
  readonly length: number;
  private readonly codes: Uint8Array;
  private readonly k: number;
  private readonly shift: number;
  /** Of a long reference, only the k-mers whose hash has none of these bits are kept. */
  private readonly sampling: number;
  /** For each slot a k-mer plus 1, then twice its end plus its strand, unless it is repeated. */
  private readonly slots: Int32Array;

  constructor(reference: string) {
    this.length = reference.length;
    this.codes = encode(ALPHABETS.dna, reference);
    this.k = Math.min(MAX_K, rareKmerLength(ALPHABETS.dna, KMER_RARITY * this.length));
    const wantedBits = 33 - Math.clz32(this.length);
    const bits = Math.min(MAX_SLOT_BITS, wantedBits);
    this.shift = 32 - bits;
    this.sampling = ((1 << (wantedBits - bits)) - 1) << (32 - wantedBits);
    this.slots = new Int32Array(2 << bits);
    this.scan(reference, 0, this.length, true);
  }

  /** The first landmark of each stretch of `spacing` letters, if it is among the first `reach`. */
  along(letters: string, spacing: number, reach = spacing): Landmark[] {
    const found: Landmark[] = [];
    const last = Math.max(0, letters.length - 2 * WINDOW);
    for (let start = 0; start <= last; start = start === last ? Infinity : Math.min(start + spacing, last)) {
      const end = start === last ? letters.length : Math.min(start + reach, last) + this.k - 1;
      const landmark = this.scan(letters, start, Math.min(end, letters.length), false);
      if (landmark) found.push(landmark);
    }
    return found;
  }

  /** Stores the k-mers of a range, or looks them up until one leads to a landmark. */
  private scan(letters: string, from: number, to: number, stores: boolean): Landmark | undefined {
    const { k, slots, shift, sampling } = this;
    const { codes, size } = ALPHABETS.dna;
    const mask = (1 << (2 * k)) - 1;
    for (let x = from, forward = 0, backward = 0, known = 0; x < to; x++) {
      const code = codes[letters.charCodeAt(x)];
      known = code < size ? known + 1 : 0;
      forward = ((forward << 2) | (code & 3)) & mask;
      backward = (backward >> 2) | ((~code & 3) << (2 * k - 2));
      const strand = backward < forward ? 1 : 0;
      const key = (strand ? backward : forward) + 1;
      const hash = Math.imul(key, 0x9e3779b1);
      if (known < k || hash & sampling) continue;
      const slot = 2 * (hash >>> shift);
      if (stores) {
        // A k-mer keeps its slot, or it could not be known for a repeat when it comes again.
        if (slots[slot] === key) slots[slot + 1] = REPEATED;
        else if (slots[slot] === 0) {
          slots[slot] = key;
          slots[slot + 1] = 2 * x + strand;
        }
      } else if (slots[slot] === key && slots[slot + 1] !== REPEATED) {
        const end = slots[slot + 1] >> 1;
        const isReversed = (slots[slot + 1] & 1) !== strand;
        const landmark = { x: x + 1 - k, y: end + 1 - (isReversed ? WINDOW : k), isReversed };
        if (this.matches(letters, landmark)) return landmark;
      }
    }
    return undefined;
  }

  private matches(letters: string, { x, y, isReversed }: Landmark): boolean {
    if (y < 0 || y + WINDOW > this.length || x + WINDOW > letters.length) return false;
    const { codes, size } = ALPHABETS.dna;
    let equal = 0;
    for (let n = 0; n < WINDOW; n++) {
      const code = codes[letters.charCodeAt(x + n)];
      const opposite = isReversed ? 3 - this.codes[y + WINDOW - 1 - n] : this.codes[y + n];
      if (code === opposite && code < size) equal++;
    }
    return equal - this.k >= LEAST_EQUAL * (WINDOW - this.k);
  }
}

/** A part of a sequence that runs along the reference. */
export interface Segment {
  first: Landmark;
  last: Landmark;
}

export const lengthOf = ({ first, last }: Segment): number => last.x + WINDOW - first.x;

/** Chance landmarks may line up, but they are few: a segment has one in this share of its stretches. */
const LEAST_DENSITY = 0.03;
const LEAST_LETTERS = 40;
/** Short sequences need close landmarks, and long ones only so many. */
const LEAST_SPACING = 4;
const MOST_LANDMARKS = 400;

function follows(before: Landmark, { x, y, isReversed }: Landmark): boolean {
  const [along, across] = [x - before.x, isReversed ? before.y - y : y - before.y];
  return isReversed === before.isReversed && across > 0 && Math.abs(along - across) <= WINDOW + along / 4;
}

const rangeInReference = ({ first, last }: Segment): number[] => [
  Math.min(first.y, last.y),
  Math.max(first.y, last.y) + WINDOW,
];

/** In the sequence's order. Of two that match the same part of the reference, the shorter is a repeat, and left out. */
export function segmentsOf(letters: string, reference: Landmarks): Segment[] {
  const runs: Landmark[][] = [];
  const spacing = Math.max(LEAST_SPACING, Math.floor(letters.length / MOST_LANDMARKS));
  for (const landmark of reference.along(letters, spacing)) {
    // One stray landmark may lie between two of a run.
    const run = runs.slice(-2).findLast((run) => follows(run.at(-1), landmark));
    if (run && run !== runs.at(-1) && runs.at(-1).length === 1) runs.pop();
    if (run && run === runs.at(-1)) run.push(landmark);
    else runs.push([landmark]);
  }
  const segments = runs.flatMap((run) => {
    const segment = { first: run[0], last: run.at(-1) };
    const isDense = run.length > LEAST_DENSITY * (lengthOf(segment) / spacing) + 1;
    return isDense && lengthOf(segment) >= LEAST_LETTERS ? segment : [];
  });
  const kept: Segment[] = [];
  for (const segment of segments.sort((a, b) => lengthOf(b) - lengthOf(a))) {
    const [from, to] = rangeInReference(segment);
    const overlap = kept
      .map(rangeInReference)
      .reduce((sum, [start, end]) => sum + Math.max(0, Math.min(to, end) - Math.max(from, start)), 0);
    if (2 * overlap < to - from) kept.push(segment);
  }
  return kept.sort((a, b) => a.first.x - b.first.x);
}
