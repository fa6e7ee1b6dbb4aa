import type { Layout } from '../layout.js';
import { profilePoints } from '../scoring/column-scores.js';
import type { Objective } from '../scoring/objective.js';
import { extractRows } from '../profile/subalignment.js';

/** Scoring a layout reads all its letters, and no more than so many are read in all. */
const MAX_LETTERS_SCORED = 2e8;

/** Gives identical sequences the best of their rows, unless that loses points. Else the layout itself. */
export function withEqualRows(objective: Objective, sequences: readonly string[], start: Layout): Layout {
  const copies = new Map<string, number[]>();
  sequences.forEach((letters, row) => copies.get(letters)?.push(row) ?? copies.set(letters, [row]));
  const everyRow = sequences.map((_, row) => row);
  let scorings = MAX_LETTERS_SCORED / objective.lengths.reduce((sum, length) => sum + length);
  let [layout, points] = [start, undefined as number | undefined];
  for (const rows of copies.values()) {
    if (rows.length === 1) continue;
    const { width, columns } = layout;
    const variants = new Map(rows.map((row) => [String(columns[row]), columns[row]]));
    if (variants.size === 1) continue;
    points ??= profilePoints(objective, layout);
    for (const variant of variants.values()) {
      if (scorings-- < 0) return layout;
      const copied = columns.slice();
      for (const row of rows) copied[row] = variant;
      const { part } = extractRows({ width, columns: copied }, everyRow);
      const candidatePoints = profilePoints(objective, part);
      if (candidatePoints >= points) [layout, points] = [part, candidatePoints];
    }
  }
  return layout;
}
