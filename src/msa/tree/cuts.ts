import type { Edge } from './spanning-tree.js';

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
    const size = parents.length;
    const [below, whole] = [new Int32Array(size), new Int32Array(size)];
    const cuts: Edge[] = [];
    while (cuts.length < count) {
      below.fill(1);
      for (let n = size - 1; n > 0; n--) if (!isCut[n]) below[parents[n]] += below[n];
      let best = 0;
      whole[0] = below[0];
      for (let n = 1, most = 0; n < size; n++) {
        whole[n] = isCut[n] ? below[n] : whole[parents[n]];
        if (isCut[n]) continue;
        const value = importance(closeness[n], Math.min(below[n], whole[n] - below[n]));
        if (value <= most) continue;
        best = n;
        most = value;
      }
      if (best === 0) break;
      isCut[best] = 1;
      cuts.push(upward[best]);
    }
    return cuts;
  }
}
