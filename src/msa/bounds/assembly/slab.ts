import { FAR_TILE } from './family';
import { List } from './memory';

/** A tile of a layer: four rows, each with one vector per move that advances x. */
export const X: usize = 0;
export const XY: usize = 16;
export const XZ: usize = 32;
export const XYZ: usize = 48;
export const LAYER_ROW: usize = 64;
export const LAST_ROW: usize = 3 * LAYER_ROW;
export const LAYER_TILE: usize = 4 * LAYER_ROW;

/** A tile of the moves that stay in their layer. */
export const Y: usize = 0;
export const Z: usize = 16;
export const YZ: usize = 32;

/** An entry of a slab's map is 0, or the tile's offset in a layer with these bits below it. */
export const MAY_ADVANCE_X: i32 = 1;
export const MAY_ADVANCE_Y: i32 = 2;
export const MAY_ADVANCE_Z: i32 = 4;
export const SEEN_ADVANCING_X: i32 = 8;
export const SEEN: i32 = 16;
export const PRESENT: i32 = 32;
export const FLAGS: i32 = 255;

/** Four layers of a table, which hold the same tiles. The search reads these fields, in this order. */
@unmanaged
export class Slab {
  /** The box around the tiles. The map reaches one tile past it, and past the boxes of both neighbours. */
  yFrom: i32;
  yTo: i32;
  zFrom: i32;
  zTo: i32;
  /** Where the entry of tile (0, 0) would be. */
  origin: List<i32>;
  stride: i32;
  /** Tiles in the slabs before this one. */
  tilesBefore: i32;
  tileCount: i32;

  @inline row(tileY: i32): List<i32> {
    return this.origin.from(tileY * this.stride);
  }
  /** Counts through the whole table. */
  @inline blockNumber(entry: i32): i32 {
    return this.tilesBefore + (entry >>> 8);
  }
}

/** The first tile of a row that is there, going up from `tileZ`, or else `zTo`. */
export function firstTile(map: List<i32>, tileZ: i32, zTo: i32): i32 {
  while (tileZ < zTo && map[tileZ] == 0) tileZ++;
  return tileZ;
}

/** Likewise going down, or else less than `zFrom`. */
export function lastTile(map: List<i32>, tileZ: i32, zFrom: i32): i32 {
  while (tileZ >= zFrom && map[tileZ] == 0) tileZ--;
  return tileZ;
}

/** Brings a layer into the cache. A loop this tight has many lines on their way at once, where a kernel waits for each. */
export function fetchLayer(layer: usize, slab: Slab): void {
  const end = layer + <usize>slab.tileCount * LAYER_TILE;
  for (let tile = layer; tile < end; tile += LAYER_TILE) {
    load<i32>(tile);
    load<i32>(tile, LAYER_ROW);
    load<i32>(tile, 2 * LAYER_ROW);
    load<i32>(tile, LAST_ROW);
  }
}

/** For a tile that is there. */
export function ownTile(layer: usize, entry: i32): usize {
  return layer + <usize>(entry & ~FLAGS);
}

export function tileIn(layer: usize, entry: i32): usize {
  return select<usize>(ownTile(layer, entry), FAR_TILE, entry != 0);
}

/** In-layer moves are kept for two rows of tiles only, each tile at its place along z. */
export function tileInRow(row: usize, tileZ: i32, entry: i32): usize {
  return select<usize>(row + <usize>tileZ * LAYER_TILE, FAR_TILE, entry != 0);
}
