import { InputError } from '../../errors.js';
import type { Domain } from '../domain.js';
import type { Records } from '../nodes/records.js';
import { copyWords, hashState } from '../nodes/states.js';

/** The values of the hash that ends every key. */
export const HASH_KEYS = 2 ** 16;
const DEPTH_BITS = 20;
/** A band is an eighth of the start's `h` wide, and the last takes in all that is further from the goal. */
const BANDS_PER_START_H = 8;
const BANDS = 7;

export interface KeyLayout {
  /** With 0 there are no bands, and `h` is ignored. */
  bandsPerCost: number;
  /** The keys of one group. */
  groupKeys: number;
}

export const groupStart = (key: number, { groupKeys }: KeyLayout): number =>
  Math.floor(key / groupKeys) * groupKeys;

/**
 * Buckets in bands of `h` are visited as A* breaks ties, nearest to the goal first. That takes records
 * whose `F - g` is exactly `h`, so whole costs and full expansions, and the `h` of a bare state.
 * The bands are wide, so that a node's successors mostly share its band.
 */
function bandsPerCost(domain: Domain, startH: number, cutoff: number): number {
  const hasBands = domain.heuristic && domain.integerCosts && !domain.depth && cutoff === Infinity;
  return hasBands ? BANDS_PER_START_H / Math.max(startH, 1) : 0;
}

export function keyLayout(domain: Domain, startH: number, cutoff: number): KeyLayout {
  return {
    bandsPerCost: bandsPerCost(domain, startH, cutoff),
    groupKeys: domain.depth && domain.bucketHash ? HASH_KEYS ** 2 : HASH_KEYS,
  };
}

/**
 * A bucket holds the states in a range of keys. A key begins with the state's group, and ends with a hash of
 * the whole state, so that even one group can be split. The group is the `bucketHash`, after a band of `h` if
 * there are bands. Where states have depths it is the depth, and the top of the `bucketHash` comes next.
 */
export class Keys {
  private readonly state: Uint32Array;
  private readonly bandsPerCost: number;
  private readonly groupKeys: number;

  constructor(
    private readonly domain: Domain,
    layout: KeyLayout,
  ) {
    this.bandsPerCost = layout.bandsPerCost;
    this.groupKeys = layout.groupKeys;
    this.state = new Uint32Array(domain.stateWords);
  }

  /** The key of the record at `at`. */
  ofRecord(records: Records, at: number): number {
    return this.of(records.words, at, this.bandsPerCost === 0 ? 0 : records.F(at) - records.g(at));
  }

  ofState(state: Uint32Array): number {
    return this.of(
      state,
      0,
      this.bandsPerCost === 0 ? 0 : Math.max(this.domain.heuristic!(state.slice()), 0),
    );
  }

  private of(words: Uint32Array, at: number, h: number): number {
    const { domain, state } = this;
    const hash = hashState(words, at, state.length);
    copyWords(words, at, state, 0, state.length);
    if (domain.depth) {
      const top = this.groupKeys > HASH_KEYS ? domain.bucketHash!(state) >>> 16 : 0;
      return checkedDepth(domain.depth(state)) * this.groupKeys + top * HASH_KEYS + (hash >>> 16);
    }
    const place = (domain.bucketHash ? domain.bucketHash(state) : hash) >>> 0;
    const band = Math.min(h * this.bandsPerCost, BANDS - 1) | 0;
    return (band * 2 ** 32 + place) * HASH_KEYS + (hash >>> 16);
  }
}

function checkedDepth(depth: number): number {
  if ((depth & ((1 << DEPTH_BITS) - 1)) === depth) return depth;
  throw new InputError(`the domain's depth must be a whole number below 2^${DEPTH_BITS}, not ${depth}`);
}

/** The last of the ascending `firstKeys` that is not above `key`. */
export function bucketOf(firstKeys: Float64Array, key: number): number {
  let low = 0;
  for (let span = firstKeys.length; span > 1;) {
    const half = span >> 1;
    low += half * Number(firstKeys[low + half] <= key); // A branch here would be mispredicted half the time.
    span -= half;
  }
  return low;
}
