import { rareKmerLength, type Alphabet } from '../../../records/alphabet.js';
import { bandThrough, type Band } from '../../../profile/band.js';
import { chainOf, heaviestStretches, type Chain } from '../../../profile/stretches.js';

/** From this closeness on, the quick model in a narrow band aligns as well as the deep one in a whole table. */
const CLOSE = 0.5;
const CLOSE_RADIUS = 10;
/** Larger tables are narrowed to the surroundings of anchors, however distant the pair. */
const WHOLE_TABLE_CELLS = 1e6;
const DISTANT_RADIUS = 24;
/** So many hold even in a distant pair. Without them the model would rather guess at a whole than find a short overlap. */
const SURE_ANCHORS = 6;
/** Fewer anchors can come from one chance match. */
export const LEAST_ANCHORS = 4;
const REPEATED = -1;
/** An exact match is trusted if it is so many letters longer than one that chance gives in one table of ten. */
const SUPPORT = 1;

/** The hash of the k-mer that starts at each place, or 0 if it has an unknown letter. */
function kmerHashes({ size }: Alphabet, codes: Uint8Array, k: number): Int32Array {
  const hashes = new Int32Array(Math.max(0, codes.length - k + 1));
  const base = 0x9e3779b1;
  let power = 1;
  for (let n = 0; n < k; n++) power = Math.imul(power, base);
  for (let x = 0, hash = 0, known = 0; x < codes.length; x++) {
    hash = (Math.imul(hash, base) + codes[x] + 1 - (x < k ? 0 : Math.imul(power, codes[x - k] + 1))) | 0;
    known = codes[x] < size ? known + 1 : 0;
    if (known >= k) hashes[x - k + 1] = Math.imul(hash, base) | 1;
  }
  return hashes;
}

/** For each k-mer of the first that occurs just once in each, its place in the second, from 1. Else 0. */
function uniquePartners(first: Int32Array, second: Int32Array): Int32Array {
  const isFirstShorter = first.length <= second.length;
  const [listed, probing] = isFirstShorter ? [first, second] : [second, first];
  const bits = 33 - Math.clz32(listed.length);
  // Open addressing. A slot has a hash, and its place from 1 among the listed and among the probing k-mers.
  const slots = new Int32Array(3 << bits);
  const slotOf = (hash: number): number => {
    let slot = hash >>> (32 - bits);
    while (slots[3 * slot] !== 0 && slots[3 * slot] !== hash) slot = (slot + 1) & ((1 << bits) - 1);
    return 3 * slot;
  };
  for (let x = 0; x < listed.length; x++) {
    if (listed[x] === 0) continue;
    const slot = slotOf(listed[x]);
    slots[slot] = listed[x];
    slots[slot + 1] = slots[slot + 1] === 0 ? x + 1 : REPEATED;
  }
  for (let x = 0; x < probing.length; x++) {
    const slot = slotOf(probing[x]);
    if (slots[slot] !== 0) slots[slot + 2] = slots[slot + 2] === 0 ? x + 1 : REPEATED;
  }
  const partners = new Int32Array(first.length);
  const [own, other] = isFirstShorter ? [1, 2] : [2, 1];
  for (let slot = 0; slot < slots.length; slot += 3) {
    if (slots[slot + 1] > 0 && slots[slot + 2] > 0) partners[slots[slot + own] - 1] = slots[slot + other];
  }
  return partners;
}

/** Matches that a good alignment very likely has: the middles of rare k-mers found once in each sequence. */
export function findAnchors(alphabet: Alphabet, first: Uint8Array, second: Uint8Array): Chain {
  const k = rareKmerLength(alphabet, 10 * first.length * second.length) + SUPPORT;
  const partners = uniquePartners(kmerHashes(alphabet, first, k), kmerHashes(alphabet, second, k));
  const places = new Int32Array(3 * partners.length);
  const probabilities = new Float32Array(places.buffer);
  const middle = k >> 1;
  let count = 0;
  for (let x = 0; x < partners.length; x++) {
    const y = partners[x] - 1;
    // Long sequences have hashes that collide.
    if (
      y < 0 ||
      first[x] !== second[y] ||
      first[x + middle] !== second[y + middle] ||
      first[x + k - 1] !== second[y + k - 1]
    )
      continue;
    places[3 * count] = x + middle;
    places[3 * count + 1] = y + middle;
    probabilities[3 * count++ + 2] = 1;
  }
  return chainOf(heaviestStretches({ count, places, probabilities }, second.length));
}

/** The part of a table that is worth filling. */
export function bandFor(
  alphabet: Alphabet,
  first: Uint8Array,
  second: Uint8Array,
  closeness: number,
): { anchors: Chain; band: Band } {
  const [rows, columns] = [first.length, second.length];
  const found = findAnchors(alphabet, first, second);
  const isTrusted =
    closeness >= CLOSE || found.length >= 2 * SURE_ANCHORS || rows * columns > WHOLE_TABLE_CELLS;
  const anchors = isTrusted ? found : new Int32Array();
  return {
    anchors,
    band: bandThrough(anchors, rows, columns, closeness < CLOSE ? DISTANT_RADIUS : CLOSE_RADIUS),
  };
}
