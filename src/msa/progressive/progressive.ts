// Progressive alignment along a guide tree (Feng and Doolittle 1987).
import { Interrupted, type Meter } from '../../runtime/meter.js';
import type { Job, Team } from '../../runtime/team.js';
import { codesOf, lengthOf, meanLength, type Family } from '../family.js';
import type { Layout } from '../layout.js';
import type { Models } from '../model/model.js';
import { rootsOf, sizesOf, subtreeOf, type GuideTree, type Subtree } from '../tree/guide-tree.js';
import { roughAnchors } from './anchors.js';
import { makeRoom, placesOf } from './insertions.js';
import { countingUpTo, mergeAlong, renumbered } from './merge.js';
import { ProfileAligner } from './profile-aligner.js';
import { addRow, emptyProfile, profileOfSequence, type Profile } from './profile.js';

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
/** A larger family has no time for the model once the run is aborted. */
const MAX_HURRIED_LETTERS = 2e5;
const WORK_PER_LETTER = 2000;

/** Gives the root's profile, and the column of it that each column of each leaf has become. */
async function mergeUp(
  { leaves, merges }: GuideTree,
  profileOfLeaf: (leaf: number) => Profile,
  models: Models,
  meter: Meter,
  givesUp = false,
): Promise<{ profile: Profile; places: Int32Array[] }> {
  const aligner = new ProfileAligner(models);
  const waiting = new Map<number, Profile>();
  const take = (node: number): Profile => {
    const profile = waiting.get(node) ?? profileOfLeaf(node);
    waiting.delete(node);
    return profile;
  };
  // A row is moved only once, at the end, so that a merge costs its columns. Most keep the wider side as it is.
  const moves: (Int32Array | undefined)[] = new Array<undefined>(leaves + merges.length);
  for (const [m, [a, b]] of merges.entries()) {
    const [first, second] = [take(a), take(b)];
    if (givesUp && meter.aborted) throw new Interrupted();
    aligner.isHurried = meter.aborted;
    const { merge, profile } = aligner.unite(first, second);
    if (first.width < merge.width) moves[a] = merge.first;
    if (second.width < merge.width) moves[b] = merge.second;
    waiting.set(leaves + m, profile);
    if (meter.due) await meter.rest();
  }
  const profile = take(moves.length - 1);
  moves[moves.length - 1] = countingUpTo(profile.width);
  for (let m = merges.length - 1; m >= 0; m--) {
    const places = moves.pop()!;
    for (const child of merges[m]) moves[child] = moves[child] ? renumbered(moves[child], places) : places;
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

/** The last resort: each sequence is pinned to one of middling length by the k-mers that they share. */
async function starOf(family: WeightedFamily, members: number[]): Promise<Clade> {
  const { alphabet, weights } = family;
  const centre = codesOf(family, members.toSorted((a, b) => a - b)[members.length >> 2]);
  const places = members.map((member) => {
    const codes = codesOf(family, member);
    return placesOf(mergeAlong(roughAnchors(alphabet, centre, codes), centre.length, codes.length));
  });
  const { width, columns } = await makeRoom(places, centre.length);
  const profile = emptyProfile(alphabet, width);
  members.forEach((member, n) => addRow(profile, codesOf(family, member), weights[member], columns[n]));
  return { profile, members, columns: concatenated(columns) };
}

export const ALIGN_SUBTREE: Job<WeightedFamily, Subtree, Clade> = {
  name: 'align-subtree',
  async run(family: WeightedFamily, subtree: Subtree, meter: Meter) {
    const { tips } = subtree;
    const profileOfLeaf = (leaf: number): Profile =>
      profileOfSequence(family.alphabet, codesOf(family, tips[leaf]), family.weights[tips[leaf]]);
    try {
      const givesUp = family.codes.length > MAX_HURRIED_LETTERS;
      const { profile, places } = await mergeUp(subtree, profileOfLeaf, family.models, meter, givesUp);
      return { profile, members: tips, columns: concatenated(places) };
    } catch (error) {
      if (error instanceof Interrupted) return starOf(family, tips);
      throw error;
    }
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
  const { profile, places } = await mergeUp(tree, (leaf) => profiles[leaf], models, meter);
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
