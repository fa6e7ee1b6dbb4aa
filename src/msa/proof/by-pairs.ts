// Proofs and bounds that need no table of a whole pair.
import { Meter } from '../../runtime/meter.js';
import { BandedPairs, fitsBandedPairs } from '../bounds/banded/banded-pair.js';
import { Ceilings } from '../bounds/banded/ceilings.js';
import { bandOf, pairOptimaWork, sumOfPairOptima } from '../bounds/banded/pair-bound.js';
import { complement } from '../scoring/costs.js';
import { withTeam } from '../team.js';
import type { Method, Proof } from './proof.js';

const WORK_PER_MINUTE = 6e10;

/** Two sequences of any length. */
export const BY_BANDED_PAIR: Method = {
  appliesTo: ({ state: { objective } }) => objective.lengths.length === 2 && fitsBandedPairs(objective),

  async narrow({ state, search }) {
    const { objective } = state;
    const [i, j] = objective.lengths[0] >= objective.lengths[1] ? [0, 1] : [1, 0];
    const meter = new Meter(search.signal, () => state.report());
    const pairs = new BandedPairs(objective, meter, objective.lengths[j]);
    const band = bandOf(new Ceilings(objective), objective, state.layout, i, j);
    state.enter('pair bounds');
    state.raiseLowerBound(complement(objective, await pairs.mostPoints(band)));
    if (state.proven) return 'final';
    state.advanceTo(1 / 3);
    state.enter('traceback');
    const { width, columns } = await pairs.align(band);
    state.offer({ width, columns: [columns[i], columns[j]] });
    return 'final';
  },
};

/** Some of the pairs would leave the bound nearly where it is, so it takes all of them or none. */
export async function boundByPairs(
  proof: Proof,
  { shareOfEffort }: { shareOfEffort: number },
): Promise<void> {
  const { state } = proof;
  const { objective } = state;
  const work = pairOptimaWork(objective, state.layout);
  if (work > proof.work) {
    const minutes = Math.ceil(work / WORK_PER_MINUTE);
    return state.warn(
      `the bound is loose: a close one takes about ${minutes} minutes of one core; add --prove for it`,
    );
  }
  state.enter('pair bounds');
  const onShare = (share: number): void => {
    state.advanceTo(shareOfEffort * share * (2 - share));
    state.report();
  };
  const points = await withTeam(proof.search, (team) =>
    sumOfPairOptima(objective, state.layout, team, { work, onShare }),
  );
  state.raiseLowerBound(complement(objective, points));
  proof.meter.stopIfAborted();
  proof.hasPairBound = true;
}

/** A bound is of no use to a quick proof, which is all or nothing. */
export const BOUND_BY_PAIRS: Method = {
  appliesTo: ({ effort, hasPairBound, state }) =>
    effort !== 'quick' && !hasPairBound && fitsBandedPairs(state.objective),

  async narrow(proof) {
    await boundByPairs(proof, { shareOfEffort: 0.9 });
    return 'go on';
  },
};
