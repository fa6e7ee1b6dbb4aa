// Which nucleotide sequences are given on the other strand, by the k-mers that they share with the rest.
import type { Sequence } from '../../sequence.js';

export interface StrandOptions {
  /** So many of the first sequences are taken to be the right way round. Otherwise the majority is. */
  fixed?: number;
  /** Read only the middle of a sequence where that settles it. A link between two groups may then be missed. */
  glances?: boolean;
}

const GLANCE_LETTERS = 48;
/** Of the k-mers in a glance, about half must be known. */
const SETTLING_VOTES = 14;
/** A chance match a little longer than k gives a few votes at once. */
const LEAST_LEAD = 8;
const STANDARD_DEVIATIONS = 5;
/** k is chosen so that no more than one k-mer in so many is found by chance. */
const RARITY = 200;
const MAX_K = 14;
const MAX_SLOT_BITS = 21;

const UNKNOWN = 4;
/** The complement of a base is 3 less its code. */
const BASE_CODES = new Uint8Array(128).fill(UNKNOWN);
['Aa', 'Cc', 'Gg', 'TtUu'].forEach((letters, code) => {
  for (const letter of letters) BASE_CODES[letter.charCodeAt(0)] = code;
});

const [LETTERS, COMPLEMENTS] = ['ACGTURYKMBVDHacgturykmbvdh', 'TGCAAYRMKVBHDtgcaayrmkvbhd'];

/** Keeps case, and the U of RNA. */
export function reverseComplement(letters: string): string {
  const complements = new Uint8Array(128).map((_, code) => code);
  const isRna = /u/i.test(letters) && !/t/i.test(letters);
  const partners = isRna ? COMPLEMENTS.replace('T', 'U').replace('t', 'u') : COMPLEMENTS;
  for (let n = 0; n < LETTERS.length; n++) complements[LETTERS.charCodeAt(n)] = partners.charCodeAt(n);
  return new TextDecoder().decode(
    new TextEncoder()
      .encode(letters)
      .reverse()
      .map((code) => complements[code] ?? code),
  );
}

/** Groups of sequences whose strands are known relative to each other: disjoint sets with a parity. */
class Groups {
  private readonly parents: Int32Array;
  private readonly differsFromParent: Uint8Array;

  constructor(size: number) {
    this.parents = new Int32Array(size).map((_, i) => i);
    this.differsFromParent = new Uint8Array(size);
  }

  /** Twice the first sequence of the group, plus 1 if `i` is on the other strand from it. */
  find(i: number): number {
    const { parents, differsFromParent } = this;
    let differs = 0;
    for (; parents[i] !== i; i = parents[i]) {
      differsFromParent[i] ^= differsFromParent[parents[i]];
      parents[i] = parents[parents[i]];
      differs ^= differsFromParent[i];
    }
    return 2 * i + differs;
  }

  join(i: number, j: number, differ: number): void {
    const [a, b] = [this.find(i), this.find(j)];
    if (a >> 1 === b >> 1) return;
    const later = Math.max(a, b) >> 1;
    this.parents[later] = Math.min(a, b) >> 1;
    this.differsFromParent[later] = (a ^ b ^ differ) & 1;
  }
}

const slotOf = (key: number, bits: number): number => 3 * (Math.imul(key, 0x9e3779b1) >>> (32 - bits));

/** Remembers a sequence for each k-mer, whichever way round it was read. A full table forgets some. */
class KmerOwners {
  private readonly k: number;
  private bits = 0;
  /** For each slot a k-mer plus 1, twice its owner plus its strand there, and the last reading that met it. */
  private slots = new Int32Array(0);
  private stored = 0;
  private readings = 0;

  constructor(letterCount: number) {
    this.k = Math.min(MAX_K, Math.ceil(Math.log(RARITY * letterCount) / Math.log(4)));
  }

  /** The table grows with the k-mers that differ, which among close genomes are few. */
  private makeRoom(kmerCount: number): void {
    const bits = Math.min(MAX_SLOT_BITS, 34 - Math.clz32(this.stored + kmerCount));
    if (bits <= this.bits) return;
    const old = this.slots;
    [this.bits, this.slots] = [bits, new Int32Array(3 << bits)];
    for (let from = 0; from < old.length; from += 3) {
      if (old[from] === 0) continue;
      const slot = slotOf(old[from], bits);
      for (let field = 0; field < 3; field++) this.slots[slot + field] = old[from + field];
    }
  }

  chanceVotes(letterCount: number): number {
    return (letterCount * this.stored) / 4 ** this.k;
  }

  /** Counts the known k-mers of `letters` by owner and strand. New ones go to `newOwner`, if there is one. */
  read(letters: string, groups: Groups, newOwner?: number): Map<number, number> {
    this.makeRoom(letters.length);
    const { k, slots, bits } = this;
    const votes = new Map<number, number>();
    const reading = ++this.readings;
    // Matches come in runs from one owner, which are counted before they are looked up.
    let [runOwner, runLength] = [0, 0];
    const endRun = (): void => {
      const choice = groups.find(runOwner >> 1) ^ (runOwner & 1);
      if (runLength > 0) votes.set(choice, (votes.get(choice) ?? 0) + runLength);
      runLength = 0;
    };
    const mask = (1 << (2 * k)) - 1;
    for (let x = 0, forward = 0, backward = 0, known = 0; x < letters.length; x++) {
      const code = BASE_CODES[letters.charCodeAt(x) & 0x7f];
      known = code === UNKNOWN ? 0 : known + 1;
      forward = ((forward << 2) | (code & 3)) & mask;
      backward = (backward >> 2) | ((3 - (code & 3)) << (2 * k - 2));
      if (known < k || forward === backward) continue;
      const strand = Number(backward < forward);
      const key = Math.min(forward, backward) + 1;
      const slot = slotOf(key, bits);
      if (slots[slot] !== key) {
        if (newOwner === undefined) continue;
        if (slots[slot] === 0) this.stored++;
        slots[slot] = key;
        slots[slot + 1] = 2 * newOwner + strand;
      } else if (slots[slot + 2] !== reading) {
        const owner = slots[slot + 1] ^ strand;
        if (owner !== runOwner) endRun();
        runOwner = owner;
        runLength++;
      }
      // A k-mer votes once, however often a repeat brings it.
      slots[slot + 2] = reading;
    }
    endRun();
    return votes;
  }
}

/** The indices of the sequences that fit the others much better when reversed and complemented. */
export function findReversed(
  sequences: readonly Sequence[],
  { fixed = 0, glances }: StrandOptions = {},
): number[] {
  const groups = new Groups(sequences.length);
  const owners = new KmerOwners(sequences.reduce((sum, { letters }) => sum + letters.length, 1));
  const joinWhereClear = (i: number, letters: string, leastLead: number, newOwner?: number): boolean => {
    const votes = owners.read(letters, groups, newOwner);
    const chance = owners.chanceVotes(letters.length);
    const clear = [...votes].filter(([choice, count]) => {
      const against = votes.get(choice ^ 1) ?? 0;
      return (
        count >= 2 * against &&
        count - against >= leastLead + STANDARD_DEVIATIONS * Math.sqrt(against + chance)
      );
    });
    // Where two links contradict each other, the stronger holds.
    for (const [choice] of clear.sort((a, b) => b[1] - a[1])) groups.join(i, choice >> 1, choice & 1);
    return clear.length > 0;
  };
  sequences.forEach(({ letters }, i) => {
    if (i < fixed) groups.join(0, i, 0);
    const start = Math.max(0, letters.length - GLANCE_LETTERS) >> 1;
    if (glances && joinWhereClear(i, letters.slice(start, start + GLANCE_LETTERS), SETTLING_VOTES)) return;
    joinWhereClear(i, letters, LEAST_LEAD, i);
  });

  const sides = sequences.map((_, i) => groups.find(i));
  const counts = new Float64Array(2 * sequences.length);
  for (const side of sides) counts[side]++;
  if (fixed > 0) counts[0] = Infinity;
  // In a tie, a group's first sequence stays.
  return [...sides.keys()].filter((i) => counts[sides[i] ^ 1] + (sides[i] & 1) > counts[sides[i]]);
}

export function withReversed(
  sequences: readonly Sequence[],
  indices: readonly number[],
  prefix = '',
): Sequence[] {
  const turned = [...sequences];
  for (const i of indices) {
    turned[i] = {
      ...turned[i],
      name: prefix + turned[i].name,
      letters: reverseComplement(turned[i].letters),
    };
  }
  return turned;
}
