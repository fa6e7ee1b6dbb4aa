import { complement } from '../costs.js';
import { Meter } from '../../runtime/meter.js';
import { columnObjective } from '../scoring/column-scores.js';
import { refineLayout } from '../progressive/incumbent.js';
import type { ProofState } from './state.js';
import { pairBounds } from '../bounds/banded/pair-bound.js';

/** About 15 seconds of one core: every pair of 600 proteins. */
const BOUND_CELLS = 3e10;
/** About 7 seconds. */
const EXTRA_WORK = 1e9;

/** For a family beyond the exact search: bounds it by its pairs, and then looks for a better alignment. */
export async function boundAndImprove(
  state: ProofState,
  { prove, signal }: { prove?: boolean; signal?: AbortSignal },
): Promise<void> {
  const objective = columnObjective(state.objective);
  state.enter('pair bounds');
  for await (const points of pairBounds(
    objective,
    state.layout,
    prove ? Infinity : BOUND_CELLS,
    new Meter(signal),
  )) {
    state.raiseLowerBound(complement(objective, points));
    state.report();
  }
  if (state.proven || signal?.aborted) return;
  state.enter('refinement');
  state.offer(await refineLayout(objective, state.layout, { signal, extraWork: EXTRA_WORK }));
}
