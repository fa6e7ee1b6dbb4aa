import { leavesOf, parseNewick } from '../../formats/newick.js';

/** In a tree, an underscore may stand for a space. */
const keyOf = (name: string): string => name.replaceAll(' ', '_');

/** The indices of the names in the order of a tree's leaves, which puts close relatives together. */
export function treeOrder(names: readonly string[], tree: string): number[] {
  const leaves = leavesOf(parseNewick(tree));
  const rankOfLeaf = new Map(leaves.map(({ name }, rank) => [keyOf(name), rank]));
  const ranks = names.map((name) => rankOfLeaf.get(keyOf(name)) ?? leaves.length);
  return [...names.keys()].sort((i, j) => ranks[i] - ranks[j]);
}
