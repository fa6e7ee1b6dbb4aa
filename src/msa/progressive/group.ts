import type { Layout } from '../layout.js';
import { countingUpTo, renumbered } from './merge.js';

/** An alignment of some of the sequences: `columns[r]` belongs to sequence `members[r]`. */
export interface Group extends Layout {
  members: number[];
}

/** How two groups join: the column of the whole that each of their own columns becomes. */
export interface Join {
  width: number;
  first: Int32Array;
  second: Int32Array;
}

export function letterCount(layout: Layout): number {
  return layout.columns.reduce((sum, columns) => sum + columns.length, 0);
}

export function singleton(sequence: number, length: number): Group {
  return { members: [sequence], width: length, columns: [countingUpTo(length)] };
}

export function joinGroups(first: Group, second: Group, join: Join): Group {
  const placed = (group: Group, places: Int32Array): Int32Array[] =>
    group.width === join.width ? group.columns : group.columns.map((row) => renumbered(row, places));
  return {
    members: [...first.members, ...second.members],
    width: join.width,
    columns: [...placed(first, join.first), ...placed(second, join.second)],
  };
}

/** Some rows of a layout without their empty columns, and where the columns that remain came from. */
export function extractGroup(layout: Layout, members: number[]): { group: Group; places: Int32Array } {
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
  return { group: { members, width, columns }, places: places.subarray(0, width) };
}

/** The layout of a group that holds every sequence. */
export function layoutOfGroup(group: Group): Layout {
  const columns = new Array<Int32Array>(group.members.length);
  group.members.forEach((member, row) => (columns[member] = group.columns[row]));
  return { width: group.width, columns };
}
