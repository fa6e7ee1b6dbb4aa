/**
 * A sparse symmetric matrix over the letters of a family, which are numbered through all its sequences.
 * Letter g has the entries from `starts[g]` up to `starts[g + 1]`, in rising order of partner.
 */
export interface SparseScores {
  starts: Int32Array;
  partners: Int32Array;
  weights: Float32Array;
}

/** The number of each sequence's first letter, and last the number of letters. */
export function firstLetters(lengths: readonly number[]): Int32Array {
  const first = new Int32Array(lengths.length + 1);
  lengths.forEach((length, i) => (first[i + 1] = first[i] + length));
  return first;
}

/** The sequence of each letter. */
export function ownersOf(first: Int32Array): Int32Array {
  const owners = new Int32Array(first[first.length - 1]);
  for (let i = 0; i < first.length - 1; i++) owners.fill(i, first[i], first[i + 1]);
  return owners;
}

/** How sure the matches of sequence i with each sequence are: their squared weights, per letter. */
export function sureness(
  matches: SparseScores,
  first: Int32Array,
  owners: Int32Array,
  i: number,
): Float64Array {
  const lengthOf = (sequence: number): number => first[sequence + 1] - first[sequence];
  const sums = new Float64Array(first.length - 1);
  for (let entry = matches.starts[first[i]]; entry < matches.starts[first[i + 1]]; entry++) {
    sums[owners[matches.partners[entry]]] += Math.max(0, matches.weights[entry]) ** 2;
  }
  return sums.map((sum, j) => sum / Math.max(1, Math.min(lengthOf(i), lengthOf(j))));
}

const CHUNK_SIZE = 1 << 14;

/** Collects each match once. Every letter must meet its partners in rising order. */
export class SparseScoresBuilder {
  private readonly chunks: { ends: Int32Array; weights: Float32Array }[] = [];
  private readonly degrees: Int32Array;
  private size = 0;

  constructor(letters: number) {
    this.degrees = new Int32Array(letters);
  }

  add(letter: number, partner: number, weight: number): void {
    const slot = this.size++ % CHUNK_SIZE;
    if (slot === 0) {
      this.chunks.push({ ends: new Int32Array(2 * CHUNK_SIZE), weights: new Float32Array(CHUNK_SIZE) });
    }
    const { ends, weights } = this.chunks[this.chunks.length - 1];
    ends[2 * slot] = letter;
    ends[2 * slot + 1] = partner;
    weights[slot] = weight;
    this.degrees[letter]++;
    this.degrees[partner]++;
  }

  build(): SparseScores {
    const starts = new Int32Array(this.degrees.length + 1);
    this.degrees.forEach((degree, letter) => (starts[letter + 1] = starts[letter] + degree));
    const next = starts.slice();
    const partners = new Int32Array(2 * this.size);
    const weights = new Float32Array(2 * this.size);
    this.chunks.forEach((chunk, index) => {
      const ends = 2 * Math.min(CHUNK_SIZE, this.size - index * CHUNK_SIZE);
      for (let end = 0; end < ends; end++) {
        const entry = next[chunk.ends[end]]++;
        partners[entry] = chunk.ends[end ^ 1];
        weights[entry] = chunk.weights[end >> 1];
      }
    });
    return { starts, partners, weights };
  }
}
