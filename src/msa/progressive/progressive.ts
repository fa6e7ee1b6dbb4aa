// Progressive alignment along a guide tree (Feng and Doolittle 1987).
import type { Meter } from '../../runtime/meter.js';
import type { Job, Team } from '../../runtime/team.js';
import { codesOf, lengthOf, meanLength, type Family } from '../family.js';
import type { Layout } from '../layout.js';
import type { Models } from '../model/model.js';
import { rootsOf, sizesOf, subtreeOf, type GuideTree, type Subtree } from '../tree/guide-tree.js';
import { countingUpTo, renumbered } from './merge.js';
import { pinTogether } from './pinning.js';
import { ProfileAligner } from './profile-aligner.js';
import { consensusOf, profileOfSequence, type Profile } from './profile.js';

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

const alone = (profile: Profile): { profile: Profile; columns: Int32Array[] } => ({
  profile,
  columns: [countingUpTo(profile.width)],
});

const isBrief = (count: number, length: number): boolean =>
  count * length * Math.min(length, MAX_CELLS_PER_LETTER) <= BRIEF_CELLS;

/**
 * Gives the root's profile, and the column of it that each column of each leaf has become.
 * Unless it `goesOn` after a stop, what is left by then is pinned together.
 */
async function mergeUp(
  { leaves, merges }: GuideTree,
  profileOfLeaf: (leaf: number) => Profile,
  models: Models,
  meter: Meter,
  goesOn: boolean,
): Promise<{ profile: Profile; places: Int32Array[] }> {
  const aligner = new ProfileAligner(models);
  const waiting = new Map<number, Profile>();
  const profileOf = (node: number): Profile => waiting.get(node) ?? profileOfLeaf(node);
  // A row is moved only once, at the end, so that a merge costs its columns. Most keep the wider side as it is.
  const moves: (Int32Array | undefined)[] = new Array<undefined>(leaves);
  for (const [a, b] of merges) {
    if (meter.aborted && !goesOn) break;
    const [first, second] = [profileOf(a), profileOf(b)];
    waiting.delete(a);
    waiting.delete(b);
    const { merge, profile } = aligner.unite(first, second);
    if (first.width < merge.width) moves[a] = merge.first;
    if (second.width < merge.width) moves[b] = merge.second;
    waiting.set(moves.push(undefined) - 1, profile);
    if (meter.due) await meter.rest();
  }
  const done = merges.slice(0, moves.length - leaves);
  const roots = rootsOf({ leaves, merges: done });
  const parts = roots.map((root) => () => profileOf(root));
  const { profile, columns } = parts.length > 1 ? await pinTogether(parts) : alone(parts[0]());
  roots.forEach((root, n) => (moves[root] = columns[n]));
  for (const children of done.reverse()) {
    const places = moves.pop()!;
    for (const child of children) moves[child] = moves[child] ? renumbered(moves[child], places) : places;
  }
  return { profile, places: moves as Int32Array[] };
}

function concatenated(parts: readonly Int32Array[]): Int32Array {
  const whole = new Int32Array(parts.reduce((sum, { length }) => sum + length, 0));
  parts.reduce((start, part) => (whole.set(part, start), start + part.length), 0);
  return whole;
}

/** Several clades as one, given the column of `profile` that each of their columns has become. */
function uniteClades(clades: readonly Clade[], places: readonly Int32Array[], profile: Profile): Clade {
  const columns = concatenated(clades.map((clade, n) => renumbered(clade.columns, places[n])));
  return { profile, members: clades.flatMap(({ members }) => members), columns };
}

export const ALIGN_SUBTREE: Job<WeightedFamily, Subtree, Clade> = {
  name: 'align-subtree',
  async run(family: WeightedFamily, subtree: Subtree, meter: Meter) {
    const { tips } = subtree;
    const profileOfLeaf = (leaf: number): Profile =>
      profileOfSequence(family.alphabet, codesOf(family, tips[leaf]), family.weights[tips[leaf]]);
    const goesOn = isBrief(family.size, meanLength(family));
    const { profile, places } = await mergeUp(subtree, profileOfLeaf, family.models, meter, goesOn);
    return { profile, members: tips, columns: concatenated(places) };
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
  const crowns = rootsOf(forest).map((root) => subtreeOf(forest, root, isTask));
  const tasks = crowns.flatMap(({ tips }) => tips).sort((a, b) => sizes[b] - sizes[a]);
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
  for (const crown of crowns) {
    const parts = crown.tips.map((node) => cladeAt.get(node)!);
    const { profile, places } = await mergeUp(
      crown,
      (leaf) => parts[leaf].profile,
      family.models,
      team.meter,
      isBrief(tasks.length, meanLength(family)),
    );
    clades.push(parts.length === 1 ? parts[0] : uniteClades(parts, places, profile));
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
  const goesOn = isBrief(profiles.length, consensusOf(profiles[0]).codes.length);
  const { profile, places } = await mergeUp(tree, (leaf) => profiles[leaf], models, meter, goesOn);
  return { width: profile.width, columns: places };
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
