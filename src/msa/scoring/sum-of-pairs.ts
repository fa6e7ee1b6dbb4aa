import type { Layout } from '../layout.js';
import { isEndGap, type PairScores } from './objective.js';

/** The sum-of-pairs score by its definition. `profilePoints` is quicker for many rows. */
export function layoutPoints(objective: PairScores, layout: Layout): number {
  let points = 0;
  for (let j = 1; j < layout.columns.length; j++) {
    for (let i = 0; i < j; i++) points += pairPoints(objective, layout, i, j);
  }
  return points;
}

/** What rows i and j add to the score. */
export function pairPoints(objective: PairScores, layout: Layout, i: number, j: number): number {
  return lettersAgainstRow(objective, layout, i, j) + lettersAgainstRow(objective, layout, j, i);
}

/** Scores each letter of row i against what row j holds in its column. A match counts once, for i < j. */
function lettersAgainstRow(objective: PairScores, layout: Layout, i: number, j: number): number {
  const { open, extend, endOpen, endExtend } = objective.gaps;
  const own = layout.columns[i];
  const other = layout.columns[j];
  let points = 0;
  let y = 0;
  let lastGapColumn = -2;
  for (let x = 0; x < own.length; x++) {
    const column = own[x];
    while (y < other.length && other[y] < column) y++;
    if (y < other.length && other[y] === column) {
      if (i < j) points += objective.match(i, x, j, y);
      continue;
    }
    const atEnd = isEndGap(objective.gaps, y, other.length);
    points -= atEnd ? endExtend : extend;
    // Quasi-natural counts (Altschul 1989): any other column in between opens the gap again.
    if (lastGapColumn !== column - 1) points -= atEnd ? endOpen : open;
    lastGapColumn = column;
  }
  return points;
}
