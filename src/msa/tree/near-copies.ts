// Half of a large family are near copies of others. Min-hashes find those in linear time, as in Linclust (Steinegger
// and Söding 2018), and the guide tree then need compare only one of each group with the rest.
import { rareKmerLength } from '../records/alphabet.js';
import { codesOf, type Family } from '../records/family.js';

/** A signature has the least hash of a sequence's k-mers in each of so many bins. */
const BIN_BITS = 4;
const BINS = 1 << BIN_BITS;
const EMPTY = 2 ** 30 - 1;
/** Near copies agree in so many bins, as do proteins that are about 80% identical. Tuned on HomFam's fold 0. */
const LEAST_AGREEMENT = 4;
const KMER_RARITY = 1e5;

function sign(signature: Int32Array, codes: Uint8Array, letters: number, k: number): void {
  const letterBits = 32 - Math.clz32(letters - 1);
  const window = (1 << (k * letterBits)) - 1;
  for (let x = 0, kmer = 0, known = 0; x < codes.length; x++) {
    known = codes[x] < letters ? known + 1 : 0;
    kmer = ((kmer << letterBits) | codes[x]) & window;
    if (known < k) continue;
    const mixed = Math.imul(kmer + 1, 0x9e3779b1);
    const hash = Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b);
    const bin = hash >>> (32 - BIN_BITS);
    signature[bin] = Math.min(signature[bin], hash & (EMPTY >> 2));
  }
}

function agreement(signatures: Int32Array, i: number, j: number): number {
  let count = 0;
  for (let bin = 0; bin < BINS; bin++) {
    const hash = signatures[i * BINS + bin];
    if (hash === signatures[j * BINS + bin] && hash !== EMPTY) count++;
  }
  return count;
}

/** Every sequence in one group, whose first member the others are near copies of. */
export function groupsOfNearCopies(family: Family): number[][] {
  const { alphabet, size } = family;
  const k = rareKmerLength(alphabet, KMER_RARITY);
  const signatures = new Int32Array(size * BINS).fill(EMPTY);
  /** By hash and bin, the latest group whose first member has it. */
  const latest = new Int32Array(size * BINS);
  const groups: number[][] = [];
  const slotOf = (i: number, bin: number): number => (signatures[i * BINS + bin] % size) * BINS + bin;
  for (let i = 0; i < size; i++) {
    sign(signatures.subarray(i * BINS, (i + 1) * BINS), codesOf(family, i), alphabet.size, k);
    let nearest: number[] | undefined;
    for (let bin = 0, most = LEAST_AGREEMENT - 1; bin < BINS && i > 0; bin++) {
      const group = groups[latest[slotOf(i, bin)]];
      const count = agreement(signatures, i, group[0]);
      if (count <= most) continue;
      nearest = group;
      most = count;
    }
    if (nearest) nearest.push(i);
    else {
      for (let bin = 0; bin < BINS; bin++) latest[slotOf(i, bin)] = groups.length;
      groups.push([i]);
    }
  }
  return groups;
}
