// Drops the blocks that a triple's own excess rules out. It follows the few paths that fit in the gap, and so costs
// little where a sweep would pass over the whole table. The costs to go come from a summary of one backward pass.
import { advanceTileRow } from './forward';
import { add, FAR, least, leastLane, sub } from './lanes';
import { createList, List } from './memory';
import { LAYER_ROW, LAYER_TILE, ownTile, SEEN, SEEN_ADVANCING_X, XYZ } from './slab';
import { visitExcess } from './sweep';
import { Table } from './table';

/** Any `slope` is valid. The summary is closest with what a letter of y or z usually takes off the cost to go. */
export function allocateSummary(table: Table, slope: i32): void {
  table.summary = createList<i32>(<u64>4 * table.triple.blockCount);
  table.slope = slope;
}

function summaryOf(table: Table, x: i32): List<i32> {
  const slab = table.slabOf(x);
  return table.summary.from(4 * slab.tilesBefore + (x & 3) * slab.tileCount);
}

function descent(slope: i32, row: i32): v128 {
  return i32x4.mul(i32x4.splat(slope), add(i32x4(0, 1, 2, 3), i32x4.splat(row)));
}

/** Keeps one number for each tile: no cell's cost to go is less than that, less the cell's descent. */
export function summariseLayer(table: Table, x: i32, layer: usize): void {
  const summary = summaryOf(table, x);
  const firstRow = descent(table.slope, 0);
  const step = i32x4.splat(table.slope);
  for (let tile = table.slabOf(x).tileCount - 1; tile >= 0; tile--) {
    const rows = layer + <usize>tile * LAYER_TILE;
    let lowest = v128.load(rows, XYZ + 3 * LAYER_ROW);
    lowest = least(add(lowest, step), v128.load(rows, XYZ + 2 * LAYER_ROW));
    lowest = least(add(lowest, step), v128.load(rows, XYZ + LAYER_ROW));
    lowest = least(add(lowest, step), v128.load(rows, XYZ));
    summary[tile] = leastLane(add(lowest, firstRow));
  }
}

/**
 * Marks the tiles of layers [from, to) that a path within `gap` of the optimum may visit. Its next cell lies in the
 * same row of tiles or the one below, so the rows that follow no marked one are passed over.
 */
export function markVisits(table: Table, from: i32, to: i32, gap: i32): void {
  for (let x = from; x < min(to, table.x.length + 1); x++) {
    const lastFrom = table.markedFrom;
    const lastTo = table.markedTo;
    const slab = table.slabOf(x);
    table.markedFrom = slab.yTo;
    table.markedTo = 0;
    closeExits(table, x - 1, lastFrom - 1);
    for (let tileZ = slab.zFrom; tileZ < slab.zTo; tileZ++)
      closeTile(table.inLayerRow(lastFrom - 1) + <usize>tileZ * LAYER_TILE);
    for (let tileY = lastFrom; tileY < slab.yTo && tileY <= max(lastTo, table.markedTo); tileY++) {
      if (tileY >= lastTo) closeExits(table, x - 1, tileY);
      if (!markRow(table, x, tileY, gap)) continue;
      table.markedFrom = min(table.markedFrom, tileY);
      table.markedTo = tileY + 1;
    }
  }
}

/** Says whether it marked any tile. */
function markRow(table: Table, x: i32, tileY: i32, gap: i32): bool {
  const slab = table.slabOf(x);
  const map = slab.row(tileY);
  const summary = summaryOf(table, x);
  const toGo = table.segment;
  for (let tileZ = slab.zFrom; tileZ < slab.zTo; tileZ++) {
    if (map[tileZ] == 0) continue;
    const corner = i32x4.splat(summary[map[tileZ] >>> 8]);
    for (let row = 0; row < 4; row++)
      v128.store(ownTile(toGo, map[tileZ]) + row * LAYER_ROW, sub(corner, descent(table.slope, row)), XYZ);
  }
  advanceTileRow(table, x, tileY, toGo);
  let isMarked = false;
  for (let tileZ = slab.zFrom; tileZ < slab.zTo; tileZ++) {
    if (map[tileZ] == 0) continue;
    const excess = visitExcess(table, map[tileZ]);
    if (excess > gap) continue;
    const block = slab.blockNumber(map[tileZ]);
    table.excesses[block] = min(table.excesses[block], excess);
    map[tileZ] |= SEEN | SEEN_ADVANCING_X;
    isMarked = true;
  }
  return isMarked;
}

/** A row that was passed over holds the costs of an earlier layer. */
function closeExits(table: Table, x: i32, tileY: i32): void {
  const slab = table.slabOf(x);
  if (tileY < slab.yFrom || tileY >= slab.yTo) return;
  const map = slab.row(tileY);
  for (let tileZ = slab.zFrom; tileZ < slab.zTo; tileZ++)
    if (map[tileZ] != 0) closeTile(ownTile(table.exitsOf(x), map[tileZ]));
}

function closeTile(tile: usize): void {
  const far = i32x4.splat(FAR);
  for (let at = tile; at < tile + LAYER_TILE; at += 16) v128.store(at, far);
}
