import { InputError } from '../../errors.js';
import type { Domain } from '../domain.js';
import { copyWords, hashState, scramble } from '../nodes/states.js';

/** The keys of one group. */
export const GROUP_KEYS = 2 ** 32;
const GROUP_BITS = 20;

export const groupStart = (key: number): number => Math.floor(key / GROUP_KEYS) * GROUP_KEYS;

/**
 * A bucket holds the states in a range of keys. A key is the state's group, which is its depth or comes from
 * its `bucketHash`, and then a hash of the whole state, so that even one group can be split.
 */
export class Keys {
  private readonly state: Uint32Array;

  constructor(private readonly domain: Domain) {
    this.state = new Uint32Array(domain.stateWords);
  }

  of(words: Uint32Array, at: number): number {
    const { domain, state } = this;
    const hash = hashState(words, at, state.length);
    copyWords(words, at, state, 0, state.length);
    if (!domain.depth) {
      const group = scramble(domain.bucketHash ? domain.bucketHash(state) : hash) >>> (32 - GROUP_BITS);
      return group * GROUP_KEYS + (hash >>> 0);
    }
    const depth = domain.depth(state);
    if ((depth & ((1 << GROUP_BITS) - 1)) !== depth) {
      throw new InputError(`the domain's depth must be a whole number below 2^${GROUP_BITS}, not ${depth}`);
    }
    return depth * GROUP_KEYS + (hash >>> 0);
  }
}

/** The last of the ascending `firstKeys` that is not above `key`. */
export function bucketOf(firstKeys: Float64Array, key: number): number {
  let low = 0;
  for (let span = firstKeys.length; span > 1;) {
    const half = span >> 1;
    if (firstKeys[low + half] <= key) low += half;
    span -= half;
  }
  return low;
}
