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

/** The first members of the groups so far, found by their hashes. Of those that share a slot, the latest stays. */
class Leaders {
  private readonly slots: Int32Array;

  constructor(private readonly signatures: Int32Array) {
    this.slots = new Int32Array(signatures.length);
  }

  add(i: number): void {
    for (let bin = 0; bin < BINS; bin++) this.slots[this.slotOf(i, bin)] = i;
  }

  /** The one that agrees most with a sequence, or that sequence itself if none agrees enough. */
  nearestTo(i: number): number {
    let nearest = i;
    for (let bin = 0, most = LEAST_AGREEMENT - 1; bin < BINS; bin++) {
      const leader = this.slots[this.slotOf(i, bin)];
      const count = agreement(this.signatures, i, leader);
      if (count <= most) continue;
      nearest = leader;
      most = count;
    }
    return nearest;
  }

  private slotOf(i: number, bin: number): number {
    return (this.signatures[i * BINS + bin] % (this.slots.length >> BIN_BITS)) * BINS + bin;
  }
}

/** Every sequence in one group, whose first member the others are near copies of. */
export function groupsOfNearCopies(family: Family): number[][] {
  const { alphabet, size } = family;
  const k = rareKmerLength(alphabet, KMER_RARITY);
  const signatures = new Int32Array(size * BINS).fill(EMPTY);
  const leaders = new Leaders(signatures);
  const groups = new Map<number, number[]>();
  for (let i = 0; i < size; i++) {
    sign(signatures.subarray(i * BINS, (i + 1) * BINS), codesOf(family, i), alphabet.size, k);
    if (groups.get(leaders.nearestTo(i))?.push(i)) continue;
    leaders.add(i);
    groups.set(i, [i]);
  }
  return [...groups.values()];
}
