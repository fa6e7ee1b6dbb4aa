import type { Join } from './group.js';

/**
 * The cells of a table that are filled: in row a, those from `from[a]` up to but not including `to[a]`.
 * Both ends never fall, and a path leads through from corner to corner.
 */
export interface Band {
  from: Int32Array;
  to: Int32Array;
}

/** A cell of the table: so many columns of the first and of the second group are behind it. */
export type Corner = readonly [a: number, b: number];

export function cellCount({ from, to }: Band): number {
  let cells = 0;
  for (let a = 0; a < from.length; a++) cells += to[a] - from[a];
  return cells;
}

/** Adds every cell within `radius` rows and columns. */
function widened({ from, to }: Band, radius: number): Band {
  const last = from.length - 1;
  const wide = { from: new Int32Array(last + 1), to: new Int32Array(last + 1) };
  for (let a = 0; a <= last; a++) {
    wide.from[a] = Math.max(0, from[Math.max(0, a - radius)] - radius);
    wide.to[a] = Math.min(to[last], to[Math.min(last, a + radius)] + radius);
  }
  return wide;
}

export function bandAroundJoin({ first, second }: Join, radius: number): Band {
  const from = new Int32Array(first.length + 1);
  const to = new Int32Array(first.length + 1).fill(second.length + 1);
  let b = 0;
  for (let a = 0; a < first.length; a++) {
    while (b < second.length && second[b] < first[a]) b++;
    to[a] = b + 1;
    if (b < second.length && second[b] === first[a]) b++;
    from[a + 1] = b;
  }
  return widened({ from, to }, radius);
}

/**
 * The rectangles between successive corners, the last of which ends the table, widened by `radius`.
 * Of a rectangle only the cells within `reach` columns of its diagonal are kept.
 */
export function bandThrough(corners: readonly Corner[], radius: number, reach: number): Band {
  const [rows, columns] = corners[corners.length - 1];
  const from = new Int32Array(rows + 1).fill(columns);
  const to = new Int32Array(rows + 1);
  let [top, left] = [0, 0];
  for (const [bottom, right] of corners) {
    const diagonal = (a: number): number =>
      left + Math.floor(((right - left) * (a - top)) / (bottom - top + 1));
    for (let a = top; a <= bottom; a++) {
      from[a] = Math.min(from[a], Math.max(left, diagonal(a) - reach));
      to[a] = Math.min(right, diagonal(a + 1) + reach) + 1;
    }
    [top, left] = [bottom, right];
  }
  return widened({ from, to }, radius);
}
