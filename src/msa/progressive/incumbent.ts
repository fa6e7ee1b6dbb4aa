import { Meter } from '../../runtime/meter.js';
import type { Layout } from '../layout.js';
import { MatrixObjective } from '../scoring/matrix-objective.js';
import type { Objective } from '../scoring/objective.js';
import { columnObjective, profilePoints, type ColumnObjective } from '../scoring/column-scores.js';
import { ScoreAligner } from './score-aligner.js';
import { extractRows, layoutOfWhole, singleton, type Subalignment } from './subalignment.js';
import { fixedRandom } from '../../random.js';
import type { GuideTree } from '../tree/guide-tree.js';
import { guideTreeUnder, splitsOf } from '../tree/similarity.js';

export interface IncumbentOptions {
  /** Once aborted, the best so far comes back promptly. */
  signal?: AbortSignal;
  /**
   * Work for realigning random parts of the family after refinement has settled, in table cells, of which
   * about 150 million take a second. It stops sooner when that keeps failing. None by default.
   */
  extraWork?: number;
}

/** A meter brings its own signal. */
type RefinementOptions = IncumbentOptions & ({ meter?: never } | { meter: Meter; signal?: never });

/** How far refinement moves a letter in one step, in columns. */
const RADIUS = 16;
/** Refinement stops here even if it still gains. */
const REFINEMENT_WORK = 2e9;
/** Attempts in a row without a gain that end the extra work, per sequence. */
const PATIENCE = 4;

/** Gives nothing if the run is aborted. */
async function progressive(
  aligner: ScoreAligner,
  guide?: Layout,
): Promise<{ layout: Layout; tree: GuideTree } | undefined> {
  const { objective, meter } = aligner;
  const tree = await guideTreeUnder(objective, guide, meter);
  if (!tree) return undefined;
  const parts = new Map(objective.lengths.map((length, i) => [i, singleton(i, length)]));
  for (const [m, [first, second]] of tree.merges.entries()) {
    if (meter.aborted) return undefined;
    parts.set(tree.leaves + m, await aligner.merge(parts.get(first)!, parts.get(second)!));
    for (const child of [first, second]) parts.delete(child);
  }
  return { layout: layoutOfWhole([...parts.values()][0]), tree };
}

/** Realigns the layout across each split in turn, until none gains or the work count reaches `limit`. */
async function refine(
  aligner: ScoreAligner,
  start: Layout,
  splits: number[][],
  limit: number,
): Promise<Layout> {
  const { meter } = aligner;
  let layout = start;
  for (let step = 0, settled = 0; settled < splits.length && meter.spent < limit && !meter.aborted; step++) {
    const next = await aligner.realign(layout, splits[step % splits.length], RADIUS);
    settled = next === layout ? settled + 1 : 0;
    layout = next;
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
  while (parts.length > 1) parts.push(await aligner.merge(takeOne(), takeOne()));
  return layoutOfWhole(parts[0]);
}

async function improve(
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

/**
 * A good alignment: progressive along a guide tree, then refined. Beyond `MAX_COMPARED` sequences it needs a `draft`
 * to take the tree from. Gives nothing if the run is aborted before there is one.
 */
export async function findIncumbent(
  family: Objective,
  options: IncumbentOptions & { draft?: Layout } = {},
): Promise<Layout | undefined> {
  const aligner = new ScoreAligner(columnObjective(family), new Meter(options.signal));
  const { objective } = aligner;
  const first = await progressive(aligner, options.draft);
  if (!first) return undefined;
  // Unaligned letters say little about distant sequences; a first alignment gives a better tree.
  const isRedone = objective instanceof MatrixObjective && objective.lengths.length > 2 && !options.draft;
  const second = (isRedone && (await progressive(aligner, first.layout))) || first;
  const other = options.draft ?? second.layout;
  const isBetter =
    other !== first.layout && profilePoints(objective, other) > profilePoints(objective, first.layout);
  return improve(aligner, isBetter ? other : first.layout, second.tree, options.extraWork ?? 0);
}

/** Progressive alignment alone, which is enough for consistent posteriors. Gives nothing if the run is aborted. */
export async function alignProgressively(
  objective: ColumnObjective,
  meter: Meter,
): Promise<Layout | undefined> {
  return (await progressive(new ScoreAligner(objective, meter)))?.layout;
}

/** A layout that scores more than the given one, or else the given one itself. */
export async function refineLayout(
  family: Objective,
  layout: Layout,
  options: RefinementOptions = {},
): Promise<Layout> {
  const aligner = new ScoreAligner(columnObjective(family), options.meter ?? new Meter(options.signal));
  const tree = await guideTreeUnder(aligner.objective, layout, aligner.meter);
  return tree ? improve(aligner, layout, tree, options.extraWork ?? 0) : layout;
}
