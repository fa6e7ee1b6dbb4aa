import { letterCount, type Layout, type Subalignment } from '../layout.js';
import { MatrixObjective } from './matrix-objective.js';
import type { Objective } from './objective.js';
import { SparseObjective } from './sparse-objective.js';
import { gapCostsByColumn } from './gap-profile.js';

/** The two forms in which whole columns can be scored without visiting every pair of rows. */
export type ColumnObjective = MatrixObjective | SparseObjective;

export function columnObjective(objective: Objective): ColumnObjective {
  return objective instanceof MatrixObjective ? objective : SparseObjective.of(objective);
}

/** The match points between the columns of two parts. Quickest when the first part is the smaller. */
export interface ColumnScores {
  /** One pass over all columns takes as long as so many more cells of their table. */
  cells: number;
  /** Writes the points of the first part's column `a` against column b to `row[b]`, for b in [from, to). */
  fill(a: number, from: number, to: number, row: Float64Array): void;
}

/** How often each letter occurs in each column, at `column * alphabet + code`. */
export function letterCounts(objective: MatrixObjective, part: Subalignment): Int32Array {
  const alphabet = objective.points.length;
  const counts = new Int32Array(part.width * alphabet);
  part.members.forEach((member, r) => {
    const codes = objective.codes[member];
    const columns = part.columns[r];
    for (let x = 0; x < codes.length; x++) counts[columns[x] * alphabet + codes[x]]++;
  });
  return counts;
}

function matrixScores(objective: MatrixObjective, first: Subalignment, second: Subalignment): ColumnScores {
  const alphabet = objective.points.length;
  const firstCounts = letterCounts(objective, first);
  const secondCounts = letterCounts(objective, second);
  const { width } = second;
  // The points of one letter against each column of the second part.
  const against = new Int32Array(alphabet * width);
  for (let b = 0; b < width; b++) {
    for (let other = 0; other < alphabet; other++) {
      const count = secondCounts[b * alphabet + other];
      if (count === 0) continue;
      const points = objective.points[other];
      for (let code = 0; code < alphabet; code++) against[code * width + b] += count * points[code];
    }
  }
  return {
    cells: alphabet * width,
    fill(a, from, to, row) {
      row.fill(0, from, to);
      for (let code = 0; code < alphabet; code++) {
        const count = firstCounts[a * alphabet + code];
        if (count === 0) continue;
        const start = code * width;
        for (let b = from; b < to; b++) row[b] += count * against[start + b];
      }
    },
  };
}

/** The column of each letter of the family, or -1 outside the part. */
function columnsByLetter({ first, lengths }: SparseObjective, part: Subalignment): Int32Array {
  const columns = new Int32Array(first[lengths.length]).fill(-1);
  part.members.forEach((member, r) => columns.set(part.columns[r], first[member]));
  return columns;
}

function sparseScores(objective: SparseObjective, first: Subalignment, second: Subalignment): ColumnScores {
  const { starts, partners, weights } = objective.matches;
  const secondColumns = columnsByLetter(objective, second);
  const lettersByColumn = Array.from({ length: first.width }, (): number[] => []);
  first.members.forEach((member, r) => {
    first.columns[r].forEach((column, x) => lettersByColumn[column].push(objective.first[member] + x));
  });
  return {
    cells: Math.ceil((letterCount(first) * partners.length) / secondColumns.length),
    fill(a, from, to, row) {
      row.fill(0, from, to);
      for (const letter of lettersByColumn[a]) {
        for (let entry = starts[letter], end = starts[letter + 1]; entry < end; entry++) {
          const b = secondColumns[partners[entry]];
          if (b >= from && b < to) row[b] += weights[entry];
        }
      }
    },
  };
}

export function columnScores(
  objective: ColumnObjective,
  first: Subalignment,
  second: Subalignment,
): ColumnScores {
  return objective instanceof MatrixObjective
    ? matrixScores(objective, first, second)
    : sparseScores(objective, first, second);
}

/** The points that each column adds to the score, in time that grows with the rows rather than their pairs. */
export function columnPoints(family: Objective, layout: Layout): Float64Array {
  const objective = columnObjective(family);
  const part = { ...layout, members: layout.columns.map((_, i) => i) };
  const scores = columnScores(objective, part, part);
  // A part against itself meets every pair from both sides, and under a matrix every letter with itself.
  const doubled = new Float64Array(layout.width);
  for (let column = 0; column < layout.width; column++) scores.fill(column, column, column + 1, doubled);
  if (objective instanceof MatrixObjective) {
    objective.codes.forEach((codes, i) => {
      const columns = layout.columns[i];
      for (let x = 0; x < codes.length; x++) doubled[columns[x]] -= objective.points[codes[x]][codes[x]];
    });
  }
  return gapCostsByColumn(layout, objective.gaps).map((cost, column) => doubled[column] / 2 - cost);
}

/** Equals `layoutPoints`. */
export function profilePoints(objective: Objective, layout: Layout): number {
  return columnPoints(objective, layout).reduce((sum, points) => sum + points, 0);
}
