import type { Entries } from '../scoring/sparse-scores.js';

/** A match as it is collected, as it is stored from both ends, and again in the posteriors that it came from. */
const BYTES_PER_MATCH = 12 + 16 + 16;

/** How many partners a letter keeps in each later sequence. Large families keep fewer, and need fewer. */
function partnersKept(sequences: number): number {
  return Math.max(3, Math.min(16, Math.round(480 / sequences)));
}

/** The most that the sparse posteriors of a family take. */
export function posteriorBytes(lengths: readonly number[]): number {
  const letterPairs = lengths.reduce((sum, length, i) => sum + length * (lengths.length - 1 - i), 0);
  return letterPairs * partnersKept(lengths.length) * BYTES_PER_MATCH;
}

export type { Entries };

const FIRST_ROOM = 1 << 12;

/** Collects matches, but only the strongest of each letter to each sequence, so that their memory is bounded. */
export class StrongestMatches {
  private readonly kept: number;
  private ends = new Int32Array(2 * FIRST_ROOM);
  private weights = new Float64Array(FIRST_ROOM);
  private size = 0;
  /** Where the entries of the letter and sequence at hand begin. */
  private start = 0;
  private letter = 0;
  private sequence = 0;

  /** `first` is from `firstLetters`. */
  constructor(private readonly first: Int32Array) {
    this.kept = partnersKept(first.length - 1);
  }

  /** Matches a letter to letter y of a later sequence. Every letter must meet its partners in rising order. */
  add(letter: number, sequence: number, y: number, weight: number): void {
    if (letter !== this.letter || sequence !== this.sequence) {
      if (this.size - this.start > this.kept) this.dropWeakest();
      this.start = this.size;
      this.letter = letter;
      this.sequence = sequence;
    }
    if (this.size === this.weights.length) this.grow();
    this.ends[2 * this.size] = letter;
    this.ends[2 * this.size + 1] = this.first[sequence] + y;
    this.weights[this.size++] = weight;
  }

  take(): Entries {
    if (this.size - this.start > this.kept) this.dropWeakest();
    return {
      ends: this.ends.slice(0, 2 * this.size),
      weights: new Float32Array(this.weights.subarray(0, this.size)),
    };
  }

  private grow(): void {
    const { ends, weights } = this;
    (this.ends = new Int32Array(2 * ends.length)).set(ends);
    (this.weights = new Float64Array(2 * weights.length)).set(weights);
  }

  private dropWeakest(): void {
    const { ends, weights, kept, start, size } = this;
    const cut = weights.slice(start, size).sort()[size - start - kept - 1];
    this.size = start;
    for (let n = start; n < size; n++) {
      if (weights[n] <= cut) continue;
      ends[2 * this.size + 1] = ends[2 * n + 1];
      weights[this.size++] = weights[n];
    }
  }
}
