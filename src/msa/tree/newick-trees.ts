// Guide trees as users give and get them. Ours are over the distinct sequences, and theirs over the records.
import { InputError } from '../../errors.js';
import { formatNewick, parseNewick, type NewickNode } from '../../formats/newick.js';
import { distinctNames, type Sequence } from '../../sequence.js';
import type { Distinct } from '../records/family.js';
import { treeOfEdges, type GuideTree } from './guide-tree.js';
import type { Edge } from './spanning-tree.js';

/** The single-linkage tree. Two leaves are as far apart as 1 less the closeness at which they are joined. */
export function newickOfEdges(
  edges: readonly Edge[],
  records: readonly Sequence[],
  { sequences, indices }: Distinct,
): string {
  const nodes = new Array<NewickNode>(sequences.length);
  distinctNames(records).forEach((name, i) => {
    const [leaf, copy] = [{ name, length: 0, children: [] }, nodes[indices[i]]];
    nodes[indices[i]] = copy ? { name: '', length: 0, children: [copy, leaf] } : leaf;
  });
  const heights = nodes.map(() => 0);
  treeOfEdges(sequences.length, edges).merges.forEach((children, m) => {
    const height = Math.round(5e4 * Math.max(0, 1 - edges[m].closeness));
    for (const child of children) nodes[child].length = (height - heights[child]) / 1e5;
    nodes.push({ name: '', children: children.map((child) => nodes[child]) });
    heights.push(height);
  });
  return formatNewick({ ...nodes[nodes.length - 1], length: undefined });
}

/** Finds records by name. Newick writes a space as an underscore, and a header that two records share stands twice. */
function recordFinder(records: readonly Sequence[]): {
  take(name: string): number;
  left(): number | undefined;
} {
  const keyOf = (name: string): string => name.replaceAll(' ', '_');
  const unused = new Map<string, number[]>();
  distinctNames(records).forEach(
    (name, i) => unused.get(keyOf(name))?.push(i) ?? unused.set(keyOf(name), [i]),
  );
  return {
    take(name) {
      const found = unused.get(keyOf(name));
      if (!found) throw new InputError(`the tree's leaf "${name}" is not among the sequences`);
      if (found.length === 0) throw new InputError(`the tree has "${name}" more than once`);
      return found.shift()!;
    },
    left: () => [...unused.values()].find(({ length }) => length > 0)?.[0],
  };
}

/** A node's children merge from the left. Of identical sequences the first leaf counts. */
export function treeOfNewick(
  text: string,
  records: readonly Sequence[],
  { sequences, indices }: Distinct,
): GuideTree {
  const tree: GuideTree = { leaves: sequences.length, merges: [] };
  const finder = recordFinder(records);
  const topDown: NewickNode[] = [];
  for (const pending = [parseNewick(text)]; pending.length > 0;) {
    topDown.push(pending.pop()!);
    for (const child of topDown[topDown.length - 1].children) pending.push(child);
  }
  const placed = new Set<number>();
  const numbers = new Map<NewickNode, number>();
  for (const node of topDown.reverse()) {
    const parts = node.children.flatMap((child) => numbers.get(child) ?? []);
    if (node.children.length === 0) {
      const leaf = indices[finder.take(node.name)];
      if (!placed.has(leaf)) parts.push(leaf);
      placed.add(leaf);
    }
    if (parts.length > 0)
      numbers.set(
        node,
        parts.reduce((first, second) => tree.leaves + tree.merges.push([first, second]) - 1),
      );
  }
  const missing = finder.left();
  if (missing !== undefined) throw new InputError(`"${records[missing].name}" is not in the tree`);
  return tree;
}
