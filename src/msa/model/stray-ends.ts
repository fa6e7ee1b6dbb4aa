import type { Chain } from '../profile/merge.js';

/** The model expects ends to meet, and may match so many letters of a fragment with the end of the whole by chance. */
export const MAX_STRAY = 4;

/**
 * Moves the last few matches at either end up to the rest, if they lie beyond a gap and their letters agree no worse
 * there. It changes the chain in place.
 */
export function joinStrayEnds(chain: Chain, first: Uint8Array, second: Uint8Array): void {
  for (const step of [1, -1]) {
    const end = step > 0 ? 0 : chain.length - 2;
    const linkAt = (n: number): number => end + 2 * step * n;
    const advance = (n: number, side: number): number =>
      step * (chain[linkAt(n) + side] - chain[linkAt(n - 1) + side]);
    let count = 1;
    while (count <= MAX_STRAY && advance(count, 0) === 1 && advance(count, 1) === 1) count++;
    if (count > MAX_STRAY || chain.length < 4 * (count + MAX_STRAY)) continue;
    const [down, across] = [step * (advance(count, 0) - 1), step * (advance(count, 1) - 1)];
    if (down !== 0 && across !== 0) continue;
    const links = Array.from({ length: count }, (_, n) => linkAt(n));
    const agreeing = (x: number, y: number): number =>
      links.filter((link) => first[chain[link] + x] === second[chain[link + 1] + y]).length;
    if (agreeing(down, across) < agreeing(0, 0)) continue;
    for (const link of links) {
      chain[link] += down;
      chain[link + 1] += across;
    }
  }
}
