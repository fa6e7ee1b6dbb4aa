// Progressive alignment by the model, with subtrees shared out among the threads.
import type { Meter } from '../../runtime/meter.js';
import type { Routine, Team } from '../../runtime/team.js';
import { codesOf, lengthOf, meanLength, type Family } from '../records/family.js';
import type { Layout } from '../layout.js';
import type { Models } from '../model/model.js';
import { rootsOf, sizesOf, subtreeOf, type GuideTree, type Subtree } from '../tree/guide-tree.js';
import { renumbered } from '../profile/merge.js';
import { pinTogether } from './pinning.js';
import { ProfileAligner } from '../model/profile-aligner.js';
import { consensusOf, profileOfSequence, type Profile } from '../profile/profile.js';
import { mergeUp, type Joined, type Merger } from './walk.js';

/** Some sequences, aligned. */
export interface Clade {
  profile: Profile;
  members: number[];
  /** The column of every letter, member after member. */
  columns: Int32Array;
}

export interface WeightedFamily extends Family {
  weights: Float32Array;
  models: Models;
}

/** Subtrees with up to this share of the sequences are tasks for the threads. */
const TASK_SHARE = 1 / 12;
/** Merges of so many cells are finished by the model even after a stop. */
const BRIEF_CELLS = 3e7;
/** Anchors narrow the tables of longer sequences. */
const MAX_CELLS_PER_LETTER = 1000;
const WORK_PER_LETTER = 2000;

/** After a stop, what is left of `count` parts of this length is pinned together, unless it is brief. */
function modelMerger(models: Models, count: number, length: number): Merger<Profile> {
  const aligner = new ProfileAligner(models);
  const isBrief = count * length * Math.min(length, MAX_CELLS_PER_LETTER) <= BRIEF_CELLS;
  return {
    unite: (first, second) => aligner.unite(first, second),
    afterStop: isBrief ? undefined : pinTogether,
  };
}

function concatenated(parts: readonly Int32Array[]): Int32Array {
  const whole = new Int32Array(parts.reduce((sum, { length }) => sum + length, 0));
  parts.reduce((start, part) => (whole.set(part, start), start + part.length), 0);
  return whole;
}

export function uniteClades(
  clades: readonly Clade[],
  { part: profile, columns: places }: Joined<Profile>,
): Clade {
  const columns = concatenated(clades.map((clade, n) => renumbered(clade.columns, places[n])));
  return { profile, members: clades.flatMap(({ members }) => members), columns };
}

export const ALIGN_SUBTREE: Routine<WeightedFamily, Subtree, Clade> = {
  name: 'align-subtree',
  async run(family: WeightedFamily, subtree: Subtree, meter: Meter) {
    const { tips } = subtree;
    const profileOfLeaf = (leaf: number): Profile =>
      profileOfSequence(family.alphabet, codesOf(family, tips[leaf]), family.weights[tips[leaf]]);
    const merger = modelMerger(family.models, family.size, meanLength(family));
    const { part, columns } = await mergeUp(subtree, profileOfLeaf, merger, meter);
    return { profile: part, members: tips, columns: concatenated(columns) };
  },
};

/** One clade for each tree of a forest. */
export async function alignAlong(
  family: WeightedFamily,
  forest: GuideTree,
  team: Team,
  onShare?: (share: number) => void,
): Promise<Clade[]> {
  const sizes = sizesOf(forest);
  const isTask = (node: number): boolean => sizes[node] <= Math.max(1, TASK_SHARE * family.size);
  // Each tree from its root down to the tasks.
  const tops = rootsOf(forest).map((root) => subtreeOf(forest, root, isTask));
  const tasks = tops.flatMap(({ tips }) => tips).sort((a, b) => sizes[b] - sizes[a]);
  const subtrees = tasks.map((node) => subtreeOf(forest, node));
  const work = (family.size - tasks.length) * meanLength(family) * WORK_PER_LETTER;
  let taken = 0;
  const shares = tasks.map((node) => (taken += sizes[node] - 1) / family.size);
  const aligned = await team.map(ALIGN_SUBTREE, family, subtrees, {
    work,
    onShare: (share) => onShare?.(shares[Math.round(share * tasks.length) - 1] ?? 0),
  });
  const cladeAt = new Map(tasks.map((node, n) => [node, aligned[n]]));

  const clades: Clade[] = [];
  for (const top of tops) {
    const parts = top.tips.map((node) => cladeAt.get(node)!);
    const merger = modelMerger(family.models, tasks.length, meanLength(family));
    const joined = await mergeUp(top, (leaf) => parts[leaf].profile, merger, team.meter);
    clades.push(parts.length === 1 ? parts[0] : uniteClades(parts, joined));
  }
  return clades;
}

/** Gives the columns of the whole that each profile's own become. */
export async function mergeClades(
  tree: GuideTree,
  profiles: readonly Profile[],
  models: Models,
  meter: Meter,
): Promise<Layout> {
  const merger = modelMerger(models, profiles.length, consensusOf(profiles[0]).codes.length);
  const { part, columns } = await mergeUp(tree, (leaf) => profiles[leaf], merger, meter);
  return { width: part.width, columns };
}

/** The layout of the family, from one whose rows are its clades. It takes over the clades' arrays. */
export function rowsOfClades(
  family: Family,
  clades: readonly Clade[],
  { width, columns: places }: Layout,
): Layout {
  const rows = new Array<Int32Array>(family.size);
  clades.forEach(({ members, columns }, n) => {
    const moved = renumbered(columns, places[n], columns);
    let end = 0;
    for (const member of members) rows[member] = moved.subarray(end, (end += lengthOf(family, member)));
  });
  return { width, columns: rows };
}
