// Closeness runs from about 0, for unrelated sequences, to 1 for copies. It needs no alignment.
import { rareKmerLength, type Alphabet } from '../records/alphabet.js';
import { scratchKernels } from '../scratch.js';

interface Kernels {
  setComparison(entries: number, alphabetSize: number, flags: number, masks: number): void;
  sketch(index: number, k: number, hashBits: bigint, sampling: number): void;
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
const FRAGMENT_DISCOUNT = 0.2;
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

/** The common subsequence that chance gives, by the Bernoulli matching model (Seppäläinen 1997). */
function chanceSubsequence(shorter: number, longer: number, matching: number): number {
  if (shorter <= matching * longer) return shorter;
  return (2 * Math.sqrt(matching * shorter * longer) - matching * (shorter + longer)) / (1 - matching);
}

interface Measures {
  matching: number;
  remote: number;
  lengthPenalty: number;
  k: number;
  /** That two unrelated k-mers count as the same. */
  chance: number;
}

/** Turns what the kernel has counted into closeness. */
class ComparedPairs {
  constructor(
    private readonly entries: Uint32Array,
    private readonly results: Float32Array,
    private readonly measures: Measures,
  ) {}

  /** That of entry i, which was in this lane, to the entries from `first` on. */
  fill(row: Float32Array, i: number, lane: number, first: number): void {
    const { results } = this;
    for (let j = 0; j < row.length; j++)
      row[j] = this.closeness(i, first + j, results[8 * j + lane], results[8 * j + 4 + lane]);
  }

  private closeness(i: number, j: number, subsequence: number, shared: number): number {
    const { entries } = this;
    const { matching, remote, lengthPenalty, k, chance } = this.measures;
    const shorter = Math.min(entries[4 * i + 1], entries[4 * j + 1]);
    const longer = Math.max(entries[4 * i + 1], entries[4 * j + 1]);
    const byChance = chanceSubsequence(shorter, longer, matching);
    const room = Math.max(shorter - byChance, shorter / 4, 1);
    const surplus = lengthPenalty * (longer - shorter);
    const bySubsequence = Math.max(0, subsequence - byChance) / (room + surplus);
    const sharedByChance = entries[4 * i + 3] * entries[4 * j + 3] * chance;
    if (shared < 1.5 * sharedByChance + 4 * Math.sqrt(sharedByChance) + 8) return bySubsequence;
    const identity =
      ((shared - sharedByChance) / Math.min(entries[4 * i + 3], entries[4 * j + 3])) ** (1 / k);
    // Shared k-mers leave no doubt of where a fragment lies, so its length hardly counts against it.
    const discount = 1 - (FRAGMENT_DISCOUNT * surplus) / (room + surplus);
    return Math.max(bySubsequence, (discount * (identity - remote)) / (1 - remote));
  }
}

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
  let [letters, longest] = [0, 0];
  for (const { length } of all) [letters, longest] = [letters + length, Math.max(longest, length)];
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
    results: 32 * columns.length,
  });
  const { kernels, buffer } = scratch;
  const bytes = new Uint8Array(buffer).fill(0, at.flags, at.flags + 2 ** hashBits);
  const entries = new Uint32Array(buffer, at.entries, 4 * all.length);
  const results = new Float32Array(buffer, at.results, 8 * columns.length);
  kernels.setComparison(at.entries, alphabet.size, at.flags, at.masks);
  for (let i = 0, start = 0; i < all.length; start += all[i++].length) {
    bytes.set(all[i], at.codes + start);
    entries[4 * i] = at.codes + start;
    entries[4 * i + 1] = all[i].length;
    entries[4 * i + 2] = at.hashes + 4 * start;
    kernels.sketch(i, k, BigInt(hashBits), sampling);
  }

  const pairs = new ComparedPairs(entries, results, { matching, remote, lengthPenalty, k, chance });
  const table = new Float32Array(rows.length * columns.length);
  for (let first = 0; first < rows.length; first += 4) {
    const count = Math.min(4, rows.length - first);
    const texts = isSquare ? first + count : columns.length;
    let words = 0;
    for (let i = first; i < first + count && usesSubsequences; i++)
      words = Math.max(words, Math.ceil(rows[i].length / WORD_BITS));
    kernels.compareFour(at.results, first, count, words, firstColumn, firstColumn + texts);
    for (let lane = 0, i = first; lane < count; lane++, i++) {
      const row = table.subarray(i * columns.length, i * columns.length + texts);
      pairs.fill(row, i, lane, firstColumn);
      if (isSquare) copyToColumn(row, table, i, columns.length);
    }
  }
  return table;
}
