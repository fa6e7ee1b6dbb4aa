// Half of a large family are near copies of others. Min-hashes find those in linear time, as in Linclust (Steinegger
// and Söding 2018), and the guide tree then need compare only one of each group with the rest.
import { rareKmerLength } from '../records/alphabet.js';
import { codesOf, lengthOf, type Family } from '../records/family.js';

/** A sequence is known by the least hash of its k-mers in each of so many bins. */
const BIN_BITS = 4;
const BINS = 1 << BIN_BITS;
const EMPTY = 2 ** (32 - BIN_BITS);
const KMER_RARITY = 1e5;
/** Near copies agree in so many bins, as do proteins that are about 85% identical. Tuned on HomFam's fold 0. */
const LEAST_AGREEMENT = 4;
/** A sequence that sticks out by more of its length may be the only link to the next, as among tiled reads. */
const MOST_OVERHANG = 0.1;

/** Finds the leader of each sequence's group. Of the leaders that share a slot, the latest stays. */
class Leaders {
  /** By sequence and bin: the least hash, and where its k-mer ends. */
  private readonly hashes: Int32Array;
  private readonly places: Int32Array;
  private readonly slots: Int32Array;
  private readonly k: number;

  constructor(private readonly family: Family) {
    this.hashes = new Int32Array(family.size * BINS).fill(EMPTY);
    this.places = new Int32Array(family.size * BINS);
    this.slots = new Int32Array(family.size * BINS);
    this.k = rareKmerLength(family.alphabet, KMER_RARITY);
  }

  /** The earlier leader that agrees most with a sequence. If none agrees enough, it becomes one itself. */
  leaderOf(i: number): number {
    this.sign(i);
    let nearest = i;
    for (let bin = 0, most = LEAST_AGREEMENT - 1; bin < BINS; bin++) {
      const leader = this.slots[this.slotOf(i, bin)];
      const count = leader === nearest ? 0 : this.agreement(i, leader);
      if (count <= most) continue;
      nearest = leader;
      most = count;
    }
    if (nearest === i) for (let bin = 0; bin < BINS; bin++) this.slots[this.slotOf(i, bin)] = i;
    return nearest;
  }

  private sign(i: number): void {
    const { hashes, places, k, family } = this;
    const codes = codesOf(family, i);
    const letters = family.alphabet.size;
    const letterBits = 32 - Math.clz32(letters - 1);
    const window = (1 << (k * letterBits)) - 1;
    for (let x = 0, kmer = 0, known = 0; x < codes.length; x++) {
      known = codes[x] < letters ? known + 1 : 0;
      kmer = ((kmer << letterBits) | codes[x]) & window;
      const mixed = Math.imul(kmer + 1, 0x9e3779b1 | 0);
      const hash = Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b | 0);
      const bin = i * BINS + (hash >>> (32 - BIN_BITS));
      if (known < k || (hash & (EMPTY - 1)) >= hashes[bin]) continue;
      hashes[bin] = hash & (EMPTY - 1);
      places[bin] = x;
    }
  }

  /** The bins in which both have one k-mer, at places that put the sequence within the leader. */
  private agreement(i: number, leader: number): number {
    const { hashes, places, family } = this;
    const slack = Math.floor(MOST_OVERHANG * lengthOf(family, i));
    const room = lengthOf(family, leader) - lengthOf(family, i);
    let count = 0;
    for (let own = i * BINS, other = leader * BINS; own < (i + 1) * BINS; own++, other++) {
      if (hashes[own] !== hashes[other] || hashes[own] === EMPTY) continue;
      const shift = places[other] - places[own];
      if (shift >= -slack && shift <= room + slack) count++;
    }
    return count;
  }

  private slotOf(i: number, bin: number): number {
    return (this.hashes[i * BINS + bin] % this.family.size) * BINS + bin;
  }
}

/** Every sequence in one group, whose first member the others are near copies of. Longer ones should come first. */
export function groupsOfNearCopies(family: Family): number[][] {
  const leaders = new Leaders(family);
  const groups = new Map<number, number[]>();
  for (let i = 0; i < family.size; i++) if (!groups.get(leaders.leaderOf(i))?.push(i)) groups.set(i, [i]);
  return [...groups.values()];
}
