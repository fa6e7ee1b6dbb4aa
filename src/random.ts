/** Yields the same numbers in [0, 1) on every run (xorshift, Marsaglia 2003). */
export function fixedRandom(): () => number {
  let state = 0x2545f491;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
}
