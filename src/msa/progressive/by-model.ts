// Close sequences are merged one by one into clades. The clades, which are far apart, are then aligned all at once.
import type { Team } from '../../runtime/team.js';
import { codesOf, meanLength, type Family } from '../records/family.js';
import type { Layout } from '../layout.js';
import { LONGEST_FOLDED, looksLikeGenes } from '../model/depth.js';
import { consensusOfSequence } from '../profile/profile.js';
import type { Models } from '../model/model.js';
import { Cutter } from '../tree/cuts.js';
import { treeOfEdges, type GuideTree } from '../tree/guide-tree.js';
import { spanningTree, type Edge } from '../tree/spanning-tree.js';
import { alignByConsistency } from './by-consistency.js';
import { countingUpTo } from '../profile/merge.js';
import { mosaicRegions } from './mosaics.js';
import { alignAlong, mergeClades, rowsOfClades, type Clade } from './progressive.js';
import { withRegionsRealigned } from './regions.js';
import { mergeWhereSure } from './sure-merges.js';
import { variableRegions } from './variable-regions.js';

/**
 * There are at most `count` clades, whose consensus sequences have at most `letters` in all. Merges from the
 * closeness `safe` on are never put off: there a deeper profile is worth more than consistency.
 * All were tuned on fold 0.
 */
const CLADES = {
  protein: { count: 24, letters: 10000, safe: 0.6 },
  dna: { count: 40, letters: 10000, safe: 0.9 },
};
/** The clades of a larger family are deep, and more than so many gain it nothing. */
const [LARGE_FAMILY, DEEP_CLADES] = [200, 16];
/** In a larger family no region is aligned again. Fewer RNAs give consistency too few witnesses. */
const [MOST_REVISED_LETTERS, LEAST_RNAS] = [1.2e5, 6];
/** A large family is merged in so many parts or more, for the sake of the threads. */
const PARTS = 32;

/** The tree of the clades, whose edges are those that were cut. */
function treeOfClades(clades: readonly Clade[], cuts: readonly Edge[]): GuideTree {
  const cladeOf = new Map(clades.flatMap(({ members }, n) => members.map((member) => [member, n])));
  const edges = cuts.map((edge) => ({ ...edge, from: cladeOf.get(edge.from)!, to: cladeOf.get(edge.to)! }));
  return treeOfEdges(clades.length, edges);
}

/** `edges` span the family, the closest first. */
export async function alignByModel(
  family: Family,
  models: Models,
  edges: readonly Edge[],
  team: Team,
  onShare?: (share: number) => void,
): Promise<Layout> {
  const cutter = new Cutter(edges);
  const { count: most, letters, safe } = CLADES[family.alphabet.type];
  const count = Math.min(
    family.size > LARGE_FAMILY ? DEEP_CLADES : most,
    Math.floor(letters / meanLength(family)),
  );
  // A wrong merge costs most where it is distant and has many sequences on both sides.
  const risk = (closeness: number, smaller: number): number =>
    Math.max(0, safe - closeness) ** 2 * Math.sqrt(smaller);
  const apart = new Set(cutter.cut(count - 1, risk));
  const leastPart = Math.max(PARTS, family.size / PARTS / 2);
  const late = new Set(cutter.cut(PARTS, (_, smaller) => (smaller > leastPart ? smaller : 0)));
  const within = [
    ...edges.filter((edge) => !apart.has(edge) && !late.has(edge)),
    ...edges.filter((edge) => late.has(edge)),
  ];
  const weighted = { ...family, models, weights: cutter.weights() };
  const parts = await alignAlong(weighted, treeOfEdges(family.size, within), team, onShare);
  const { clades, cuts } = await mergeWhereSure(
    parts,
    edges.filter((edge) => apart.has(edge)),
    models,
    team.meter,
  );

  const profiles = clades.map(({ profile }) => profile);
  const layout =
    (clades.length > 2 ? await alignByConsistency(models, profiles, team) : undefined) ??
    (await mergeClades(treeOfClades(clades, cuts), profiles, models, team.meter));
  const rows = rowsOfClades(family, clades, layout);
  return family.codes.length > MOST_REVISED_LETTERS ? rows : revised(family, rows, models, team);
}

async function revised(family: Family, layout: Layout, models: Models, team: Team): Promise<Layout> {
  const alignPart = async (part: Family): Promise<Layout> =>
    alignByModel(part, models, await spanningTree(part, team), team);
  if (team.meter.aborted) return layout;
  const mended = await withRegionsRealigned(family, layout, mosaicRegions(family, layout), alignPart);
  if (team.meter.aborted || !isLongRna(family, models)) return mended;
  return withRegionsRealigned(family, mended, variableRegions(mended), alignPart);
}

function isLongRna(family: Family, models: Models): boolean {
  const { alphabet, size } = family;
  if (!models.quick.shape.readsFrames || size < LEAST_RNAS || meanLength(family) <= LONGEST_FOLDED)
    return false;
  return !looksLikeGenes(models, [consensusOfSequence(alphabet, codesOf(family, size >> 1))]);
}

/** Keeps to a user's tree throughout. */
export async function alignAlongTree(
  family: Family,
  models: Models,
  tree: GuideTree,
  team: Team,
  onShare?: (share: number) => void,
): Promise<Layout> {
  const weights = new Float32Array(family.size).fill(0.5);
  const clades = await alignAlong({ ...family, models, weights }, tree, team, onShare);
  const { width } = clades[0].profile;
  return rowsOfClades(family, clades, { width, columns: [countingUpTo(width)] });
}
