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

/** Entry n is a match of the letters `ends[2 * n]` and `ends[2 * n + 1]`, numbered through the family. */
export interface Entries {
  ends: Int32Array;
  weights: Float32Array;
}

/** Collects matches, but only the strongest of each letter to each sequence, so that their memory is bounded. */
export class StrongestMatches {
  private readonly kept: number;
  private readonly ends: number[] = [];
  private readonly weights: number[] = [];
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
    if (letter !== this.letter || sequence !== this.sequence) this.dropWeakest();
    this.letter = letter;
    this.sequence = sequence;
    this.ends.push(letter, this.first[sequence] + y);
    this.weights.push(weight);
  }

  take(): Entries {
    this.dropWeakest();
    return { ends: new Int32Array(this.ends), weights: new Float32Array(this.weights) };
  }

  private dropWeakest(): void {
    const { ends, weights, kept } = this;
    if (weights.length - this.start > kept) {
      const cut = new Float64Array(weights.slice(this.start)).sort().reverse()[kept];
      let size = this.start;
      for (let n = size; n < weights.length; n++) {
        if (weights[n] <= cut) continue;
        ends[2 * size + 1] = ends[2 * n + 1];
        weights[size++] = weights[n];
      }
      [ends.length, weights.length] = [2 * size, size];
    }
    this.start = weights.length;
  }
}
