import type { Merge } from './merge.js';
import type { Chain } from './stretches.js';

/**
 * The cells of a table that are filled: in row a, those from `from[a]` up to but not including `to[a]`.
 * Both ends never fall, and a path leads through from corner to corner.
 */
export interface Band {
  from: Int32Array;
  to: Int32Array;
}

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

export function bandAroundMerge({ first, second }: Merge, radius: number): Band {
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
 * The rectangles between successive anchors, widened by `radius`. Of a rectangle only the cells within `reach`
 * columns of its diagonal are kept.
 */
export function bandThrough(
  anchors: ArrayLike<number>,
  rows: number,
  columns: number,
  radius: number,
  reach = columns,
): Band {
  const from = new Int32Array(rows + 1).fill(columns);
  const to = new Int32Array(rows + 1);
  for (let link = 0, top = 0, left = 0; link <= anchors.length; link += 2) {
    const bottom = link < anchors.length ? anchors[link] : rows;
    const right = link < anchors.length ? anchors[link + 1] : columns;
    const slope = (right - left) / (bottom - top + 1);
    for (let a = top; a <= bottom; a++) {
      from[a] = Math.min(from[a], Math.max(left, left + Math.floor(slope * (a - top)) - reach));
      to[a] = Math.min(right, left + Math.ceil(slope * (a + 1 - top)) + reach) + 1;
    }
    top = bottom;
    left = right;
  }
  return widened({ from, to }, radius);
}

/** The band, or if it has more than `cells`, a strip of about so many through the same anchors. */
export function fittedBand(band: Band, anchors: Chain, cells: number): Band {
  if (cellCount(band) <= cells) return band;
  const rows = band.from.length - 1;
  return bandThrough(anchors, rows, band.to[rows] - 1, 4, Math.floor(cells / 2 / (rows + 1)));
}

export function wholeBand(firstWidth: number, secondWidth: number): Band {
  return { from: new Int32Array(firstWidth + 1), to: new Int32Array(firstWidth + 1).fill(secondWidth + 1) };
}
