// Guide trees for aligning under a score, from what that score or a first alignment tells of each pair.
import type { Meter } from '../../runtime/meter.js';
import type { Layout } from '../layout.js';
import type { ColumnObjective } from '../scoring/column-scores.js';
import { MatrixObjective } from '../scoring/matrix-objective.js';
import type { SparseObjective } from '../scoring/sparse-objective.js';
import { ownersOf, sureness } from '../scoring/sparse-scores.js';
import { closenessTable } from './closeness.js';
import { agglomerate, FEW_SEQUENCES, kmerSimilarity } from './agglomerate.js';
import type { GuideTree } from './guide-tree.js';

/** Fixes one sequence, and then tells how close any other is to it. Only the order of values matters. */
type Similarity = (i: number) => (j: number) => number;

/** A tree whose leaves are clusters of sequences. */
export interface ClusterTree extends GuideTree {
  clusters: number[][];
}

/** Up to so many sequences, each is a cluster of its own. More are gathered round seeds. */
export const MAX_CLUSTERS = 600;
const SEEDS = 64;

/** The match points that two rows of a layout earn, per letter. */
function layoutSimilarity(objective: MatrixObjective, layout: Layout): Similarity {
  const { codes, points, lengths } = objective;
  const codeByColumn = new Int16Array(layout.width);
  return (i) => {
    codeByColumn.fill(-1);
    layout.columns[i].forEach((column, x) => (codeByColumn[column] = codes[i][x]));
    return (j) => {
      const [columns, others] = [layout.columns[j], codes[j]];
      let sum = 0;
      for (let y = 0; y < others.length; y++) {
        const code = codeByColumn[columns[y]];
        if (code >= 0) sum += points[code][others[y]];
      }
      return sum / Math.max(1, Math.min(lengths[i], lengths[j]));
    };
  };
}

function posteriorSimilarity({ matches, first }: SparseObjective): Similarity {
  const owners = ownersOf(first);
  return (i) => {
    const row = sureness(matches, first, owners, i);
    return (j) => row[j];
  };
}

function unalignedSimilarity(objective: MatrixObjective): Similarity {
  if (objective.lengths.length <= FEW_SEQUENCES) return kmerSimilarity(objective);
  const { alphabet, alphabetCodes, codes } = objective;
  const sequences = codes.map((letters) => letters.map((code) => alphabetCodes[code]));
  const table = closenessTable(alphabet, sequences);
  return (i) => (j) => table[i * sequences.length + j];
}

/** Gives nothing if the run is aborted. */
export async function clusterTree(
  objective: ColumnObjective,
  layout: Layout | undefined,
  meter: Meter,
): Promise<ClusterTree | undefined> {
  if (meter.aborted) return undefined;
  const { lengths } = objective;
  const similarity = !(objective instanceof MatrixObjective)
    ? posteriorSimilarity(objective)
    : layout
      ? layoutSimilarity(objective, layout)
      : unalignedSimilarity(objective);
  const count = layout && lengths.length > MAX_CLUSTERS ? SEEDS : lengths.length;
  const seeds = Array.from({ length: count }, (_, s) => Math.floor((s * lengths.length) / count));
  const isSeed = new Set(seeds);
  const others = lengths.map((_, i) => i).filter((i) => !isSeed.has(i));
  const table = new Float64Array(count * count);
  const [nearest, closest] = [new Int32Array(others.length), new Float64Array(others.length).fill(-Infinity)];
  for (const [s, seed] of seeds.entries()) {
    if (meter.aborted) return undefined;
    const to = similarity(seed);
    for (let t = 0; t < s; t++) table[s * count + t] = table[t * count + s] = to(seeds[t]);
    others.forEach((other, n) => {
      const value = to(other);
      if (value > closest[n]) [nearest[n], closest[n]] = [s, value];
    });
    await meter.spend((s + others.length) * lengths[seed]);
  }
  const clusters = seeds.map((seed) => [seed]);
  others.forEach((other, n) => clusters[nearest[n]].push(other));
  return { ...agglomerate(table, count), clusters };
}

/** One side of every edge of the tree, from the leaves up. */
export function splitsOf({ clusters, merges }: ClusterTree): number[][] {
  const splits: number[][] = [];
  const visit = (node: number): number[] => {
    const members = clusters[node] ?? merges[node - clusters.length].flatMap(visit);
    splits.push(members);
    return members;
  };
  visit(clusters.length + merges.length - 1);
  // The root splits nothing, and its two children split the same way.
  return splits.slice(0, -2);
}
