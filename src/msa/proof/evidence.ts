// What the methods of a proof leave behind, so that someone else can check it.
import {
  blocksPerSnapshot,
  type Claim,
  type Cut,
  type Letter,
  type Shifts,
  type Tree,
} from '../../verify/certificate.js';
import type { Anchor } from '../bounds/banded/overlap.js';
import type { CutReader } from '../bounds/triangles/priced-cuts.js';
import type { Layout } from '../layout.js';

/** A node of branch and cut. */
interface Node {
  /** The best bound that it was priced at, and the cuts that gave it. */
  mostPoints: number;
  cuts: CutReader;
  branch?: { letters: Letter[]; children: Node[] };
}

const unpricedNode = (): Node => ({ mostPoints: Infinity, cuts: () => ({ branches: [], triangles: [] }) });

/** Follows branch and cut through its tree. */
export class BranchLog {
  private readonly root = unpricedNode();
  /** From the root to the node at hand. */
  private readonly path = [this.root];

  /** The node at hand has a better bound than before. */
  priced(mostPoints: number, cuts: CutReader): void {
    Object.assign(this.path.at(-1), { mostPoints, cuts });
  }

  /** Goes to the side that the cuts take of the branch at a depth. */
  enter(depth: number, cuts: CutReader): void {
    const { letters, holds } = cuts().branches[depth - 1];
    this.path.length = depth;
    const branch = (this.path[depth - 1].branch ??= { letters, children: [unpricedNode(), unpricedNode()] });
    this.path.push(branch.children[holds ? 0 : 1]);
  }

  /** The least part of the tree that shows that no alignment earns more than `points`, if any does. */
  treeFor(points: number, node = this.root, depth = 0): Tree | undefined {
    if (node.mostPoints <= points) {
      const { triangles, branches } = node.cuts();
      return {
        triangles,
        branchPrices: Array.from({ length: depth }, (_, above) => branches[above]?.price ?? 0),
      };
    }
    if (!node.branch) return undefined;
    const children = node.branch.children.map((child) => this.treeFor(points, child, depth + 1));
    return children.every((child) => child !== undefined) ? { ...node.branch, children } : undefined;
  }
}

export class Evidence {
  branches?: BranchLog;
  shifts?: Shifts;
  private cut?: Cut & { mostPoints: number };

  /** Notes that pair tables were used. Unless shifts follow, a check searches with none. */
  useTables(count: number): void {
    if (count < 3) return;
    const none = new Array<Uint8Array>(blocksPerSnapshot(count)).fill(new Uint8Array(0));
    this.shifts ??= { scale: 1, snapshots: [none] };
  }

  /** `layout` aligns the overlap alone, and has all the anchors. */
  useCut(anchors: readonly Anchor[], layout: Layout, pieces: Claim[], mostPoints: number): void {
    const starts = anchors[0].letters;
    const overlap = Array.from({ length: layout.width }, () => ({ penalty: 0, filled: starts.map(() => 0) }));
    layout.columns.forEach((row, i) => row.forEach((column) => (overlap[column].filled[i] = 1)));
    for (const { letters, penalty } of anchors)
      overlap[layout.columns[0][letters[0] - starts[0]]].penalty = penalty;
    this.cut = { starts, overlap, pieces, mostPoints };
  }

  /** The argument for a bound that the proof has reached. With nothing better, that is the sum of the pairs' optima. */
  claim(points: number): Claim {
    if (this.cut && this.cut.mostPoints <= points) return { points, ...this.cut };
    const tree = this.branches?.treeFor(points);
    if (!tree && this.shifts) return { points, ...this.shifts };
    return { points, tree: tree ?? { triangles: [], branchPrices: [] } };
  }
}
