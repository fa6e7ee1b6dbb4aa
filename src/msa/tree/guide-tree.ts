import { DisjointSets, type Edge } from './spanning-tree.js';

/**
 * The order of merges. The leaves are the nodes from 0, and merge m makes node `leaves + m` of two earlier ones.
 * With fewer merges than would join all the leaves, it is a forest.
 */
export interface GuideTree {
  leaves: number;
  merges: (readonly [number, number])[];
}

/** Merges along the edges in their order, which is single linkage if the closest come first. */
export function treeOfEdges(leaves: number, edges: readonly Edge[]): GuideTree {
  const sets = new DisjointSets(leaves + edges.length);
  const merges = edges.map(({ from, to }, m) => {
    const children = [sets.rootOf(from), sets.rootOf(to)] as const;
    for (const child of children) sets.link(child, leaves + m);
    return children;
  });
  return { leaves, merges };
}

export function rootsOf({ leaves, merges }: GuideTree): number[] {
  const isChild = new Uint8Array(leaves + merges.length);
  for (const [first, second] of merges) isChild[first] = isChild[second] = 1;
  return Array.from(isChild.keys()).filter((node) => !isChild[node]);
}

/** The number of leaves under each node. */
export function sizesOf({ leaves, merges }: GuideTree): Int32Array {
  const sizes = new Int32Array(leaves + merges.length).fill(1);
  merges.forEach(([first, second], m) => (sizes[leaves + m] = sizes[first] + sizes[second]));
  return sizes;
}

/** A part of a tree, and the node of the whole that each of its leaves is. */
export interface Subtree extends GuideTree {
  tips: number[];
}

/** The part from `root` down to the first nodes that are tips. Its merges go depth first, so few results wait. */
export function subtreeOf(
  tree: GuideTree,
  root: number,
  isTip = (node: number) => node < tree.leaves,
): Subtree {
  const [tips, inner]: number[][] = [[], []];
  for (const stack = [root]; stack.length > 0;) {
    const node = stack.pop()!;
    if (isTip(node)) tips.push(node);
    else stack.push(...tree.merges[inner[inner.push(node) - 1] - tree.leaves]);
  }
  const numbers = new Map([...tips.reverse(), ...inner.reverse()].map((node, n) => [node, n]));
  const merges = inner.map((node) => {
    const [first, second] = tree.merges[node - tree.leaves];
    return [numbers.get(first)!, numbers.get(second)!] as const;
  });
  return { leaves: tips.length, merges, tips };
}
