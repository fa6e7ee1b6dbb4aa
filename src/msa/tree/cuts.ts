import { placeOfMost, type Edge } from './spanning-tree.js';

/** The size of each node's subtree within its piece. */
function countBelow(below: Int32Array, parents: Int32Array, isCut: Uint8Array): void {
  below.fill(1);
  for (let n = below.length - 1; n > 0; n--) if (!isCut[n]) below[parents[n]] += below[n];
}

/** Brings up to date the `smaller` piece that each edge would leave, and lists those for which it is new. */
function changedEdges(
  smaller: Int32Array,
  below: Int32Array,
  whole: Int32Array,
  parents: Int32Array,
  isCut: Uint8Array,
): number[] {
  const changed: number[] = [];
  whole[0] = below[0];
  for (let n = 1; n < below.length; n++) {
    whole[n] = isCut[n] ? below[n] : whole[parents[n]];
    const size = Math.min(below[n], whole[n] - below[n]);
    if (size !== smaller[n]) changed.push(n);
    smaller[n] = size;
  }
  return changed;
}

/** Cuts a spanning tree into ever smaller pieces. */
export class Cutter {
  /** The sequences as the tree hangs from the first, each after its parent. The other arrays go by place in this. */
  private readonly order = [0];
  private readonly parents: Int32Array;
  private readonly upward: Edge[];
  private readonly closeness: Float64Array;
  private readonly isCut: Uint8Array;

  constructor(edges: readonly Edge[]) {
    const size = edges.length + 1;
    this.parents = new Int32Array(size);
    this.upward = new Array<Edge>(size);
    this.closeness = new Float64Array(size);
    this.isCut = new Uint8Array(size);
    const incident = Array.from({ length: size }, (): Edge[] => []);
    for (const edge of edges) {
      incident[edge.from].push(edge);
      incident[edge.to].push(edge);
    }
    for (let parent = 0; parent < size; parent++) {
      const node = this.order[parent];
      for (const edge of incident[node]) {
        if (edge === this.upward[parent]) continue;
        const child = this.order.push(edge.from + edge.to - node) - 1;
        this.parents[child] = parent;
        this.upward[child] = edge;
        this.closeness[child] = edge.closeness;
      }
    }
  }

  /** The weight of each sequence in a profile: near copies count little beside the one that they hang from. */
  weights(): Float32Array {
    const weights = new Float32Array(this.order.length);
    this.order.forEach(
      (node, n) => (weights[node] = Math.max(0.1, Math.min(1, (1 - this.closeness[n]) / 0.6))),
    );
    return weights;
  }

  /** Makes up to `count` cuts, each at the edge of most importance, given the smaller piece that it would leave. */
  cut(count: number, importance: (closeness: number, smaller: number) => number): Edge[] {
    const { upward, parents, closeness, isCut } = this;
    const [below, whole, smaller] = [0, 1, 2].map(() => new Int32Array(parents.length));
    const values = new Float64Array(parents.length);
    const cuts: Edge[] = [];
    while (cuts.length < count) {
      countBelow(below, parents, isCut);
      for (const n of changedEdges(smaller, below, whole, parents, isCut))
        values[n] = isCut[n] ? 0 : importance(closeness[n], smaller[n]);
      const best = placeOfMost(values);
      if (best === 0) break;
      isCut[best] = 1;
      cuts.push(upward[best]);
    }
    return cuts;
  }
}
