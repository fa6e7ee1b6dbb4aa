// An alignment of a pair stays inside a band, and so under the band's optimum, or leaves so many letters unmatched
// that a ceiling holds it.
import { fixedRandom } from '../../../random.js';
import { Interrupted, type Meter } from '../../../runtime/meter.js';
import type { Routine, Team } from '../../../runtime/team.js';
import type { Layout } from '../../layout.js';
import { MatrixObjective } from '../../scoring/matrix-objective.js';
import type { Objective, PairScores } from '../../scoring/objective.js';
import { SparseObjective } from '../../scoring/sparse-objective.js';
import { pairPoints } from '../../scoring/sum-of-pairs.js';
import { cheapestBound } from '../cheapest.js';
import { type Band, bandCells, BandedPairs } from './banded-pair.js';
import { Ceilings } from './ceilings.js';

/** Rows of any width take some time. */
const WORK_PER_ROW = 40;
const WORK_PER_CELL = 0.5;
const SAMPLED_PAIRS = 64;

/** The least whole number from 0 to `limit` that passes a test, if all above it pass too; else `limit`. */
function leastPassing(limit: number, passes: (n: number) => boolean): number {
  let [low, high] = [0, limit];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The narrowest band outside which everything earns less than the layout's own two rows. */
export function bandOf(
  ceilings: Ceilings,
  objective: PairScores,
  layout: Layout,
  i: number,
  j: number,
): Band {
  const known = pairPoints(objective, layout, i, j);
  const shorter = Math.min(objective.lengths[i], objective.lengths[j]);
  return { i, j, margin: leastPassing(shorter, (n) => ceilings.pair(i, j, n + 1) < known) };
}

/** A guess, from a sample of the pairs, at the work of `sumOfPairOptima`. */
export function pairOptimaWork(objective: Objective, layout: Layout): number {
  const { lengths } = objective;
  const [ceilings, random] = [new Ceilings(objective), fixedRandom()];
  const pairs = (lengths.length * (lengths.length - 1)) / 2;
  const samples = Math.min(pairs, SAMPLED_PAIRS);
  let work = 0;
  for (let sample = 0; sample < samples; sample++) {
    const i = Math.floor(random() * lengths.length);
    const j = (i + 1 + Math.floor(random() * (lengths.length - 1))) % lengths.length;
    const { margin } = bandOf(ceilings, objective, layout, i, j);
    work += bandCells(lengths[i], lengths[j], margin) * WORK_PER_CELL + lengths[i] * WORK_PER_ROW;
  }
  return (work * pairs) / samples;
}

interface Family {
  objective: Objective;
  layout: Layout;
  tools?: { ceilings: Ceilings; pairs: BandedPairs };
}

function toolsOf({ objective }: Family, meter: Meter): NonNullable<Family['tools']> {
  // A clone has lost its class.
  Object.setPrototypeOf(objective, ('codes' in objective ? MatrixObjective : SparseObjective).prototype);
  const longest = objective.lengths.reduce((a, b) => Math.max(a, b));
  return { ceilings: new Ceilings(objective), pairs: new BandedPairs(objective, meter, longest) };
}

/** What the pairs of sequence j with those before it take off the cheapest bound, as far as the run gets. */
export const TIGHTEN_PAIRS: Routine<Family, number, number> = {
  name: 'tighten pairs',
  async run(family, j, meter) {
    const { ceilings, pairs } = (family.tools ??= toolsOf(family, meter));
    let drop = 0;
    try {
      for (let i = 0; i < j && !meter.aborted; i++) {
        const band = bandOf(ceilings, family.objective, family.layout, i, j);
        drop += ceilings.cheapest(i, j) - (await pairs.mostPoints(band));
      }
    } catch (error) {
      if (!(error instanceof Interrupted)) throw error;
    }
    return drop;
  },
};

/** No alignment earns more points. If the team is stopped, the pairs that are left count their ceilings. */
export async function sumOfPairOptima(
  objective: Objective,
  layout: Layout,
  team: Team,
  progress: Parameters<Team['map']>[3],
): Promise<number> {
  const seconds = objective.lengths.map((_, j) => j).reverse();
  const drops = await team.map(TIGHTEN_PAIRS, { objective, layout }, seconds, progress);
  return Math.floor(drops.reduce((bound, drop) => bound - drop, cheapestBound(objective)));
}
