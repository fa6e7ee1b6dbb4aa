// Each pair lies in k - 2 triples, and each of these has a share: the pair's points times the scale, plus shifts.
// The last share takes back what the others were given, so in all an alignment earns the same whatever the shifts are.
import { damaged, Reader, type Snapshot, tooLarge } from './certificate.js';
import type { Family } from './family.js';
import type { Band } from './region.js';
import { Edge, NEVER } from './triple.js';

const MAX_SHIFT = 2 ** 24;
const MAX_EDGE = 2 ** 26;

export class Pair {
  /** 1 for each edge that no alignment of interest takes, by the cell that it leaves. */
  private readonly dead: Uint8Array;
  /** For each edge that enters a cell, its place among those that leave one, or -1. */
  private readonly sources: Int32Array;
  private readonly unshifted: Int32Array;
  private readonly columns: number;

  constructor(
    family: Family,
    [i, j]: readonly number[],
    readonly band: Band,
    scale: number,
    /** The pair's own blocks of each snapshot. */
    private readonly snapshots: readonly Snapshot[],
  ) {
    const [first, second] = [family.members[i], family.members[j]];
    this.columns = second.length + 1;
    this.dead = new Uint8Array(3 * band.size);
    this.sources = new Int32Array(3 * band.size);
    this.unshifted = new Int32Array(3 * band.size);
    for (let x = 0, at = 0; x <= first.length; x++) {
      const matches = family.matchesOf(first.symbols[Math.min(x, first.length - 1)]);
      for (let y = band.from[x]; y < band.to[x]; y++, at += 3) {
        this.unshifted[at + Edge.First] = -scale * (second.opens[y] + second.extensions[y]);
        this.unshifted[at + Edge.Second] = -scale * (first.opens[x] + first.extensions[x]);
        this.unshifted[at + Edge.Both] = y < second.length ? scale * matches[second.symbols[y]] : 0;
        this.sources[at + Edge.First] = this.edgeAt(x - 1, y, Edge.First);
        this.sources[at + Edge.Second] = this.edgeAt(x, y - 1, Edge.Second);
        this.sources[at + Edge.Both] = this.edgeAt(x - 1, y - 1, Edge.Both);
      }
    }
  }

  /** The edges that leave each cell, in the triple with the n-th of the other sequences. */
  share(snapshot: number, n: number): Int32Array {
    const [edges, blocks] = [this.unshifted.slice(), this.snapshots[snapshot]];
    if (n < blocks.length) this.addShifts(edges, blocks[n], 1);
    else for (const block of blocks) this.addShifts(edges, block, -1);
    for (let at = 0; at < edges.length; at++) {
      if (Math.abs(edges[at]) > MAX_EDGE) throw tooLarge('its shifts');
      if (this.dead[at]) edges[at] = NEVER;
    }
    return edges;
  }

  /** The same edges, by the cell that they enter. */
  entering(leaving: Int32Array): Int32Array {
    return this.sources.map((source) => (source < 0 ? NEVER : leaving[source]));
  }

  ruleOut(entering: number): void {
    if (this.sources[entering] >= 0) this.dead[this.sources[entering]] = 1;
  }

  private edgeAt(x: number, y: number, edge: Edge): number {
    const cell = this.band.cell(x, y);
    return cell < 0 ? -1 : 3 * cell + edge;
  }

  /** The shifts run along y, then through the three edges, then along x. A 0 comes with how many edges it skips. */
  private addShifts(edges: Int32Array, shifts: Uint8Array, sign: number): void {
    const { band, columns } = this;
    const reader = new Reader(shifts);
    for (let x = 0, edge = 0, y = 0; reader.left > 0;) {
      if (x >= band.from.length) throw damaged('shifts run past their pair');
      const shift = reader.number(-MAX_SHIFT, MAX_SHIFT);
      const cell = band.cell(x, y);
      if (cell >= 0) edges[3 * cell + edge] += sign * shift;
      y += shift === 0 ? reader.number(1, 2 ** 29) : 1;
      if (y < columns) continue;
      edge += Math.floor(y / columns);
      [x, edge, y] = [x + Math.floor(edge / 3), edge % 3, y % columns];
    }
  }
}
