import { InputError } from '../../errors.js';
import type { Domain } from '../domain.js';
import type { Records } from '../nodes/records.js';
import { copyWords, hashState } from '../nodes/states.js';

/** The keys of one group. */
export const GROUP_KEYS = 2 ** 16;
const DEPTH_BITS = 20;
/** A band is an eighth of the start's `h` wide, and the last takes in all that is further from the goal. */
const BANDS_PER_START_H = 8;
const BANDS = 7;

export const groupStart = (key: number): number => Math.floor(key / GROUP_KEYS) * GROUP_KEYS;

/**
 * Buckets in bands of `h` are visited as A* breaks ties, nearest to the goal first. That takes records
 * whose `F - g` is exactly `h`, so whole costs and full expansions, and the `h` of a bare state.
 * The bands are wide, so that a node's successors mostly share its band.
 */
export function bandsPerCost(domain: Domain, startH: number, cutoff: number): number {
  const hasBands = domain.heuristic && domain.integerCosts && !domain.depth && cutoff === Infinity;
  return hasBands ? BANDS_PER_START_H / Math.max(startH, 1) : 0;
}

/**
 * A bucket holds the states in a range of keys. A key is the state's group and then a hash of the whole
 * state, so that even one group can be split. The group is the state's depth, if it has one. Otherwise it
 * is its `bucketHash`, after a band of `h` if there are bands.
 */
export class Keys {
  private readonly state: Uint32Array;

  /** With `bandsPerCost` 0 there are no bands, and `h` is ignored. */
  constructor(
    private readonly domain: Domain,
    private readonly bandsPerCost: number,
  ) {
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
    if (domain.depth) return checkedDepth(domain.depth(state)) * GROUP_KEYS + (hash >>> 16);
    const place = (domain.bucketHash ? domain.bucketHash(state) : hash) >>> 0;
    const band = Math.min(h * this.bandsPerCost, BANDS - 1) | 0;
    return (band * 2 ** 32 + place) * GROUP_KEYS + (hash >>> 16);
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
