import type { GapPenalties, Objective } from './objective.js';

// The search minimises cost. Each letter is charged half the top match score against every other row,
// and the points are taken off, so no edge is negative and all alignments are charged alike.

/** Turns an alignment's points into its cost, and its cost back into points. */
export function complement({ lengths, top }: Objective, pointsOrCost: number): number {
  const letters = lengths.reduce((sum, length) => sum + length, 0);
  return (top / 2) * (lengths.length - 1) * letters - pointsOrCost;
}

export function gapCosts({ gaps, top }: Objective): GapPenalties {
  return { ...gaps, extend: gaps.extend + top / 2, endExtend: gaps.endExtend + top / 2 };
}

export function dearestOpening({ gaps }: Objective): number {
  return Math.max(gaps.open, gaps.endOpen);
}

/** No column costs a pair more. */
export function dearestEdge(objective: Objective): number {
  const { extend, endExtend } = gapCosts(objective);
  return Math.max(objective.top - objective.bottom, dearestOpening(objective) + Math.max(extend, endExtend));
}

/** The most that one sequence adds to a column by straying from the others. */
export function strayCost(objective: Objective): number {
  return (objective.lengths.length - 1) * dearestEdge(objective);
}
