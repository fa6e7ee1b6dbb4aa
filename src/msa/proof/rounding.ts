// A sweep also tells which matches the triples like best. An alignment made of those often beats the best in places.
import { type Bounds, roundWork, sweep } from '../bounds/sweep.js';
import { splice } from '../bounds/triangles/splice.js';
import type { Triples } from '../bounds/triples.js';
import { type Layout, letterCount } from '../layout.js';
import { refineLayout } from '../refine/refine.js';
import { columnPoints } from '../scoring/column-scores.js';
import type { TableProof } from './proof.js';
import { starLayout } from './star.js';
import type { ProofState } from './state.js';

/** Refining takes about half as long as a sweep of this much work. */
const REFINED_SWEEP_WORK_PER_LETTER = 15_000;

function offerStretches(state: ProofState, layout: Layout): void {
  const [best, other] = [state.layout, layout].map((source) => ({
    ...source,
    points: columnPoints(state.objective, source),
  }));
  const spliced = splice(best, other, { hasOpenings: true });
  if (spliced !== best) state.offer({ width: spliced.width, columns: spliced.columns });
}

/** Sweeps, and offers the state what that suggests. Returns the work of the sweep alone. */
export async function sweepAndRound(
  proof: TableProof,
  triples: Triples,
  along: number,
  bounds: Bounds,
): Promise<number> {
  const { state, meter } = proof;
  const { tuning } = proof.search;
  // Cores may have come free since the last sweep.
  proof.startThreadsFor(roundWork(triples));
  const spentBefore = meter.spent;
  const favourites = await sweep(triples, along, bounds, tuning?.spacing);
  const work = meter.spent - spentBefore;
  if (!favourites || tuning?.noBeam) return work;
  const layout = starLayout(state.objective.lengths, along, favourites);
  offerStretches(state, layout);
  if (!state.proven && work >= REFINED_SWEEP_WORK_PER_LETTER * letterCount(layout))
    offerStretches(state, await refineLayout(state.objective, layout, { meter }));
  return work;
}
