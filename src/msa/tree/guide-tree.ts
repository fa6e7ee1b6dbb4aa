import type { Meter } from '../../runtime/meter.js';
import type { Similarity } from './similarity.js';

/** A sequence's number, or two subtrees. */
export type Tree = number | readonly [Tree, Tree];

/** Comparing every pair is quadratic, so larger sets are first split around seeds. */
const MAX_CLUSTER = 600;
const SEEDS = 64;
/** The share of the closest pair, beside the mean, in the similarity of two clusters. */
const CLOSEST_SHARE = 0.7;

interface Family {
  lengths: readonly number[];
  similarity: Similarity;
  meter: Meter;
}

async function similaritiesTo(family: Family, i: number, others: readonly number[]): Promise<Float64Array> {
  if (family.meter.aborted) return new Float64Array(others.length);
  const row = Float64Array.from(others, family.similarity(i));
  await family.meter.spend((others.length * family.lengths[i]) >> 1);
  return row;
}

/** Joins the two closest of `subtrees` until one is left. Each is represented by one of `sequences`. */
async function agglomerate(family: Family, sequences: number[], subtrees: Tree[]): Promise<Tree> {
  const below: Float64Array[] = [];
  for (const [a, i] of sequences.entries())
    below.push(await similaritiesTo(family, i, sequences.slice(0, a)));
  const between = (a: number, b: number): number => below[Math.max(a, b)][Math.min(a, b)];
  const trees = [...subtrees];
  const active = trees.map((_, a) => a);
  while (active.length > 1) {
    let [kept, absorbed, closest] = [active[0], active[1], -Infinity];
    for (let p = 1; p < active.length; p++) {
      const row = below[active[p]];
      for (let q = 0; q < p; q++) {
        if (row[active[q]] > closest) [kept, absorbed, closest] = [active[q], active[p], row[active[q]]];
      }
    }
    trees[kept] = [trees[kept], trees[absorbed]];
    active.splice(active.indexOf(absorbed), 1);
    for (const other of active) {
      if (other === kept) continue;
      const [one, two] = [between(kept, other), between(absorbed, other)];
      below[Math.max(kept, other)][Math.min(kept, other)] =
        CLOSEST_SHARE * Math.max(one, two) + ((1 - CLOSEST_SHARE) * (one + two)) / 2;
    }
  }
  return trees[0];
}

async function treeOf(family: Family, sequences: number[]): Promise<Tree> {
  if (family.meter.aborted) return balancedTree(sequences);
  if (sequences.length <= MAX_CLUSTER) return agglomerate(family, sequences, sequences);

  const seeds = Array.from(
    { length: SEEDS },
    (_, s) => sequences[Math.floor((s * sequences.length) / SEEDS)],
  );
  const rows: Float64Array[] = [];
  for (const seed of seeds) rows.push(await similaritiesTo(family, seed, sequences));
  const clusters = seeds.map((seed) => [seed]);
  sequences.forEach((sequence, index) => {
    if (seeds.includes(sequence)) return;
    // Ties go to the smaller cluster, so that identical sequences still split evenly.
    let best = 0;
    for (let s = 1; s < SEEDS; s++) {
      if ((rows[s][index] - rows[best][index] || clusters[best].length - clusters[s].length) > 0) best = s;
    }
    clusters[best].push(sequence);
  });
  const subtrees: Tree[] = [];
  for (const cluster of clusters) subtrees.push(await treeOf(family, cluster));
  return agglomerate(family, seeds, subtrees);
}

function balancedTree(sequences: number[]): Tree {
  const half = sequences.length >> 1;
  return half === 0
    ? sequences[0]
    : [balancedTree(sequences.slice(0, half)), balancedTree(sequences.slice(half))];
}

export function guideTree(lengths: readonly number[], similarity: Similarity, meter: Meter): Promise<Tree> {
  return treeOf(
    { lengths, similarity, meter },
    lengths.map((_, i) => i),
  );
}

/** One side of every edge of the tree, from the leaves up. */
export function splitsOf(tree: Tree): number[][] {
  const splits: number[][] = [];
  const visit = (subtree: Tree): number[] => {
    const members = typeof subtree === 'number' ? [subtree] : visit(subtree[0]).concat(visit(subtree[1]));
    splits.push(members);
    return members;
  };
  visit(tree);
  // The root splits nothing, and its two children split the same way.
  return splits.slice(0, -2);
}
