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

/** Entry n is a match of the letters `ends[2 * n]` and `ends[2 * n + 1]`, numbered through the family. */
export interface Entries {
  ends: Int32Array;
  weights: Float32Array;
}

// Each loop over entries is a small function of its own, since V8 compiles a hot loop together with all around it,
// and on a small family that takes longer than the loop.

function addSquares(
  { partners, weights }: SparseScores,
  from: number,
  to: number,
  owners: Int32Array,
  sums: Float64Array,
): void {
  for (let entry = from; entry < to; entry++) {
    const weight = weights[entry];
    if (weight > 0) sums[owners[partners[entry]]] += weight * weight;
  }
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
  addSquares(matches, matches.starts[first[i]], matches.starts[first[i + 1]], owners, sums);
  return sums.map((sum, j) => sum / Math.max(1, Math.min(lengthOf(i), lengthOf(j))));
}

/** Counts each letter's entries, in the place after its own. */
function countEnds(ends: Int32Array, starts: Int32Array): void {
  for (let end = 0; end < ends.length; end++) starts[ends[end] + 1]++;
}

function placeEntries({ ends, weights }: Entries, next: Int32Array, scores: SparseScores): void {
  for (let end = 0; end < ends.length; end++) {
    const entry = next[ends[end]]++;
    scores.partners[entry] = ends[end ^ 1];
    scores.weights[entry] = weights[end >> 1];
  }
}

/** The parts hold each match once. Every letter must meet its partners in rising order. */
export function scoresOfEntries(parts: readonly Entries[], letters: number): SparseScores {
  const starts = new Int32Array(letters + 1);
  for (const { ends } of parts) countEnds(ends, starts);
  for (let letter = 0; letter < letters; letter++) starts[letter + 1] += starts[letter];
  const scores = {
    starts,
    partners: new Int32Array(starts[letters]),
    weights: new Float32Array(starts[letters]),
  };
  const next = starts.slice();
  for (const part of parts) placeEntries(part, next, scores);
  return scores;
}

const CHUNK_SIZE = 1 << 14;

/** Collects matches one by one, for `scoresOfEntries`. */
export class SparseScoresBuilder {
  private readonly chunks: Entries[] = [];
  private size = 0;

  constructor(private readonly letters: number) {}

  add(letter: number, partner: number, weight: number): void {
    const slot = this.size++ % CHUNK_SIZE;
    if (slot === 0) {
      this.chunks.push({ ends: new Int32Array(2 * CHUNK_SIZE), weights: new Float32Array(CHUNK_SIZE) });
    }
    const { ends, weights } = this.chunks[this.chunks.length - 1];
    ends[2 * slot] = letter;
    ends[2 * slot + 1] = partner;
    weights[slot] = weight;
  }

  build(): SparseScores {
    const filled = this.chunks.map(({ ends, weights }, n) => ({
      ends: ends.subarray(0, 2 * (this.size - n * CHUNK_SIZE)),
      weights,
    }));
    return scoresOfEntries(filled, this.letters);
  }
}
