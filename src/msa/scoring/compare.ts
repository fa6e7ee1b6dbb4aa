import type { Layout } from '../layout.js';

/** How much of a reference an alignment reproduces, from 0 to 1 (Thompson, Plewniak and Poch 1999). */
export interface Agreement {
  /** The share of the reference's aligned pairs of letters. */
  sp: number;
  /** The share of the reference's columns of two or more letters that stay whole. */
  tc: number;
}

/**
 * Compares two layouts of the same sequences in the same order. `isCore` names the letters that count, by
 * row and reference column; without it all do. A reference that aligns nothing is fully reproduced.
 */
export function compareLayouts(
  layout: Layout,
  reference: Layout,
  isCore: (row: number, column: number) => boolean = () => true,
): Agreement {
  const placesByColumn = Array.from({ length: reference.width }, (): number[] => []);
  reference.columns.forEach((columns, row) => {
    columns.forEach((column, x) => {
      if (isCore(row, column)) placesByColumn[column].push(layout.columns[row][x]);
    });
  });

  const lettersAt = new Int32Array(layout.width);
  let [pairs, keptPairs, columns, keptColumns] = [0, 0, 0, 0];
  for (const places of placesByColumn) {
    if (places.length < 2) continue;
    for (const place of places) keptPairs += lettersAt[place]++;
    if (lettersAt[places[0]] === places.length) keptColumns++;
    for (const place of places) lettersAt[place] = 0;
    pairs += (places.length * (places.length - 1)) / 2;
    columns++;
  }
  return columns === 0 ? { sp: 1, tc: 1 } : { sp: keptPairs / pairs, tc: keptColumns / columns };
}
