import type { Corner } from './band.js';

const REPEATED = -1;

/** The length at which two strings of these letters share a word by chance in one table of ten. */
function tellingLength(first: Uint8Array, second: Uint8Array): number {
  const counts = new Float64Array(256);
  for (const codes of [first, second]) for (const code of codes) counts[code]++;
  const chance = counts.reduce((sum, count) => sum + (count / (first.length + second.length)) ** 2, 0);
  return Math.ceil(Math.log(10 * first.length * second.length) / -Math.log(Math.min(chance, 0.5)));
}

function uniqueWords(codes: Uint8Array, length: number): Map<string, number> {
  const text = Buffer.from(codes).toString('latin1');
  const places = new Map<string, number>();
  for (let place = 0; place + length <= text.length; place++) {
    const word = text.slice(place, place + length);
    places.set(word, places.has(word) ? REPEATED : place);
  }
  return places;
}

/** The most corners that rise in b, of corners that already rise in a. */
function longestChain(corners: readonly Corner[]): Corner[] {
  const lastOfLength: number[] = [];
  const previous = new Int32Array(corners.length);
  corners.forEach(([, b], index) => {
    let [low, high] = [0, lastOfLength.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (corners[lastOfLength[middle]][1] < b) low = middle + 1;
      else high = middle;
    }
    previous[index] = low > 0 ? lastOfLength[low - 1] : -1;
    lastOfLength[low] = index;
  });
  const chain: Corner[] = [];
  for (let index = lastOfLength.at(-1) ?? -1; index >= 0; index = previous[index]) chain.push(corners[index]);
  return chain.reverse();
}

/** Cells that a good alignment very likely passes: the middles of long words found once in each string. */
export function findAnchors(first: Uint8Array, second: Uint8Array): Corner[] {
  const length = tellingLength(first, second);
  const inSecond = uniqueWords(second, length);
  const shared: Corner[] = [];
  for (const [word, a] of uniqueWords(first, length)) {
    const b = inSecond.get(word) ?? REPEATED;
    if (a !== REPEATED && b !== REPEATED) shared.push([a + (length >> 1), b + (length >> 1)]);
  }
  return longestChain(shared);
}
