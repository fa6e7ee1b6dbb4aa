import { complement } from '../costs.js';
import { Effort } from '../effort.js';
import { columnObjective } from '../incumbent/column-scores.js';
import { refineLayout } from '../incumbent/incumbent.js';
import type { Standing } from '../proof/standing.js';
import { pairBounds } from './pair-bound.js';

/** About 15 seconds of one core: every pair of 600 proteins. */
const BOUND_CELLS = 3e10;
/** About 7 seconds. */
const EXTRA_WORK = 1e9;

/** For a family beyond the exact search: bounds it by its pairs, and then looks for a better alignment. */
export async function boundAndImprove(
  standing: Standing,
  { prove, signal }: { prove?: boolean; signal?: AbortSignal },
): Promise<void> {
  const objective = columnObjective(standing.objective);
  standing.enter('pair bounds');
  for await (const points of pairBounds(
    objective,
    standing.layout,
    prove ? Infinity : BOUND_CELLS,
    new Effort(signal),
  )) {
    standing.raiseLowerBound(complement(objective, points));
    standing.report();
  }
  if (standing.proven || signal?.aborted) return;
  standing.enter('refinement');
  standing.offer(await refineLayout(objective, standing.layout, { signal, extraWork: EXTRA_WORK }));
}
