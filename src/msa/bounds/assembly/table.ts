// A triple laid out for one sweep: layers along x, rows along y, lanes along z.
import { family, Sequence } from './family';
import { allocate, create, List } from './memory';
import { orientShare, Share } from './share';
import { Side } from './side';
import { LAYER_TILE, PRESENT, Slab } from './slab';
import { Triple } from './triple';

/** A block of the search's table: per row of four cells, one vector per move. */
export const RECORD_ROW: usize = 8 * 16;
export const RECORD_BLOCK: usize = 16 * RECORD_ROW;

@unmanaged
export class Table {
  triple: Triple;
  /** Blocks with a greater excess are left out. */
  maxExcess: i32;
  /** Which of the triple's sequences each axis is. */
  xAxis: i32;
  yAxis: i32;
  zAxis: i32;
  x: Sequence;
  y: Sequence;
  z: Sequence;
  xy: Share;
  xz: Share;
  yz: Share;
  /** With an empty slab before the first and after the last. */
  slabs: usize;
  maps: usize;
  /** Boxes can be nearly empty, so this may pass what memory holds. */
  mapBytes: u64;
  layerBytes: usize;
  /** Every `spacing`-th layer of costs to go is kept. Those between are recomputed into `segment`. */
  spacing: i32;
  kept: usize;
  segment: usize;
  inLayerRows: usize;
  /** The search's table, or 0 in a sweep. */
  record: usize;
  /** Costs from the start up to and including each move out of the layer: for even x, then odd. */
  exits: usize;
  /** For each cell of the layer, its cheapest whole path that leaves the layer there. */
  throughCosts: usize;
  /** For each tile of the layer, four lanes of costs from the start plus costs to go, with no gap continued. */
  visitCosts: List<i32>;
  /** By block number: the least that a path which leaves a layer from the block adds to the bound. */
  excesses: List<i32>;
  rowMarginals: List<i32>;
  ySide: Side;
  zSide: Side;
  /** For trimming, or else 0: a bound on the costs to go in each tile of each layer. */
  summary: List<i32>;
  slope: i32;
  /** The rows of tiles that trimming marked in the last layer. */
  markedFrom: i32;
  markedTo: i32;

  @inline slab(index: i32): Slab {
    return changetype<Slab>(this.slabs + <usize>(index + 1) * offsetof<Slab>());
  }
  @inline slabOf(layer: i32): Slab {
    return this.slab(layer > this.x.length ? this.x.tiles : layer >> 2);
  }
  /** A pass that needs only the kept layers masks the others into two places, which stay in the cache. */
  costsToGo(layer: i32, segmentMask: i32): usize {
    if (this.spacing == 1) {
      const slab = this.slabOf(layer);
      return this.kept + <usize>(4 * slab.tilesBefore + (layer & 3) * slab.tileCount) * LAYER_TILE;
    }
    const step = layer % this.spacing;
    if (step == 0) return this.kept + <usize>(layer / this.spacing) * this.layerBytes;
    return this.segment + <usize>((step - 1) & segmentMask) * this.layerBytes;
  }
  @inline exitsOf(layer: i32): usize {
    return this.exits + <usize>(layer & 1) * this.layerBytes;
  }
  @inline inLayerRow(tileY: i32): usize {
    return this.inLayerRows + <usize>((tileY & 1) * this.z.tiles) * LAYER_TILE;
  }
}

export function createTable(triple: Triple, xAxis: i32, maxExcess: i32): Table {
  const table = create<Table>();
  table.triple = triple;
  table.maxExcess = maxExcess;
  table.xAxis = xAxis;
  table.yAxis = xAxis == 0 ? 1 : 0;
  table.zAxis = xAxis == 2 ? 1 : 2;
  table.x = triple.sequences[table.xAxis];
  table.y = triple.sequences[table.yAxis];
  table.z = triple.sequences[table.zAxis];
  table.xy = triple.shares[table.zAxis];
  table.xz = triple.shares[table.yAxis];
  table.yz = triple.shares[table.xAxis];
  table.slabs = allocate(table.x.tiles + 2, offsetof<Slab>());
  return table;
}

/** Finds each slab's box and tile count, and from them the memory that the table needs. */
export function measureTable(table: Table): void {
  for (let index = -1; index <= table.x.tiles; index++) {
    const slab = table.slab(index);
    slab.yFrom = table.y.tiles;
    slab.zFrom = table.z.tiles;
    slab.yTo = slab.zTo = slab.tileCount = 0;
  }
  for (let index = 0; index < table.triple.blockCount; index++) {
    const block = table.triple.block(index);
    if (block.excess > table.maxExcess) continue;
    const slab = table.slab(block.tiles[table.xAxis]);
    slab.yFrom = min<i32>(slab.yFrom, block.tiles[table.yAxis]);
    slab.zFrom = min<i32>(slab.zFrom, block.tiles[table.zAxis]);
    slab.yTo = max<i32>(slab.yTo, block.tiles[table.yAxis] + 1);
    slab.zTo = max<i32>(slab.zTo, block.tiles[table.zAxis] + 1);
    slab.tileCount++;
  }
  let tiles = 0;
  for (let index = -1; index <= table.x.tiles; index++) {
    const slab = table.slab(index);
    slab.tilesBefore = tiles;
    tiles += slab.tileCount;
    table.layerBytes = max(table.layerBytes, <usize>slab.tileCount * LAYER_TILE);
    placeMap(table, index);
  }
}

/** Leaves `origin` relative to the table's maps, which have no address yet. */
function placeMap(table: Table, index: i32): void {
  const before = table.slab(max(index - 1, -1));
  const slab = table.slab(index);
  const after = table.slab(min(index + 1, table.x.tiles));
  const yFrom = min(min(before.yFrom, slab.yFrom), after.yFrom) - 1;
  const zFrom = min(min(before.zFrom, slab.zFrom), after.zFrom) - 1;
  const rows = max(max(max(before.yTo, slab.yTo), after.yTo) + 1 - yFrom, 0);
  slab.stride = max(max(max(before.zTo, slab.zTo), after.zTo) + 1 - zFrom, 0);
  slab.origin = changetype<List<i32>>(<usize>table.mapBytes).from(-(yFrom * slab.stride + zFrom));
  table.mapBytes += <u64>(rows * slab.stride) * sizeof<i32>();
}

export function slabsOf(table: Table): Slab {
  return table.slab(0);
}

export function allocateLayers(table: Table, spacing: i32, segmentLayers: i32): void {
  table.spacing = spacing;
  table.maps = allocate(table.mapBytes, 1);
  table.kept =
    spacing == 1
      ? allocate(table.slab(table.x.tiles).tilesBefore, 4 * LAYER_TILE)
      : allocate((table.x.length + 1) / spacing + 1, table.layerBytes);
  table.segment = allocate(segmentLayers, table.layerBytes);
  table.inLayerRows = allocate(2 * table.z.tiles, LAYER_TILE);
}

export function allocateRecord(table: Table): usize {
  table.record = allocate(table.slab(table.x.tiles).tilesBefore, RECORD_BLOCK);
  return table.record;
}

/** Builds the maps, and turns the shares to lie as the table does. */
export function layOutTable(table: Table): void {
  memory.fill(table.maps, 0, <usize>table.mapBytes);
  for (let index = -1; index <= table.x.tiles; index++) {
    const slab = table.slab(index);
    slab.origin = changetype<List<i32>>(table.maps + slab.origin.address(0));
  }
  for (let index = 0; index < table.triple.blockCount; index++) {
    const block = table.triple.block(index);
    if (block.excess > table.maxExcess) continue;
    const moves = <i32>block.moves;
    const flags =
      ((moves >> table.xAxis) & 1) |
      (((moves >> table.yAxis) & 1) << 1) |
      (((moves >> table.zAxis) & 1) << 2);
    table.slab(block.tiles[table.xAxis]).row(block.tiles[table.yAxis])[block.tiles[table.zAxis]] =
      PRESENT | flags;
  }
  for (let index = 0; index < table.x.tiles; index++) numberTiles(table.slab(index));
  orientShare(table.xy, family.plane(table.x, table.y));
  orientShare(table.xz, family.plane(table.x, table.z));
  orientShare(table.yz, family.plane(table.y, table.z));
}

function numberTiles(slab: Slab): void {
  let offset = 0;
  for (let tileY = slab.yFrom; tileY < slab.yTo; tileY++) {
    const row = slab.row(tileY);
    for (let tileZ = slab.zFrom; tileZ < slab.zTo; tileZ++) {
      if (row[tileZ] == 0) continue;
      row[tileZ] |= offset;
      offset += <i32>LAYER_TILE;
    }
  }
}
