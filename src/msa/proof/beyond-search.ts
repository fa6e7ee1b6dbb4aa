// Proofs and bounds that need no table of a whole pair.
import { Interrupted, Meter } from '../../runtime/meter.js';
import { BandedPairs, fitsBandedPairs } from '../bounds/banded/banded-pair.js';
import { Ceilings } from '../bounds/banded/ceilings.js';
import { bandOf, pairOptimaWork, sumOfPairOptima } from '../bounds/banded/pair-bound.js';
import { complement } from '../scoring/costs.js';
import { refineLayout } from '../refine/refine.js';
import { columnObjective } from '../scoring/column-scores.js';
import { withTeam } from '../team.js';
import type { ProofState } from './state.js';

/** About 7 seconds. */
const EXTRA_WORK = 1e9;

export interface Limits {
  work: number;
  threads: number;
  signal?: AbortSignal;
}

/** Two sequences of any length. */
export async function provePair(state: ProofState, signal?: AbortSignal): Promise<void> {
  const { objective } = state;
  const [i, j] = objective.lengths[0] >= objective.lengths[1] ? [0, 1] : [1, 0];
  const pairs = new BandedPairs(objective, new Meter(signal, () => state.report()), objective.lengths[j]);
  const band = bandOf(new Ceilings(objective), objective, state.layout, i, j);
  try {
    state.enter('pair bounds');
    state.raiseLowerBound(complement(objective, await pairs.mostPoints(band)));
    if (state.proven) return;
    state.advanceTo(1 / 3);
    state.enter('traceback');
    const { width, columns } = await pairs.align(band);
    state.offer({ width, columns: [columns[i], columns[j]] });
  } catch (error) {
    if (!(error instanceof Interrupted)) throw error;
  }
}

/** Some of the pairs would leave the bound nearly where it is, so it takes all of them or none. */
export async function boundByPairs(
  state: ProofState,
  limits: Limits,
  { shareOfEffort = 0.9 } = {},
): Promise<void> {
  const objective = columnObjective(state.objective);
  const work = pairOptimaWork(objective, state.layout);
  if (work > limits.work) {
    const minutes = Math.ceil(work / 6e10);
    return state.warn(
      `the bound is loose: a close one takes about ${minutes} minutes of one core; add --prove for it`,
    );
  }
  state.enter('pair bounds');
  const onShare = (share: number): void => {
    state.advanceTo(shareOfEffort * share * (2 - share));
    state.report();
  };
  const points = await withTeam(limits, (team) =>
    sumOfPairOptima(objective, state.layout, team, { work, onShare }),
  );
  state.raiseLowerBound(complement(objective, points));
}

/** For a family beyond the exact search: bounds it by its pairs, and then looks for a better alignment. */
export async function boundAndImprove(state: ProofState, limits: Limits): Promise<void> {
  const { signal } = limits;
  if (fitsBandedPairs(state.objective)) await boundByPairs(state, limits);
  if (state.proven || signal?.aborted) return;
  state.enter('refinement');
  state.offer(await refineLayout(state.objective, state.layout, { signal, extraWork: EXTRA_WORK }));
}
