/** Yields the same numbers in [0, 1) on every run with the same seed (xorshift, Marsaglia 2003). */
export function fixedRandom(seed = 0): () => number {
  let state = 0x2545f491 ^ Math.imul(seed, 0x9e3779b1);
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
}
