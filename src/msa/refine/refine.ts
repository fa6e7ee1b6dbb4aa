// Improves an alignment under a score, by realigning it across the edges of a tree.
import { fixedRandom } from '../../random.js';
import { Meter } from '../../runtime/meter.js';
import type { Layout, Subalignment } from '../layout.js';
import { extractRows, layoutOfWhole } from '../profile/subalignment.js';
import { profilePoints } from '../scoring/column-scores.js';
import type { Objective } from '../scoring/objective.js';
import type { GuideTree } from '../tree/guide-tree.js';
import { guideTreeUnder, splitsOf } from '../tree/similarity.js';
import { ScoreAligner } from './score-aligner.js';

export interface ImprovementOptions {
  /** Once aborted, the best so far comes back promptly. */
  signal?: AbortSignal;
  /**
   * Work for realigning random parts of the family after refinement has settled, in the meter's units.
   * It stops sooner when that keeps failing. None by default.
   */
  extraWork?: number;
  onShare?: ScoreAligner['onShare'];
}

/** A meter brings its own signal. */
type RefinementOptions = ImprovementOptions & ({ meter?: never } | { meter: Meter; signal?: never });

/** How far refinement moves a letter in one step, in columns. */
const RADIUS = 16;
/** Refinement stops after about 14 seconds, even if it still gains. */
const REFINEMENT_WORK = 1.4e10;
/** Attempts in a row without a gain that end the extra work, per sequence. */
const PATIENCE = 4;

/** Realigns the layout across each split in turn, until none gains or the work count reaches `limit`. */
async function refine(
  aligner: ScoreAligner,
  start: Layout,
  splits: number[][],
  limit: number,
): Promise<Layout> {
  const { meter } = aligner;
  const spentBefore = meter.spent;
  let layout = start;
  for (let step = 0, settled = 0; settled < splits.length && meter.spent < limit && !meter.aborted; step++) {
    const next = await aligner.realign(layout, splits[step % splits.length], RADIUS);
    settled = next === layout ? settled + 1 : 0;
    layout = next;
    aligner.onShare?.(Math.min(1, (meter.spent - spentBefore) / (limit - spentBefore)), 'refining');
  }
  return layout;
}

/** Takes a few random parts out of the layout, and merges them again in random order, on whole tables. */
async function perturb(
  aligner: ScoreAligner,
  layout: Layout,
  splits: number[][],
  random: () => number,
): Promise<Layout> {
  const partOf = new Int32Array(layout.columns.length);
  const cuts = 1 + Math.floor(4 * random());
  for (let cut = 0; cut < cuts; cut++) {
    for (const member of splits[Math.floor(random() * splits.length)]) partOf[member] |= 1 << cut;
  }
  const parts = [...new Set(partOf)].map((label) => {
    const members = layout.columns.map((_, i) => i).filter((i) => partOf[i] === label);
    return extractRows(layout, members).part;
  });
  const takeOne = (): Subalignment => parts.splice(Math.floor(random() * parts.length), 1)[0];
  while (parts.length > 1) parts.push((await aligner.unite(takeOne(), takeOne())).part);
  return layoutOfWhole(parts[0]);
}

export async function improve(
  aligner: ScoreAligner,
  start: Layout,
  tree: GuideTree,
  extraWork: number,
): Promise<Layout> {
  const { objective, meter } = aligner;
  const splits = splitsOf(tree);
  let best = await refine(aligner, start, splits, meter.spent + REFINEMENT_WORK);
  if (extraWork === 0 || splits.length < 2) return best;

  const limit = meter.spent + extraWork;
  const random = fixedRandom();
  let bestPoints = profilePoints(objective, best);
  let failures = 0;
  while (failures++ < PATIENCE * objective.lengths.length && meter.spent < limit && !meter.aborted) {
    const candidate = await refine(aligner, await perturb(aligner, best, splits, random), splits, limit);
    const points = profilePoints(objective, candidate);
    if (points > bestPoints) [best, bestPoints, failures] = [candidate, points, 0];
  }
  return best;
}

/** A layout that scores more than the given one, or else the given one itself. */
export async function refineLayout(
  objective: Objective,
  layout: Layout,
  options: RefinementOptions = {},
): Promise<Layout> {
  const aligner = new ScoreAligner(objective, options.meter ?? new Meter(options.signal), options.onShare);
  const tree = await guideTreeUnder(objective, layout, aligner.meter);
  return tree ? improve(aligner, layout, tree, options.extraWork ?? 0) : layout;
}
