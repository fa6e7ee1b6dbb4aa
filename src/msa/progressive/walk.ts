// Progressive alignment along a guide tree (Feng and Doolittle 1987), by any way of merging two parts.
import type { Meter } from '../../runtime/meter.js';
import { countingUpTo, renumbered, type Merge } from '../profile/merge.js';
import { rootsOf, type GuideTree } from '../tree/guide-tree.js';

/** A part made of several, and the column of it that each of their columns has become. */
export interface Joined<Part> {
  part: Part;
  columns: Int32Array[];
}

export interface Merger<Part> {
  /** It may use up the two parts. */
  unite(first: Part, second: Part): { merge: Merge; part: Part } | Promise<{ merge: Merge; part: Part }>;
  /** Joins at once the parts that a stop leaves, each made when it is needed. Without it, the merges go on. */
  afterStop?(parts: (() => Part)[]): Promise<Joined<Part>>;
}

const alone = <Part extends { width: number }>(part: Part): Joined<Part> => ({
  part,
  columns: [countingUpTo(part.width)],
});

/** Joins the leaves of a tree. */
export async function mergeUp<Part extends { width: number }>(
  { leaves, merges }: GuideTree,
  partOfLeaf: (leaf: number) => Part,
  merger: Merger<Part>,
  meter: Meter,
): Promise<Joined<Part>> {
  const waiting = new Map<number, Part>();
  const partOf = (node: number): Part => waiting.get(node) ?? partOfLeaf(node);
  // A row is moved only once, at the end, so that a merge costs its columns. Most keep the wider side as it is.
  const moves: (Int32Array | undefined)[] = new Array<undefined>(leaves);
  for (const [a, b] of merges) {
    if (meter.aborted && merger.afterStop) break;
    const [first, second] = [partOf(a), partOf(b)];
    waiting.delete(a);
    waiting.delete(b);
    const { merge, part } = await merger.unite(first, second);
    if (first.width < merge.width) moves[a] = merge.first;
    if (second.width < merge.width) moves[b] = merge.second;
    waiting.set(moves.push(undefined) - 1, part);
    if (meter.due) await meter.rest();
  }
  const done = merges.slice(0, moves.length - leaves);
  const roots = rootsOf({ leaves, merges: done });
  const left = roots.map((root) => () => partOf(root));
  if (left.length > 1) meter.wasHurried = true;
  const { part, columns } = left.length > 1 ? await merger.afterStop!(left) : alone(left[0]());
  roots.forEach((root, n) => (moves[root] = columns[n]));
  for (const children of done.reverse()) {
    const places = moves.pop()!;
    for (const child of children) moves[child] = moves[child] ? renumbered(moves[child], places) : places;
  }
  return { part, columns: moves as Int32Array[] };
}
