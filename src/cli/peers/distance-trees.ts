// The trees of MUSCLE's -maketree. People take them for phylogenies, so a guide tree would not do.
import type { NewickNode } from '../../formats/newick.js';
import type { Measure } from './distances.js';

export type Clustering = 'upgma' | 'upgmb' | 'neighborjoining';

/** UPGMB mixes this share of the mean distance to two clusters with the lesser one (Edgar 2004). */
const MEAN_SHARE = { upgma: 1, upgmb: 0.1 };

/** A joined pair takes the place of its first cluster. */
class Clusters {
  readonly nodes: NewickNode[];
  readonly distances: Float32Array[];
  /** The places that still hold a cluster. */
  readonly open: number[];

  constructor(names: readonly string[], distance: Measure) {
    this.nodes = names.map((name) => ({ name, children: [] }));
    this.open = [...names.keys()];
    this.distances = names.map(() => new Float32Array(names.length));
    for (const i of this.open)
      for (let j = 0; j < i; j++) this.distances[i][j] = this.distances[j][i] = distance(i, j);
  }

  /** `combine` gives a third cluster's distance to the pair, from those to its two parts. */
  join(a: number, b: number, branches: number[], combine: (toA: number, toB: number) => number): void {
    const { nodes, distances, open } = this;
    const children = [a, b].map((place, n) => ({ ...nodes[place], length: Number(branches[n].toFixed(6)) }));
    nodes[a] = { name: '', children };
    open.splice(open.indexOf(b), 1);
    for (const other of open) {
      if (other !== a)
        distances[a][other] = distances[other][a] = combine(distances[a][other], distances[b][other]);
    }
  }
}

/** Follows a chain of nearest neighbours until two are each other's, and joins those. That takes quadratic time. */
function joinNearest(clusters: Clusters, meanShare: number): void {
  const { distances, open } = clusters;
  const heights = open.map(() => 0);
  const combine = (toA: number, toB: number): number =>
    (meanShare * (toA + toB)) / 2 + (1 - meanShare) * Math.min(toA, toB);
  const chain: number[] = [];
  while (open.length > 1) {
    const [last, previous] = [chain.pop() ?? open[0], chain.at(-1)];
    // A tie goes to the previous one, so the chain cannot run in a circle.
    let nearest = previous ?? open.find((other) => other !== last)!;
    for (const other of open) {
      if (other !== last && distances[last][other] < distances[last][nearest]) nearest = other;
    }
    if (nearest !== previous) {
      chain.push(last, nearest);
      continue;
    }
    chain.pop();
    const height = distances[last][nearest] / 2;
    clusters.join(nearest, last, [height - heights[nearest], height - heights[last]], combine);
    heights[nearest] = height;
  }
}

/** Neighbour joining (Saitou and Nei 1987). The root halves the last branch. */
function joinNeighbours(clusters: Clusters): void {
  const { distances, open } = clusters;
  while (open.length > 1) {
    const remoteness = new Float64Array(distances.length);
    for (const i of open) {
      const row = distances[i];
      remoteness[i] = open.reduce((sum, j) => sum + row[j], 0) / Math.max(1, open.length - 2);
    }
    let [a, b, least] = [0, 0, Infinity];
    for (const i of open) {
      const row = distances[i];
      for (let n = 0; open[n] < i; n++) {
        const cost = row[open[n]] - remoteness[i] - remoteness[open[n]];
        if (cost < least) [a, b, least] = [open[n], i, cost];
      }
    }
    const apart = distances[a][b];
    const branch = (apart + remoteness[a] - remoteness[b]) / 2;
    clusters.join(a, b, [branch, apart - branch], (toA, toB) => (toA + toB - apart) / 2);
  }
}

export function treeOfDistances(names: readonly string[], distance: Measure, method: Clustering): NewickNode {
  const clusters = new Clusters(names, distance);
  if (method === 'neighborjoining') joinNeighbours(clusters);
  else joinNearest(clusters, MEAN_SHARE[method]);
  return clusters.nodes[clusters.open[0]];
}
