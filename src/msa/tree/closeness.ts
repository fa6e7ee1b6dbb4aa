// Closeness runs from about 0, for unrelated sequences, to 1 for copies. It needs no alignment.
import { rareKmerLength, type Alphabet } from '../records/alphabet.js';
import { scratchKernels } from '../scratch.js';

interface Kernels {
  setComparison(entries: number, alphabetSize: number, flags: number, masks: number): void;
  setScale(matching: number, remote: number, lengthPenalty: number, k: number, chance: number): void;
  sketch(index: number, hashBits: number, sampling: number): void;
  compareFour(results: number, first: number, count: number, words: number, from: number, to: number): void;
}

const SCALES = {
  /**
   * `matching` fits the common subsequences of unrelated sequences, and `remote` is the identity at closeness 0.
   * Past `longest` letters, k-mers tell as much for far less work. `lengthPenalty` is how much a
   * difference in length counts against a pair.
   */
  protein: { matching: 0.048, remote: 0.3, longest: 3000, lengthPenalty: 0.3 },
  dna: { matching: 0.21, remote: 0.55, longest: 600, lengthPenalty: 0 },
};
const WORD_BITS = 31;
/** A k-mer is absent from all but one in so many unrelated sequences. */
const KMER_RARITY = 150;
const MAX_HASH_BITS = 24;
/** Beyond so many look-ups in one table, only a sample of the k-mers is used. */
const MAX_LOOKUPS = 2e8;

export interface Comparison {
  /** In place of those of `SCALES`. */
  lengthPenalty?: number;
  longest?: number;
  /** Of a longer sequence's k-mers, a sample of about so many is used. */
  mostKmers?: number;
}

/** For pairs that are to be aligned, a fragment is as close as a copy. */
export const AT_ANY_LENGTH: Comparison = { lengthPenalty: 0 };

/** A guide tree can afford subsequences for this much work, in the meter's units, and samples of so many k-mers in all. */
const [TREE_WORK, TREE_KMERS, LEAST_KMERS] = [1e8, 1e6, 1000];

/** How the pairs of a family of `size` sequences are compared for its tree. */
export function comparisonFor({ type }: Alphabet, size: number): Required<Omit<Comparison, 'lengthPenalty'>> {
  const affordable = Math.min(SCALES.protein.longest, Math.sqrt(400 * TREE_WORK) / size);
  return {
    longest: Math.max(SCALES[type].longest, affordable),
    mostKmers: Math.max(LEAST_KMERS, TREE_KMERS / size),
  };
}

/** About what one pair costs, in the meter's units. */
export function comparisonWork(alphabet: Alphabet, size: number, length: number): number {
  const { longest, mostKmers } = comparisonFor(alphabet, size);
  return length > longest ? Math.min(length, mostKmers) : 40 + length / 3 + (length * length) / 200;
}

export const closenessOfPair = (alphabet: Alphabet, first: Uint8Array, second: Uint8Array): number =>
  closenessTable(alphabet, [first], [second], AT_ANY_LENGTH)[0];

function copyToColumn(values: Float32Array, table: Float32Array, column: number, width: number): void {
  for (let n = 0; n < values.length; n++) table[n * width + column] = values[n];
}

/**
 * The closeness of each row to each column, at `row * columns.length + column`. Without columns it compares
 * the rows with each other.
 */
export function closenessTable(
  alphabet: Alphabet,
  rows: readonly Uint8Array[],
  columns: readonly Uint8Array[] = rows,
  {
    lengthPenalty = SCALES[alphabet.type].lengthPenalty,
    longest: longestCompared = SCALES[alphabet.type].longest,
    mostKmers = Infinity,
  }: Comparison = {},
): Float32Array {
  const isSquare = columns === rows;
  const all = isSquare ? rows : [...rows, ...columns];
  const firstColumn = all.length - columns.length;
  const { matching, remote } = SCALES[alphabet.type];
  const letters = all.reduce((sum, { length }) => sum + length, 0);
  const longest = all.reduce((most, { length }) => Math.max(most, length), 0);
  const k = rareKmerLength(alphabet, KMER_RARITY * longest);
  const meanLength = letters / all.length;
  const thinning = Math.max(1, Math.floor(meanLength / mostKmers));
  const sampling = Math.max(
    thinning,
    Math.ceil((rows.length * columns.length * (meanLength + 1)) / 4 / MAX_LOOKUPS),
  );
  const hashBits = Math.min(MAX_HASH_BITS, Math.ceil(Math.log2((KMER_RARITY * longest) / thinning + 2)));
  const chance = alphabet.chance ** k * sampling + 2 ** -hashBits;
  const usesSubsequences = meanLength <= longestCompared;

  const scratch = scratchKernels<Kernels>();
  const at = scratch.reserve({
    entries: 16 * all.length,
    codes: letters,
    hashes: 4 * letters,
    flags: 2 ** hashBits,
    masks: usesSubsequences ? 16 * (alphabet.size + 2) * Math.ceil(longest / WORD_BITS) : 0,
    results: 16 * columns.length + 32,
  });
  const { kernels, bytes, ints, floats } = scratch;
  bytes.fill(0, at.flags, at.flags + 2 ** hashBits);
  kernels.setComparison(at.entries, alphabet.size, at.flags, at.masks);
  kernels.setScale(matching, remote, lengthPenalty, k, chance);
  for (let i = 0, start = 0, entry = at.entries / 4; i < all.length; start += all[i++].length, entry += 4) {
    bytes.set(all[i], at.codes + start);
    ints[entry] = at.codes + start;
    ints[entry + 1] = all[i].length;
    ints[entry + 2] = at.hashes + 4 * start;
    kernels.sketch(i, hashBits, sampling);
  }

  const table = new Float32Array(rows.length * columns.length);
  for (let first = 0; first < rows.length; first += 4) {
    const count = Math.min(4, rows.length - first);
    const texts = isSquare ? first + count : columns.length;
    let words = 0;
    for (let i = first; i < first + count && usesSubsequences; i++)
      words = Math.max(words, Math.ceil(rows[i].length / WORD_BITS));
    kernels.compareFour(at.results, first, count, words, firstColumn, firstColumn + texts);
    for (let i = first, start = at.results / 4; i < first + count; i++, start += texts) {
      const row = floats.subarray(start, start + texts);
      table.set(row, i * columns.length);
      if (isSquare) copyToColumn(row, table, i, columns.length);
    }
  }
  return table;
}
