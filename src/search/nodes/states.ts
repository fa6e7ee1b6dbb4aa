// States lie inside larger arrays, so each is given as an array and the index of its first word.

export function sameState(a: Uint32Array, atA: number, b: Uint32Array, atB: number, words: number): boolean {
  for (let word = 0; word < words; word++) if (a[atA + word] !== b[atB + word]) return false;
  return true;
}

/** For a few words this loop is several times faster than `set` on a subarray. */
export function copyWords(from: Uint32Array, at: number, to: Uint32Array, toAt: number, words: number): void {
  for (let word = 0; word < words; word++) to[toAt + word] = from[at + word];
}

/** Spreads every bit of a 32-bit number over the result. Stored buckets depend on it, so it is fixed. */
export function scramble(value: number): number {
  value = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  value = Math.imul(value ^ (value >>> 13), 0xc2b2ae35);
  return value ^ (value >>> 16);
}

/** A signed 32-bit hash. Stored buckets depend on it, so it is fixed. */
export function hashState(states: Uint32Array, at: number, words: number): number {
  let hash = 0;
  for (let word = 0; word < words; word++) {
    hash = Math.imul(hash ^ states[at + word], 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return scramble(hash);
}
