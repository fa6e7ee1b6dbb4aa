import { SparseScoresBuilder, type SparseScores } from '../scoring/sparse-scores.js';

/** A link as it is collected, as it is stored from both ends, and again in the links that it came from. */
const BYTES_PER_LINK = 12 + 16 + 16;

/** How many partners a letter keeps in each later sequence. Large families keep fewer, and need fewer. */
function partnersKept(sequences: number): number {
  return Math.max(3, Math.min(16, Math.round(480 / sequences)));
}

/** The most that the links of a family take. */
export function linkBytes(lengths: readonly number[]): number {
  const letterPairs = lengths.reduce((sum, length, i) => sum + length * (lengths.length - 1 - i), 0);
  return letterPairs * partnersKept(lengths.length) * BYTES_PER_LINK;
}

/** Collects links, but only the strongest of each letter to each sequence, so that their memory is bounded. */
export class StrongestMatches {
  private readonly builder: SparseScoresBuilder;
  private readonly kept: number;
  private readonly partners: number[] = [];
  private readonly weights: number[] = [];
  private size = 0;
  private letter = 0;
  private sequence = 0;

  /** `first` is from `firstLetters`. */
  constructor(private readonly first: Int32Array) {
    this.builder = new SparseScoresBuilder(first[first.length - 1]);
    this.kept = partnersKept(first.length - 1);
  }

  /** SparseScores a letter to letter y of a later sequence. Every letter must meet its partners in rising order. */
  add(letter: number, sequence: number, y: number, weight: number): void {
    if (letter !== this.letter || sequence !== this.sequence) this.flush();
    this.letter = letter;
    this.sequence = sequence;
    this.partners[this.size] = this.first[sequence] + y;
    this.weights[this.size++] = weight;
  }

  build(): SparseScores {
    this.flush();
    return this.builder.build();
  }

  private flush(): void {
    const { partners, weights, size, kept } = this;
    const cut = size > kept ? weights.slice(0, size).sort((a, b) => b - a)[kept] : 0;
    for (let n = 0; n < size; n++)
      if (weights[n] > cut) this.builder.add(this.letter, partners[n], weights[n]);
    this.size = 0;
  }
}
