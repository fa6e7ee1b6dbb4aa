// The minimum spanning tree of a family, which holds its single-linkage tree (Gower and Ross 1969).
import type { Meter } from '../../runtime/meter.js';
import type { Routine, Team } from '../../runtime/team.js';
import { codesOf, meanLength, type Family } from '../records/family.js';
import { closenessTable, comparisonFor, comparisonWork } from './closeness.js';
import { groupsOfNearCopies } from './near-copies.js';

export interface Edge {
  from: number;
  to: number;
  closeness: number;
}

/**
 * All pairs are compared within a bucket of about this much work. Larger sets are first split around seeds.
 * On HomFam's fold 0, smaller buckets or fewer seeds lose accuracy.
 */
const BUCKET_WORK = 1e8;
const [MIN_BUCKET, MAX_BUCKET] = [128, 1200];
const MAX_SEEDS = 128;
/** Each sequence joins the buckets of so many seeds, at each depth, so that neighbours still meet in one. */
const BUCKETS_JOINED = [2, 1, 1];
/** Among so few, near copies are not worth seeking. */
const FEW = 300;
const SEQUENCES_PER_TASK = 512;

/** Prim's algorithm on a square table. Ties go to the earlier sequence. */
export function spanTable(table: ArrayLike<number>, members: readonly number[]): Edge[] {
  const size = members.length;
  const outside = Int32Array.from({ length: size - 1 }, (_, n) => n + 1);
  const closest = new Float64Array(size).fill(-Infinity);
  const nearest = new Int32Array(size);
  const edges: Edge[] = [];
  for (let left = size - 1, added = 0; left > 0; left--) {
    let best = 0;
    for (let n = 0, most = -Infinity; n < left; n++) {
      const other = outside[n];
      if (table[added * size + other] > closest[other]) {
        closest[other] = table[added * size + other];
        nearest[other] = added;
      }
      if (closest[other] <= most) continue;
      most = closest[other];
      best = n;
    }
    added = outside[best];
    outside.copyWithin(best, best + 1, left);
    edges.push({ from: members[nearest[added]], to: members[added], closeness: closest[added] });
  }
  return edges;
}

/** Tells which of some items have been linked. */
export class DisjointSets {
  private readonly parents: Int32Array;

  constructor(size: number) {
    this.parents = new Int32Array(size).map((_, n) => n);
  }

  rootOf(item: number): number {
    const { parents } = this;
    while (parents[item] !== item) item = parents[item] = parents[parents[item]];
    return item;
  }

  /** The second item's root becomes that of both. False if it already was. */
  link(item: number, other: number): boolean {
    const [root, otherRoot] = [this.rootOf(item), this.rootOf(other)];
    this.parents[root] = otherRoot;
    return root !== otherRoot;
  }
}

const sequencesOf = (family: Family, members: readonly number[]): Uint8Array[] =>
  members.map((i) => codesOf(family, i));

/** After a stop there is no time to compare, so sequences of like length are paired off. */
function pairedOff(members: readonly number[]): Edge[] {
  return members
    .slice(1)
    .map((to, n) => ({ from: members[(n + 1) & n], to, closeness: -((n + 1) & ~n) * 1e-9 }));
}

export const SPAN_BUCKET: Routine<Family, number[], Edge[]> = {
  name: 'span-bucket',
  run(family: Family, members: number[], meter: Meter) {
    if (meter.aborted && members.length < family.size) return pairedOff(members);
    return spanTable(
      closenessTable(
        family.alphabet,
        sequencesOf(family, members),
        undefined,
        comparisonFor(family.alphabet, family.size),
      ),
      members,
    );
  },
};

interface SeedQuery {
  members: number[];
  seeds: number[];
  count: number;
}

/** The first of the greatest among `count` values from `start`. */
export function placeOfMost(values: ArrayLike<number>, start = 0, count = values.length): number {
  let best = 0;
  for (let n = 1; n < count; n++) if (values[start + n] > values[start + best]) best = n;
  return best;
}

/** For each member, the places of its `count` closest seeds. */
export const NEAREST_SEEDS: Routine<Family, SeedQuery, Int32Array> = {
  name: 'nearest-seeds',
  run(family: Family, { members, seeds, count }: SeedQuery, meter: Meter) {
    const nearest = new Int32Array(members.length * count);
    if (meter.aborted) return nearest.map((_, n) => members[Math.floor(n / count)] % seeds.length);
    const table = closenessTable(
      family.alphabet,
      sequencesOf(family, members),
      sequencesOf(family, seeds),
      comparisonFor(family.alphabet, family.size),
    );
    for (let n = 0; n < nearest.length; n++) {
      const row = Math.floor(n / count) * seeds.length;
      nearest[n] = placeOfMost(table, row, seeds.length);
      table[row + nearest[n]] = -Infinity;
    }
    return nearest;
  },
};

function chunksOf(members: readonly number[], size: number): number[][] {
  return Array.from({ length: Math.ceil(members.length / size) }, (_, n) =>
    members.slice(n * size, (n + 1) * size),
  );
}

/** Splits each set into buckets around evenly spaced seeds. The seeds are one more bucket, which links the rest. */
async function splitAroundSeeds(
  family: Family,
  sets: number[][],
  count: number,
  team: Team,
): Promise<number[][]> {
  const splits = sets.map((members) => {
    const length = Math.min(MAX_SEEDS, Math.ceil(Math.sqrt(count * members.length)));
    const seeds = Array.from({ length }, (_, s) => members[Math.floor((s * members.length) / length)]);
    const isSeed = new Set(seeds);
    const others = members.filter((member) => !isSeed.has(member));
    const buckets = seeds.map((seed) => [seed]);
    return { seeds, buckets, chunks: chunksOf(others, SEQUENCES_PER_TASK) };
  });
  const queries = splits.flatMap(({ seeds, chunks }) => chunks.map((members) => ({ members, seeds, count })));
  const pairs = queries.reduce((sum, { members, seeds }) => sum + members.length * seeds.length, 0);
  const work = pairs * comparisonWork(family.alphabet, family.size, meanLength(family));
  const answers = (await team.map(NEAREST_SEEDS, family, queries, { work })).reverse();
  return splits.flatMap(({ seeds, buckets, chunks }) => {
    for (const members of chunks) {
      answers.pop()!.forEach((seed, n) => {
        const member = members[Math.floor(n / count)];
        if (buckets[seed].at(-1) !== member) buckets[seed].push(member);
      });
    }
    return [seeds, ...buckets.map((bucket) => bucket.sort((a, b) => a - b))];
  });
}

/** Each group of near copies, and their first members together. Long sequences are compared by k-mers anyway. */
function firstBuckets(family: Family): number[][] {
  const { alphabet, size } = family;
  if (size <= FEW || meanLength(family) > comparisonFor(alphabet, size).longest)
    return [Array.from({ length: size }, (_, i) => i)];
  const groups = groupsOfNearCopies(family);
  return [groups.map(([first]) => first), ...groups].filter(({ length }) => length > 1);
}

/** The edges, closest first. Past a few hundred sequences it is close to the minimum, in nearly linear time. */
export async function spanningTree(
  family: Family,
  team: Team,
  onShare?: (share: number) => void,
): Promise<Edge[]> {
  const pairWork = comparisonWork(family.alphabet, family.size, meanLength(family));
  const most = Math.min(
    MAX_BUCKET,
    Math.max(MIN_BUCKET, Math.floor(Math.sqrt((2 * BUCKET_WORK) / pairWork))),
  );
  let buckets = firstBuckets(family);
  for (const count of BUCKETS_JOINED) {
    const large = buckets.filter(({ length }) => length > most);
    buckets = [
      ...buckets.filter(({ length }) => length <= most),
      ...(await splitAroundSeeds(family, large, count, team)),
    ];
  }
  // What seeds cannot split is a star around its longest sequence.
  buckets = buckets.flatMap(([first, ...rest]) => chunksOf(rest, most).map((chunk) => [first, ...chunk]));
  buckets.sort((a, b) => b.length - a.length);
  const work = buckets.reduce((sum, { length }) => sum + (length * length * pairWork) / 2, 0);
  const candidates = (await team.map(SPAN_BUCKET, family, buckets, { work, onShare })).flat();
  const sets = new DisjointSets(family.size);
  return candidates.sort((a, b) => b.closeness - a.closeness).filter(({ from, to }) => sets.link(from, to));
}
