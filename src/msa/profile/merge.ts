import type { Matches } from './matches.js';

/** How two alignments merge: the column of the whole that each of their own columns becomes. */
export interface Merge {
  width: number;
  first: Int32Array;
  second: Int32Array;
}

/** Columns of the first and of the second alignment that go together, in rising order: a, b, a, b and so on. */
export type Chain = number[];

export function countingUpTo(length: number): Int32Array {
  const numbers = new Int32Array(length);
  for (let n = 0; n < length; n++) numbers[n] = n;
  return numbers;
}

export function renumbered(
  columns: Int32Array,
  places: Int32Array,
  moved: Int32Array = new Int32Array(columns.length),
): Int32Array {
  for (let x = 0; x < columns.length; x++) moved[x] = places[columns[x]];
  return moved;
}

/** The chain with the greatest sum of probabilities (Holmes and Durbin 1998). */
export function heaviestChain({ count, places, probabilities }: Matches, secondWidth: number): Chain {
  const sums = new Float32Array(count + 1);
  const previous = new Int32Array(count + 1);
  // A Fenwick tree of the best match, numbered from 1, among those in earlier rows and up to each column.
  const best = new Int32Array(secondWidth + 1);
  let last = 0;
  for (let start = 0, end = 0; start < count; start = end) {
    for (; end < count && places[3 * end] === places[3 * start]; end++) {
      let before = 0;
      for (let y = places[3 * end + 1]; y > 0; y &= y - 1) if (sums[best[y]] > sums[before]) before = best[y];
      previous[end + 1] = before;
      sums[end + 1] = sums[before] + probabilities[3 * end + 2];
    }
    for (let n = start + 1; n <= end; n++) {
      if (sums[n] <= sums[previous[n]]) continue;
      if (sums[n] > sums[last]) last = n;
      for (let y = places[3 * n - 2] + 1; y <= secondWidth; y += y & -y)
        if (sums[n] > sums[best[y]]) best[y] = n;
    }
  }
  const chain: Chain = [];
  for (let n = last; n > 0; n = previous[n]) chain.push(places[3 * n - 2], places[3 * n - 3]);
  return chain.reverse();
}

/**
 * Merges along a chain. What both sides leave unmatched at one place shares columns, which keeps the alignment
 * narrow.
 */
export function mergeAlong(chain: Chain, firstWidth: number, secondWidth: number): Merge {
  const [first, second] = [new Int32Array(firstWidth), new Int32Array(secondWidth)];
  let [a, b, width] = [0, 0, 0];
  for (let link = 0; link <= chain.length; link += 2) {
    const isEnd = link === chain.length;
    const firstEnd = isEnd ? firstWidth : chain[link];
    const secondEnd = isEnd ? secondWidth : chain[link + 1];
    const room = Math.max(firstEnd - a, secondEnd - b);
    // Overhangs lie next to what is matched.
    const isStart = link === 0 && !isEnd;
    for (let column = isStart ? room - firstEnd : width; a < firstEnd;) first[a++] = column++;
    for (let column = isStart ? room - secondEnd : width; b < secondEnd;) second[b++] = column++;
    width += room;
    if (!isEnd) first[a++] = second[b++] = width++;
  }
  return { width, first, second };
}
