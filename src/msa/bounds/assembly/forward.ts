// Costs from the start in a three-way table: the mirror image of the backward kernel.
import { FAR_TILE } from './family';
import { besideDouble, besideSingle } from './gap-states';
import { add, add3, ceilingAt, fromLane2, fromLane3, lanesOf, least, least3, setLanes, sub } from './lanes';
import { ACROSS, BOTH, DOWN, SHARE_ROW, SHARE_TILE } from './share';
import {
  firstTile,
  LAST_ROW,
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
import { Table } from './table';

/** From the exits of layer x - 1 to those of layer x, for one row of tiles. */
export function advanceTileRow(table: Table, x: i32, tileY: i32, toGoLayer: usize): void {
  const slab = table.slabOf(x);
  const map = slab.row(tileY);
  const zTo = slab.zTo;
  let tileZ = firstTile(map, slab.zFrom, zTo);
  if (tileZ >= zTo) return;
  const mapAbove = slab.row(tileY - 1);
  const lastMap = table.slabOf(x - 1).row(tileY);
  const lastMapAbove = table.slabOf(x - 1).row(tileY - 1);
  const layer = table.exitsOf(x);
  const lastLayer = table.exitsOf(x - 1);
  const inLayer = table.inLayerRow(tileY);
  const inLayerAbove = table.inLayerRow(tileY - 1);
  const xzSlots = table.xz.plane.slots.from((x >> 2) * table.xz.plane.stride);
  const yzSlots = table.yz.plane.slots.from(tileY * table.yz.plane.stride);
  const xy =
    table.xy.tile(table.xy.plane.slots[(x >> 2) * table.xy.plane.stride + tileY]) + (x & 3) * SHARE_ROW;
  const opensY = table.y.scaledOpens.from(tileY * 4);
  const openX = v128.load32_splat(table.x.scaledOpens.address(x));
  const far = v128.load(FAR_TILE);
  const xzRows = table.xz.tiles + (x & 3) * SHARE_ROW;
  const yzTiles = table.yz.tiles;
  const opensZ = table.z.scaledOpens;
  const visitCosts = table.visitCosts;

  do {
    const entry = map[tileZ];
    const xz = xzRows + <usize>xzSlots[tileZ] * SHARE_TILE;
    const openZ = lanesOf(opensZ, tileZ);
    const startRow = (x | tileY | tileZ) == 0 ? 0 : -1;
    let yz = yzTiles + <usize>yzSlots[tileZ] * SHARE_TILE;
    let out = ownTile(layer, entry);
    let toGo = ownTile(toGoLayer, entry);
    let here = inLayer + <usize>tileZ * LAYER_TILE;
    let left = tileInRow(inLayer, tileZ - 1, map[tileZ - 1]);
    let last = tileIn(lastLayer, lastMap[tileZ]);
    let lastLeft = tileIn(lastLayer, lastMap[tileZ - 1]);

    // The cost of arriving by each move that advances y, handed down from row to row.
    const above = tileInRow(inLayerAbove, tileZ, mapAbove[tileZ]) + LAST_ROW;
    const aboveLeft = tileInRow(inLayerAbove, tileZ - 1, mapAbove[tileZ - 1]) + LAST_ROW;
    const lastAbove = tileIn(lastLayer, lastMapAbove[tileZ]) + LAST_ROW;
    const lastAboveLeft = tileIn(lastLayer, lastMapAbove[tileZ - 1]) + LAST_ROW;
    let byY = v128.load(above, Y);
    let byYZ = fromLane3(v128.load(aboveLeft, YZ), v128.load(above, YZ));
    let byXY = v128.load(lastAbove, XY);
    let byXYZ = fromLane3(v128.load(lastAboveLeft, XYZ), v128.load(lastAbove, XYZ));
    let cheapestVisit = far;

    let row = 0;
    do {
      const openY = v128.load32_splat(opensY.address(row));
      const byX = v128.load(last, X);
      const byXZ = fromLane3(v128.load(lastLeft, XZ), v128.load(last, XZ));
      const ceiling = row == startRow ? ceilingAt(0) : far;
      const entering = least3(least3(ceiling, byX, byXY), byXYZ, byXZ);

      // A run of z moves stays in the row, so it is a running minimum: over two lanes, then four.
      const zWithoutX = v128.load(xz, ACROSS);
      const zWithoutY = v128.load(yz, ACROSS);
      const edgeZ = add(zWithoutX, zWithoutY);
      const runStep = sub(edgeZ, add(openX, openY));
      const beforeRun = least(least(entering, sub(byXZ, openY)), least(byY, sub(byYZ, openX)));
      const fromLeft = v128.load(left, Z);
      let exitZ = least(add(beforeRun, edgeZ), add(runStep, fromLane3(fromLeft, far)));
      exitZ = least(exitZ, add(runStep, fromLane3(far, exitZ)));
      exitZ = least(exitZ, add(add(runStep, fromLane3(far, runStep)), fromLane2(far, exitZ)));
      const byZ = fromLane3(fromLeft, exitZ);
      const best = least(least3(entering, byY, byYZ), byZ);
      cheapestVisit = least(cheapestVisit, add(best, v128.load(toGo, XYZ)));

      // Each exit is the cost up to here and the move's edge in each of the three pairs.
      const xWithoutY = v128.load32_splat(xy + row * 4, DOWN);
      const yWithoutX = v128.load32_splat(xy + row * 4, ACROSS);
      const xWithY = v128.load32_splat(xy + row * 4, BOTH);
      const xWithoutZ = v128.load(xz, DOWN);
      const xWithZ = v128.load(xz, BOTH);
      const yWithoutZ = v128.load(yz, DOWN);
      const yWithZ = v128.load(yz, BOTH);
      v128.store(out, add3(xWithoutY, xWithoutZ, besideSingle(best, byX, byXY, byXZ, openY, openZ)), X);
      v128.store(out, add(add3(xWithY, xWithoutZ, yWithoutZ), besideDouble(best, byXY, byX, byY, openZ)), XY);
      v128.store(out, add(add3(xWithoutY, xWithZ, zWithoutY), besideDouble(best, byXZ, byX, byZ, openY)), XZ);
      v128.store(out, add(add3(xWithY, xWithZ, yWithZ), best), XYZ);
      const exitY = add3(yWithoutX, yWithoutZ, besideSingle(best, byY, byXY, byYZ, openX, openZ));
      const exitYZ = add(add3(yWithoutX, zWithoutX, yWithZ), besideDouble(best, byYZ, byY, byZ, openX));
      v128.store(here, exitY, Y);
      v128.store(here, exitZ, Z);
      v128.store(here, exitYZ, YZ);

      byY = exitY;
      byYZ = fromLane3(v128.load(left, YZ), exitYZ);
      byXY = v128.load(last, XY);
      byXYZ = fromLane3(v128.load(lastLeft, XYZ), v128.load(last, XYZ));
      yz += SHARE_ROW;
      out += LAYER_ROW;
      toGo += LAYER_ROW;
      here += LAYER_ROW;
      left += LAYER_ROW;
      last += LAYER_ROW;
      lastLeft += LAYER_ROW;
    } while (++row < 4);
    setLanes(visitCosts, entry >>> 8, cheapestVisit);
    tileZ = firstTile(map, tileZ + 1, zTo);
  } while (tileZ < zTo);
}
