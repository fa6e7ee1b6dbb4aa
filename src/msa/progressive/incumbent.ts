// Progressive alignment under a score.
import { Interrupted, Meter } from '../../runtime/meter.js';
import type { Layout, Subalignment } from '../layout.js';
import type { Merge } from '../profile/merge.js';
import { layoutOfWhole, singleton } from '../profile/subalignment.js';
import { improve, type ImprovementOptions } from '../refine/refine.js';
import { ScoreAligner } from '../refine/score-aligner.js';
import { profilePoints } from '../scoring/column-scores.js';
import type { Objective } from '../scoring/objective.js';
import type { GuideTree } from '../tree/guide-tree.js';
import { guideTreeUnder } from '../tree/similarity.js';
import { mergeUp, type Merger } from './walk.js';

/** `subtree` tells how it was merged. */
type Part = Subalignment & { subtree: string };
type Merged = { merge: Merge; part: Part };

/** A second guide tree repeats many of the first one's lowest merges, so those of up to so many rows are kept. */
const MAX_KEPT_ROWS = 8;

/** Gives nothing if the run is aborted. */
async function progressive(
  aligner: ScoreAligner,
  kept: Map<string, Merged>,
  guide?: Layout,
): Promise<{ layout: Layout; tree: GuideTree } | undefined> {
  const { objective, meter } = aligner;
  const tree = await guideTreeUnder(objective, guide, meter);
  if (!tree) return undefined;
  let merged = 0;
  const merger: Merger<Part> = {
    async unite(first, second) {
      aligner.onShare?.(merged++ / tree.merges.length, 'merges by the score');
      const subtree = `(${first.subtree},${second.subtree})`;
      const isSmall = first.members.length + second.members.length <= MAX_KEPT_ROWS;
      const { merge, part } = (isSmall && kept.get(subtree)) || (await aligner.unite(first, second));
      const result = { merge, part: { ...part, subtree } };
      if (isSmall) kept.set(subtree, result);
      return result;
    },
    afterStop: () => Promise.reject(new Interrupted()),
  };
  try {
    const leafPart = (leaf: number): Part => ({
      ...singleton(leaf, objective.lengths[leaf]),
      subtree: `${leaf}`,
    });
    const { part } = await mergeUp(tree, leafPart, merger, meter);
    return { layout: layoutOfWhole(part), tree };
  } catch (error) {
    if (error instanceof Interrupted) return undefined;
    throw error;
  }
}

/**
 * A good alignment: progressive along a guide tree, then refined. Beyond `MAX_COMPARED` sequences it needs a `draft`
 * to take the tree from. Gives nothing if the run is aborted before there is one.
 */
export async function findIncumbent(
  objective: Objective,
  options: ImprovementOptions & { draft?: Layout } = {},
): Promise<Layout | undefined> {
  const aligner = new ScoreAligner(objective, new Meter(options.signal), options.onShare);
  const kept = new Map<string, Merged>();
  const first = await progressive(aligner, kept, options.draft);
  if (!first) return undefined;
  // Unaligned letters say little about distant sequences; a first alignment gives a better tree.
  const isRedone = objective.asMatrix() && objective.lengths.length > 2 && !options.draft;
  const second = (isRedone && (await progressive(aligner, kept, first.layout))) || first;
  const other = options.draft ?? second.layout;
  const isBetter =
    other !== first.layout && profilePoints(objective, other) > profilePoints(objective, first.layout);
  return improve(aligner, isBetter ? other : first.layout, second.tree, options.extraWork ?? 0);
}
