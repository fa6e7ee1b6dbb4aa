import type { Layout } from '../layout.js';
import { gapCostsByColumn } from './gap-profile.js';
import type { Objective } from './objective.js';

/** The points that each column adds to the score, in time that grows with the rows rather than their pairs. */
export function columnPoints(objective: Objective, layout: Layout): Float64Array {
  const matches = objective.matchPointsByColumn(layout);
  return gapCostsByColumn(layout, objective.gaps).map((cost, column) => matches[column] - cost);
}

/** Equals `layoutPoints`. */
export function profilePoints(objective: Objective, layout: Layout): number {
  return columnPoints(objective, layout).reduce((sum, points) => sum + points, 0);
}
