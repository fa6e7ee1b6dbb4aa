// Guide trees for aligning under a score, from what that score or a first alignment tells of each pair.
import { Interrupted, type Meter } from '../../runtime/meter.js';
import type { Layout } from '../layout.js';
import type { LetterObjective, Objective, Similarity } from '../scoring/objective.js';
import { closenessTable } from './closeness.js';
import { agglomerate, FEW_SEQUENCES, kmerSimilarity } from './agglomerate.js';
import type { GuideTree } from './guide-tree.js';

/** Up to so many sequences, all pairs are compared. More are gathered round seeds, into clusters of at most so many. */
export const MAX_COMPARED = 600;
const [SEEDS, MAX_CLUSTER] = [32, 150];
/** A family of more sequences has no time for each, and is refined across splits with a hundredth of them or more. */
const MAX_SINGLY_REFINED = 3000;
const WORK_PER_LETTER = 7;

function unalignedSimilarity(objective: LetterObjective): Similarity {
  if (objective.lengths.length <= FEW_SEQUENCES) return kmerSimilarity(objective);
  const { alphabet, alphabetCodes, codes } = objective;
  const sequences = codes.map((letters) => letters.map((code) => alphabetCodes[code]));
  const table = closenessTable(alphabet, sequences);
  return (i) => (j) => table[i * sequences.length + j];
}

/** Gives nothing if the run is aborted. */
export async function guideTreeUnder(
  objective: Objective,
  layout: Layout | undefined,
  meter: Meter,
): Promise<GuideTree | undefined> {
  if (meter.aborted) return undefined;
  const { lengths } = objective;
  const similarity = objective.similarity(layout) ?? unalignedSimilarity(objective.asMatrix()!);
  const merges: GuideTree['merges'] = [];

  /** Adds the merges of these sequences, and gives their root. */
  async function join(members: readonly number[], most: number): Promise<number> {
    const count = members.length > most ? SEEDS : members.length;
    const seeds = Array.from({ length: count }, (_, s) => members[Math.floor((s * members.length) / count)]);
    const others = count < members.length ? members.filter((member) => !seeds.includes(member)) : [];
    const table = new Float64Array(count * count);
    const nearest = new Int32Array(others.length);
    const closest = new Float64Array(others.length).fill(-Infinity);
    for (const [s, seed] of seeds.entries()) {
      const to = similarity(seed);
      for (let t = 0; t < s; t++) table[s * count + t] = table[t * count + s] = to(seeds[t]);
      others.forEach((other, n) => {
        const value = to(other);
        // Ties are dealt out evenly, or copies would never be split.
        if (value > closest[n] || (value === closest[n] && s === n % count))
          [nearest[n], closest[n]] = [s, value];
      });
      await meter.spendOrStop((s + others.length) * lengths[seed] * WORK_PER_LETTER);
    }
    const nodes: number[] = [];
    for (const [s, seed] of seeds.entries()) {
      const near = others.filter((_, n) => nearest[n] === s);
      nodes.push(near.length > 0 ? await join([seed, ...near], MAX_CLUSTER) : seed);
    }
    for (const [a, b] of agglomerate(table, count).merges)
      nodes.push(lengths.length + merges.push([nodes[a], nodes[b]]) - 1);
    return nodes[nodes.length - 1];
  }

  try {
    await join([...lengths.keys()], MAX_COMPARED);
    return { leaves: lengths.length, merges };
  } catch (error) {
    if (error instanceof Interrupted) return undefined;
    throw error;
  }
}

/** One side of every edge of the tree, from the leaves up. */
export function splitsOf({ leaves, merges }: GuideTree): number[][] {
  const least = leaves > MAX_SINGLY_REFINED ? leaves / 100 : 0;
  const splits: number[][] = [];
  const visit = (node: number): number[] => {
    const members = node < leaves ? [node] : merges[node - leaves].flatMap(visit);
    splits.push(members);
    return members;
  };
  visit(leaves + merges.length - 1);
  // The root splits nothing, and its two children split the same way.
  return splits.slice(0, -2).filter(({ length }) => length >= least);
}
