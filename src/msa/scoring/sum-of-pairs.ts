import type { Layout } from '../layout.js';
import type { Objective } from './objective.js';

/** The points that each column adds to the sum-of-pairs score. */
export function columnPoints(objective: Objective, layout: Layout): Float64Array {
  const points = new Float64Array(layout.width);
  for (let i = 0; i < layout.columns.length; i++) {
    for (let j = 0; j < layout.columns.length; j++) {
      if (i !== j) addLettersAgainstRow(objective, layout, i, j, points);
    }
  }
  return points;
}

export function layoutPoints(objective: Objective, layout: Layout): number {
  return columnPoints(objective, layout).reduce((sum, points) => sum + points, 0);
}

/** Scores each letter of row i against what row j holds in its column. A match counts once, for i < j. */
function addLettersAgainstRow(
  objective: Objective,
  layout: Layout,
  i: number,
  j: number,
  points: Float64Array,
): void {
  const { open, extend, endOpen, endExtend } = objective.gaps;
  const own = layout.columns[i];
  const other = layout.columns[j];
  let y = 0;
  let lastGapColumn = -2;
  for (let x = 0; x < own.length; x++) {
    const column = own[x];
    while (y < other.length && other[y] < column) y++;
    if (y < other.length && other[y] === column) {
      if (i < j) points[column] += objective.match(i, x, j, y);
      continue;
    }
    const atEnd = y === 0 || y === other.length;
    points[column] -= atEnd ? endExtend : extend;
    // Quasi-natural counts (Altschul 1989): any other column in between opens the gap again.
    if (lastGapColumn !== column - 1) points[column] -= atEnd ? endOpen : open;
    lastGapColumn = column;
  }
}
