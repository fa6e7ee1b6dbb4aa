// Costs to go in a three-way table.
import { FAR_TILE } from './family';
import { besideDouble, besideSingle } from './gap-states';
import { add, add3, ceilingAt, fromLane1, fromLane2, lanesOf, least, least3, sub } from './lanes';
import { ACROSS, BOTH, DOWN, SHARE_ROW, SHARE_TILE } from './share';
import {
  LAST_ROW,
  lastTile,
  LAYER_ROW,
  LAYER_TILE,
  ownTile,
  tileIn,
  tileInRow,
  X,
  XY,
  XYZ,
  XZ,
  Y,
  YZ,
  Z,
} from './slab';
import { RECORD_BLOCK, RECORD_ROW, Table } from './table';
import { summariseLayer } from './trimming';

/** Fills the layers from `to - 1` down to `from`. Layer `to` must be there, or past the end. */
export function fillBackward(table: Table, from: i32, to: i32, segmentMask: i32): void {
  for (let x = min(to - 1, table.x.length); x >= from; x--) {
    const slab = table.slabOf(x);
    const layer = table.costsToGo(x, segmentMask);
    const nextLayer = table.costsToGo(x + 1, segmentMask);
    for (let tileY = slab.yTo - 1; tileY >= slab.yFrom; tileY--)
      fillTileRow(table, x, tileY, layer, nextLayer);
    if (table.summary) summariseLayer(table, x, layer);
  }
}

function fillTileRow(table: Table, x: i32, tileY: i32, layer: usize, nextLayer: usize): void {
  const slab = table.slabOf(x);
  const map = slab.row(tileY);
  const zFrom = slab.zFrom;
  let tileZ = lastTile(map, slab.zTo - 1, zFrom);
  if (tileZ < zFrom) return;
  const mapBelow = slab.row(tileY + 1);
  const nextMap = table.slabOf(x + 1).row(tileY);
  const nextMapBelow = table.slabOf(x + 1).row(tileY + 1);
  const inLayer = table.inLayerRow(tileY);
  const inLayerBelow = table.inLayerRow(tileY + 1);
  const xzSlots = table.xz.plane.slots.from((x >> 2) * table.xz.plane.stride);
  const yzSlots = table.yz.plane.slots.from(tileY * table.yz.plane.stride);
  const xy =
    table.xy.tile(table.xy.plane.slots[(x >> 2) * table.xy.plane.stride + tileY]) + (x & 3) * SHARE_ROW;
  const opensY = table.y.scaledOpens.from(tileY * 4);
  const openX = v128.load32_splat(table.x.scaledOpens.address(x));
  const far = v128.load(FAR_TILE);
  const goalTile = x == table.x.length && tileY == table.y.tiles - 1 ? table.z.tiles - 1 : -1;
  const xzRows = table.xz.tiles + (x & 3) * SHARE_ROW;
  const yzLastRows = table.yz.tiles + 3 * SHARE_ROW;
  const opensZ = table.z.scaledOpens;

  // V8 hoists nothing out of a loop that tests first, and would work out every address afresh in each turn.
  do {
    const entry = map[tileZ];
    const xz = xzRows + <usize>xzSlots[tileZ] * SHARE_TILE;
    const openZ = lanesOf(opensZ, tileZ);
    const goalRow = tileZ == goalTile ? table.y.length & 3 : -1;
    let yz = yzLastRows + <usize>yzSlots[tileZ] * SHARE_TILE;
    let out = ownTile(layer, entry) + LAST_ROW;
    let here = inLayer + <usize>tileZ * LAYER_TILE + LAST_ROW;
    let right = tileInRow(inLayer, tileZ + 1, map[tileZ + 1]) + LAST_ROW;
    let next = tileIn(nextLayer, nextMap[tileZ]) + LAST_ROW;
    let nextRight = tileIn(nextLayer, nextMap[tileZ + 1]) + LAST_ROW;

    // What each move that advances y leads to, handed up from row to row.
    const below = tileInRow(inLayerBelow, tileZ, mapBelow[tileZ]);
    const belowRight = tileInRow(inLayerBelow, tileZ + 1, mapBelow[tileZ + 1]);
    const nextBelow = tileIn(nextLayer, nextMapBelow[tileZ]);
    const nextBelowRight = tileIn(nextLayer, nextMapBelow[tileZ + 1]);
    let afterY = v128.load(below, Y);
    let afterYZ = fromLane1(v128.load(below, YZ), v128.load(belowRight, YZ));
    let afterXY = v128.load(nextBelow, XY);
    let afterXYZ = fromLane1(v128.load(nextBelow, XYZ), v128.load(nextBelowRight, XYZ));

    let row = 3;
    do {
      const openY = v128.load32_splat(opensY.address(row));

      // The cost to go by each move: its edge in each of the three pairs, and what follows.
      const xWithoutY = v128.load32_splat(xy + row * 4, DOWN);
      const yWithoutX = v128.load32_splat(xy + row * 4, ACROSS);
      const xWithY = v128.load32_splat(xy + row * 4, BOTH);
      const xWithoutZ = v128.load(xz, DOWN);
      const zWithoutX = v128.load(xz, ACROSS);
      const xWithZ = v128.load(xz, BOTH);
      const yWithoutZ = v128.load(yz, DOWN);
      const zWithoutY = v128.load(yz, ACROSS);
      const yWithZ = v128.load(yz, BOTH);
      const afterXZ = fromLane1(v128.load(next, XZ), v128.load(nextRight, XZ));
      const byX = add3(xWithoutY, xWithoutZ, v128.load(next, X));
      const byY = add3(yWithoutX, yWithoutZ, afterY);
      const byXY = add(add3(xWithY, xWithoutZ, yWithoutZ), afterXY);
      const byXZ = add(add3(xWithoutY, xWithZ, zWithoutY), afterXZ);
      const byYZ = add(add3(yWithoutX, zWithoutX, yWithZ), afterYZ);
      const byXYZ = add(add3(xWithY, xWithZ, yWithZ), afterXYZ);
      const ceiling = row == goalRow ? ceilingAt(table.z.length & 3) : far;
      // Each row waits for the last one's moves along y, so they are taken in as late as can be.
      const leaving = least3(least3(ceiling, byX, byXY), byXYZ, byXZ);

      // A run of z moves stays in the row, so it is a running minimum: over two lanes, then four.
      const edgeZ = add(zWithoutX, zWithoutY);
      const openXY = add(openX, openY);
      const runStep = sub(edgeZ, openXY);
      const afterRun = least(least(leaving, sub(byXZ, openY)), least(byY, sub(byYZ, openX)));
      let byZ = add(edgeZ, fromLane1(afterRun, v128.load(right, Z)));
      byZ = least(byZ, add(runStep, fromLane1(byZ, far)));
      byZ = least(byZ, add(add(runStep, fromLane1(runStep, far)), fromLane2(byZ, far)));
      const best = least(least3(leaving, byY, byYZ), byZ);

      const toGoYZ = besideDouble(best, byYZ, byY, byZ, openX);
      afterY = besideSingle(best, byY, byXY, byYZ, openX, openZ);
      v128.store(here, afterY, Y);
      v128.store(here, toGoYZ, YZ);
      v128.store(here, least(afterRun, sub(byZ, openXY)), Z);
      v128.store(out, besideSingle(best, byX, byXY, byXZ, openY, openZ), X);
      v128.store(out, besideDouble(best, byXY, byX, byY, openZ), XY);
      v128.store(out, besideDouble(best, byXZ, byX, byZ, openY), XZ);
      v128.store(out, best, XYZ);
      if (table.record != 0) {
        const block = table.record + <usize>slab.blockNumber(entry) * RECORD_BLOCK;
        const record = block + ((x & 3) * 4 + row) * RECORD_ROW;
        v128.store(record, best, 0);
        v128.store(record, byX, 16);
        v128.store(record, byY, 32);
        v128.store(record, byXY, 48);
        v128.store(record, byZ, 64);
        v128.store(record, byXZ, 80);
        v128.store(record, byYZ, 96);
        v128.store(record, byXYZ, 112);
      }

      afterYZ = fromLane1(toGoYZ, v128.load(right, YZ));
      afterXY = v128.load(next, XY);
      afterXYZ = fromLane1(v128.load(next, XYZ), v128.load(nextRight, XYZ));
      yz -= SHARE_ROW;
      out -= LAYER_ROW;
      here -= LAYER_ROW;
      right -= LAYER_ROW;
      next -= LAYER_ROW;
      nextRight -= LAYER_ROW;
    } while (--row >= 0);
    tileZ = lastTile(map, tileZ - 1, zFrom);
  } while (tileZ >= zFrom);
}

/** Takes the triple's optimum from the first layer, once that is filled. */
export function readOptimum(table: Table): void {
  const slab = table.slab(0);
  const entry = slab.yFrom == 0 && slab.zFrom == 0 ? slab.row(0)[0] : 0;
  table.triple.optimum = load<i32>(tileIn(table.costsToGo(0, -1), entry), XYZ);
}
