import type { Layout, Subalignment } from '../layout.js';
import { countingUpTo, renumbered, type Merge } from './merge.js';

export function singleton(sequence: number, length: number): Subalignment {
  return { members: [sequence], width: length, columns: [countingUpTo(length)] };
}

export function mergeRows(first: Subalignment, second: Subalignment, merge: Merge): Subalignment {
  const placed = (part: Subalignment, places: Int32Array): Int32Array[] =>
    part.width === merge.width ? part.columns : part.columns.map((row) => renumbered(row, places));
  return {
    members: [...first.members, ...second.members],
    width: merge.width,
    columns: [...placed(first, merge.first), ...placed(second, merge.second)],
  };
}

/** Some rows of a layout without their empty columns, and where the columns that remain came from. */
export function extractRows(layout: Layout, members: number[]): { part: Subalignment; places: Int32Array } {
  const ranks = new Int32Array(layout.width);
  for (const member of members) {
    const columns = layout.columns[member];
    for (let x = 0; x < columns.length; x++) ranks[columns[x]] = 1;
  }
  const places = new Int32Array(layout.width);
  let width = 0;
  for (let column = 0; column < layout.width; column++) {
    if (ranks[column] === 0) continue;
    places[width] = column;
    ranks[column] = width++;
  }
  const columns = members.map((member) =>
    width === layout.width ? layout.columns[member] : renumbered(layout.columns[member], ranks),
  );
  return { part: { members, width, columns }, places: places.subarray(0, width) };
}

/** The layout of a part that holds every sequence. */
export function layoutOfWhole(part: Subalignment): Layout {
  const columns = new Array<Int32Array>(part.members.length);
  part.members.forEach((member, row) => (columns[member] = part.columns[row]));
  return { width: part.width, columns };
}
