import type { Stretch } from './stretches.js';

/** How two alignments merge: the column of the whole that each of their own columns becomes. */
export interface Merge {
  width: number;
  first: Int32Array;
  second: Int32Array;
}

/** The columns from `top` up to `bottom` of the first side, and from `left` up to `right` of the second. */
export interface Rectangle {
  top: number;
  left: number;
  bottom: number;
  right: number;
}

/** Copying from here is many times quicker than counting. */
let counted = new Int32Array(0);

function numbersFrom(start: number, length: number): Int32Array {
  if (counted.length < start + length) {
    counted = new Int32Array(2 * (start + length));
    for (let n = 0; n < counted.length; n++) counted[n] = n;
  }
  return counted.subarray(start, start + length);
}

/** Writes so many numbers from `start` on, at `place`. */
function count(target: Int32Array, place: number, start: number, length: number): void {
  if (length > 64) return target.set(numbersFrom(start, length), place);
  for (let n = 0; n < length; n++) target[place + n] = start + n;
}

export const countingUpTo = (length: number): Int32Array => numbersFrom(0, length).slice();

export function renumbered(
  columns: Int32Array,
  places: Int32Array,
  moved: Int32Array = new Int32Array(columns.length),
): Int32Array {
  // Places rise, so they move nothing unless they move the last column.
  if (places[places.length - 1] === places.length - 1) moved.set(columns);
  else for (let x = 0; x < columns.length; x++) moved[x] = places[columns[x]];
  return moved;
}

/**
 * Merges along stretches. What both sides leave unmatched at one place shares as many columns as it can, or
 * between two stretches as many as `sharedIn` says.
 */
export function mergeAlong(
  stretches: readonly Stretch[],
  firstWidth: number,
  secondWidth: number,
  sharedIn?: (unmatched: Rectangle) => number,
): Merge {
  const first = new Int32Array(firstWidth);
  const second = new Int32Array(secondWidth);
  let width = 0;
  for (let n = 0, a = 0, b = 0; n <= stretches.length; n++) {
    const isEnd = n === stretches.length;
    const { x, y, length } = isEnd ? { x: firstWidth, y: secondWidth, length: 0 } : stretches[n];
    const most = Math.min(x - a, y - b);
    const shared =
      sharedIn && most > 0 && n > 0 && !isEnd ? sharedIn({ top: a, left: b, bottom: x, right: y }) : most;
    const room = x - a + y - b - shared;
    // Overhangs lie next to what is matched.
    const isStart = n === 0 && !isEnd;
    count(first, a, isStart ? room - x : width, x - a);
    count(second, b, isStart || shared < most ? width + room - (y - b) : width, y - b);
    count(first, x, width + room, length);
    count(second, y, width + room, length);
    width += room + length;
    a = x + length;
    b = y + length;
  }
  return { width, first, second };
}
