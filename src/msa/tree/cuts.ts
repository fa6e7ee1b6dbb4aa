import type { Edge } from './spanning-tree.js';

/** A spanning tree hung from sequence 0: every sequence after its parent, and each one's edge to that parent. */
function hang(
  size: number,
  edges: readonly Edge[],
): { order: number[]; upward: Edge[]; parents: Int32Array } {
  const incident = Array.from({ length: size }, (): Edge[] => []);
  for (const edge of edges) for (const end of [edge.from, edge.to]) incident[end].push(edge);
  const [order, upward, parents] = [[0], new Array<Edge>(size), new Int32Array(size)];
  for (const node of order) {
    for (const edge of incident[node]) {
      if (edge === upward[node]) continue;
      const child = edge.from + edge.to - node;
      [upward[child], parents[child]] = [edge, node];
      order.push(child);
    }
  }
  return { order, upward, parents };
}

/** Cuts a spanning tree into ever smaller pieces. */
export class Cutter {
  private readonly order: number[];
  private readonly upward: Edge[];
  private readonly parents: Int32Array;
  private readonly isCut: Uint8Array;

  constructor(edges: readonly Edge[]) {
    ({ order: this.order, upward: this.upward, parents: this.parents } = hang(edges.length + 1, edges));
    this.isCut = new Uint8Array(edges.length + 1);
  }

  /** The weight of each sequence in a profile: near copies count little beside the one that they hang from. */
  weights(): Float32Array {
    const weightOf = (edge?: Edge): number => Math.max(0.1, Math.min(1, (1 - (edge?.closeness ?? 0)) / 0.6));
    return Float32Array.from(this.order.keys(), (node) => weightOf(this.upward[node]));
  }

  /** Makes up to `count` cuts, each at the edge of most importance, given the smaller piece that it would leave. */
  cut(count: number, importance: (closeness: number, smaller: number) => number): Edge[] {
    const { order, upward, parents, isCut } = this;
    const [below, whole] = [new Int32Array(order.length), new Int32Array(order.length)];
    const cuts: Edge[] = [];
    while (cuts.length < count) {
      below.fill(1);
      for (let n = order.length - 1; n > 0; n--)
        if (!isCut[order[n]]) below[parents[order[n]]] += below[order[n]];
      let [best, most] = [0, 0];
      whole[0] = below[0];
      for (let n = 1; n < order.length; n++) {
        const node = order[n];
        whole[node] = isCut[node] ? below[node] : whole[parents[node]];
        if (isCut[node]) continue;
        const value = importance(upward[node].closeness, Math.min(below[node], whole[node] - below[node]));
        if (value > most) [best, most] = [node, value];
      }
      if (best === 0) break;
      isCut[best] = 1;
      cuts.push(upward[best]);
    }
    return cuts;
  }
}
