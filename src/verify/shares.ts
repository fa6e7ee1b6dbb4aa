// Each pair lies in k - 2 triples, and each of these has a share: the pair's points times the scale, plus shifts.
// The last share takes back what the others were given, so in all an alignment earns the same whatever the shifts are.
import { damaged, Reader, tooLarge } from './certificate.js';
import type { Family } from './family.js';
import type { Band } from './region.js';
import { Edge, NEVER } from './triple.js';

const MAX_SHIFT = 2 ** 24;
const MAX_EDGE = 2 ** 26;

export class Pair {
  /** 1 for each cell of the band that no alignment of interest visits. */
  readonly dead: Uint8Array;
  private readonly unshifted: Int32Array;
  private readonly columns: number;

  constructor(
    family: Family,
    [i, j]: readonly number[],
    readonly band: Band,
    scale: number,
    private readonly shifts: readonly Uint8Array[],
  ) {
    const [first, second] = [family.members[i], family.members[j]];
    this.columns = second.length + 1;
    this.dead = new Uint8Array(band.size);
    this.unshifted = new Int32Array(3 * band.size);
    for (let x = 0, at = 0; x <= first.length; x++) {
      const matches = family.matchesOf(first.symbols[Math.min(x, first.length - 1)]);
      for (let y = band.from[x]; y < band.to[x]; y++, at += 3) {
        this.unshifted[at + Edge.First] = -scale * (second.opens[y] + second.extensions[y]);
        this.unshifted[at + Edge.Second] = -scale * (first.opens[x] + first.extensions[x]);
        this.unshifted[at + Edge.Both] = y < second.length ? scale * matches[second.symbols[y]] : 0;
      }
    }
  }

  /** The edges that leave each cell, in the triple with the n-th of the other sequences. */
  share(n: number): Int32Array {
    const edges = this.unshifted.slice();
    if (n < this.shifts.length) this.addShifts(edges, this.shifts[n], 1);
    else for (const shifts of this.shifts) this.addShifts(edges, shifts, -1);
    for (let at = 0; at < edges.length; at++)
      if (Math.abs(edges[at]) > MAX_EDGE) throw tooLarge('its shifts');
    for (let cell = 0; cell < this.dead.length; cell++)
      if (this.dead[cell]) edges[3 * cell] = edges[3 * cell + 1] = edges[3 * cell + 2] = NEVER;
    return edges;
  }

  /** The same edges, by the cell that they enter. */
  entering(leaving: Int32Array): Int32Array {
    const { band } = this;
    const edges = new Int32Array(leaving.length).fill(NEVER);
    for (let x = 0, at = 0; x < band.from.length; x++) {
      for (let y = band.from[x]; y < band.to[x]; y++, at += 3) {
        const [above, diagonal] = [band.cell(x - 1, y), band.cell(x - 1, y - 1)];
        if (above >= 0) edges[at + Edge.First] = leaving[3 * above + Edge.First];
        if (y > band.from[x]) edges[at + Edge.Second] = leaving[at - 3 + Edge.Second];
        if (diagonal >= 0) edges[at + Edge.Both] = leaving[3 * diagonal + Edge.Both];
      }
    }
    return edges;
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
