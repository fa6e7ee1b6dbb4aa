import type { Layout } from '../layout.js';

/** Keeps as many of the matches as are in order, and turns the others to -1. */
function inOrder(matches: Int32Array): Int32Array {
  const before = new Int32Array(matches.length);
  /** For each length of a chain, the letter that ends one on the lowest match. */
  const ends: number[] = [];
  matches.forEach((match, x) => {
    if (match < 0) return;
    let length = ends.length;
    while (length > 0 && matches[ends[length - 1]] >= match) length--;
    before[x] = length > 0 ? ends[length - 1] : -1;
    ends[length] = x;
  });
  const kept = new Int32Array(matches.length).fill(-1);
  for (let x = ends.at(-1) ?? -1; x >= 0; x = before[x]) kept[x] = matches[x];
  return kept;
}

/**
 * Aligns every sequence to the one at the centre. For each of the others, `matches` has the letter that each of the
 * centre's is to match, or -1.
 */
export function starLayout(
  lengths: readonly number[],
  centre: number,
  matches: readonly Int32Array[],
): Layout {
  const itself = Int32Array.from({ length: lengths[centre] }, (_, x) => x);
  const rows = matches.map(inOrder).toSpliced(centre, 0, itself);
  const columns = lengths.map((length) => new Int32Array(length));
  const placed = lengths.map(() => 0);
  let width = 0;

  /** Letters that match none of the centre's share columns with each other. */
  function placeUnmatched(stops: readonly number[]): void {
    const start = width;
    stops.forEach((stop, i) => {
      let column = start;
      while (placed[i] < stop) columns[i][placed[i]++] = column++;
      width = Math.max(width, column);
    });
  }

  for (const x of itself) {
    const partners = rows.map((row) => row[x]);
    placeUnmatched(partners);
    partners.forEach((partner, i) => {
      if (partner >= 0) columns[i][placed[i]++] = width;
    });
    width++;
  }
  placeUnmatched(lengths);
  return { width, columns };
}
