// The table of three sequences, under their shares of the pairs' points.
// A move is a column. Every move is charged its openings in full, and two neighbouring moves get one back for each
// pair with the same letter and gap in both. That rule is symmetric, so one recurrence serves both directions.
import { tooLarge } from './certificate.js';
import type { Member } from './family.js';
import type { Band } from './region.js';

/** Stands for a place that no alignment reaches. It is finite, and raising a value to it keeps a bound true. */
export const NEVER = -(2 ** 28);

/**
 * A move has a bit for each sequence that advances. After XYZ no gap is open, as after no move, so both have slot 0.
 * Enums compile to plain numbers, which makes the inner loop twice as fast as constants do.
 */
export enum Slot {
  XYZ,
  X,
  Y,
  XY,
  Z,
  XZ,
  YZ,
  Count,
}
export const SLOTS: number = Slot.Count;

/** A pair's three edges at each cell of its band: its first sequence advances alone, its second does, or both do. */
export enum Edge {
  First,
  Second,
  Both,
}

export interface Triple {
  members: Member[];
  scale: number;
  /** Those of the pairs xy, xz and yz. */
  bands: Band[];
  /** Has a row for each cell of the first band, which lies inside the rows of the other two. */
  region: Band;
}

/** One filling of a table, from one of its corners. */
export interface Pass {
  /** 1 gives each cell the most points from there to the end, and -1 those from the start up to there. */
  step: number;
  /** For each pair, the edges between each cell and its neighbours on the corner's side. */
  edges: Int32Array[];
  /** A cell has a value for each move that could lie on its far side. The first SLOTS stand for any missing cell. */
  values: Int32Array;
  /** Those of a cell in layer x start at `places[x] + SLOTS * cell`. */
  places: Float64Array;
  /** The part of each row of the region that is filled. */
  from: Int32Array;
  to: Int32Array;
  /** If given, it gets the row's points by each move on the corner's side, at `SLOTS * z` and that move's slot. */
  byMove?: Int32Array;
}

/** For 32-bit numbers whose difference has 32 bits. A comparison would be hard for the processor to predict. */
const max = (a: number, b: number): number => (a - ((b = (a - b) | 0) & (b >> 31))) | 0;

export function fillRow(
  { members, scale, bands, region }: Triple,
  pass: Pass,
  x: number,
  y: number,
  row: number,
): void {
  const { step, edges, values, places, from, to, byMove } = pass;
  // The rows that a move of x, of y and of both leads to.
  const rowX = bands[0].cell(x + step, y);
  const rowY = bands[0].cell(x, y + step);
  const rowXY = bands[0].cell(x + step, y + step);
  const fromX = rowX < 0 ? 0 : from[rowX];
  const fromY = rowY < 0 ? 0 : from[rowY];
  const fromXY = rowXY < 0 ? 0 : from[rowXY];
  const toX = rowX < 0 ? 0 : to[rowX];
  const toY = rowY < 0 ? 0 : to[rowY];
  const toXY = rowXY < 0 ? 0 : to[rowXY];
  const base = (places[x] + SLOTS * region.base(row)) | 0;
  const baseX = rowX < 0 ? 0 : (places[x + step] + SLOTS * region.base(rowX)) | 0;
  const baseY = rowY < 0 ? 0 : (places[x] + SLOTS * region.base(rowY)) | 0;
  const baseXY = rowXY < 0 ? 0 : (places[x + step] + SLOTS * region.base(rowXY)) | 0;

  const xNotY = edges[0][3 * row + Edge.First];
  const yNotX = edges[0][3 * row + Edge.Second];
  const xWithY = edges[0][3 * row + Edge.Both];
  const xz = edges[1];
  const yz = edges[2];
  const xzBase = bands[1].base(x);
  const yzBase = bands[2].base(y);
  const openX = scale * members[0].opens[x];
  const openY = scale * members[1].opens[y];
  const opensZ = members[2].opens;
  const isCorner = step > 0 ? x === members[0].length && y === members[1].length : x + y === 0;
  const corner = !isCorner ? -1 : step > 0 ? members[2].length : 0;

  let z = step > 0 ? to[row] : from[row] - 1;
  // What follows each move that advances z is handed on from cell to cell.
  let afterZ = NEVER;
  let afterXZ = values[(z >= fromX && z < toX ? baseX + Slot.Count * z : 0) + Slot.XZ];
  let afterYZ = values[(z >= fromY && z < toY ? baseY + Slot.Count * z : 0) + Slot.YZ];
  let afterXYZ = values[(z >= fromXY && z < toXY ? baseXY + Slot.Count * z : 0) + Slot.XYZ];
  for (let left = to[row] - from[row]; left > 0; left--) {
    z -= step;
    const nextX = z >= fromX && z < toX ? baseX + Slot.Count * z : 0;
    const nextY = z >= fromY && z < toY ? baseY + Slot.Count * z : 0;
    const nextXY = z >= fromXY && z < toXY ? baseXY + Slot.Count * z : 0;
    const inXZ = 3 * (xzBase + z);
    const inYZ = 3 * (yzBase + z);
    const openZ = scale * opensZ[z];
    const byX = (xNotY + xz[inXZ + Edge.First] + values[nextX + Slot.X]) | 0;
    const byY = (yNotX + yz[inYZ + Edge.First] + values[nextY + Slot.Y]) | 0;
    const byZ = (xz[inXZ + Edge.Second] + yz[inYZ + Edge.Second] + afterZ) | 0;
    const byXY = (xWithY + xz[inXZ + Edge.First] + yz[inYZ + Edge.First] + values[nextXY + Slot.XY]) | 0;
    const byXZ = (xNotY + xz[inXZ + Edge.Both] + yz[inYZ + Edge.Second] + afterXZ) | 0;
    const byYZ = (yNotX + xz[inXZ + Edge.Second] + yz[inYZ + Edge.Both] + afterYZ) | 0;
    const byXYZ = (xWithY + xz[inXZ + Edge.Both] + yz[inYZ + Edge.Both] + afterXYZ) | 0;
    if (byMove) {
      byMove[Slot.Count * z + Slot.XYZ] = byXYZ;
      byMove[Slot.Count * z + Slot.X] = byX;
      byMove[Slot.Count * z + Slot.Y] = byY;
      byMove[Slot.Count * z + Slot.Z] = byZ;
      byMove[Slot.Count * z + Slot.XY] = byXY;
      byMove[Slot.Count * z + Slot.XZ] = byXZ;
      byMove[Slot.Count * z + Slot.YZ] = byYZ;
    }
    const least = z === corner ? 0 : NEVER;
    const best = max(max(max(max(least, byX), max(byY, byXY)), max(max(byXZ, byYZ), byXYZ)), byZ);
    if (best > -NEVER) throw tooLarge('its shifted points');
    afterZ = max(max(best, (byYZ + openX) | 0), (max((byZ + openX) | 0, byXZ) + openY) | 0);
    afterXZ = values[nextX + Slot.XZ];
    afterYZ = values[nextY + Slot.YZ];
    afterXYZ = values[nextXY + Slot.XYZ];
    const here = base + Slot.Count * z;
    values[here + Slot.XYZ] = best;
    values[here + Slot.X] = max(max(best, (byXZ + openY) | 0), (max((byX + openY) | 0, byXY) + openZ) | 0);
    values[here + Slot.Y] = max(max(best, (byYZ + openX) | 0), (max((byY + openX) | 0, byXY) + openZ) | 0);
    values[here + Slot.Z] = afterZ;
    values[here + Slot.XY] = max(best, (max((byXY + openZ) | 0, max(byX, byY)) + openZ) | 0);
    values[here + Slot.XZ] = max(best, (max((byXZ + openY) | 0, max(byX, byZ)) + openY) | 0);
    values[here + Slot.YZ] = max(best, (max((byYZ + openX) | 0, max(byY, byZ)) + openX) | 0);
  }
}

/** Fills the whole region from the end, and returns the triple's optimum. */
export function fillBackward(
  triple: Triple,
  { edges, values, places }: Pick<Pass, 'edges' | 'values' | 'places'>,
  onLayer?: (x: number) => void,
): number {
  const { bands, region } = triple;
  const pass = { step: 1, edges, values, places, from: region.from, to: region.to };
  values.fill(NEVER, 0, SLOTS);
  for (let x = bands[0].from.length - 1; x >= 0; x--) {
    for (let y = bands[0].to[x] - 1; y >= bands[0].from[x]; y--) {
      const row = bands[0].cell(x, y);
      if (region.from[row] < region.to[row]) fillRow(triple, pass, x, y, row);
    }
    onLayer?.(x);
  }
  return region.cell(bands[0].cell(0, 0), 0) < 0 ? NEVER : values[places[0]];
}
