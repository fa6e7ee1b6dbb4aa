// One table's part in a sweep. Between two layers, the tables' labels are averaged.
import { family } from './family';
import { advanceTileRow } from './forward';
import { add, add3, FAR, lanesOf, least, leastLane } from './lanes';
import { gatherMarginals, throughCostsIn } from './marginals';
import { allocate, createList } from './memory';
import { createSide } from './side';
import { fetchLayer, firstTile, LAYER_ROW, ownTile, SEEN, SEEN_ADVANCING_X, X, XY, XYZ, XZ } from './slab';
import { Table } from './table';

export function allocateSweep(table: Table): void {
  table.exits = allocate(2, table.layerBytes);
  table.throughCosts = allocate(1, table.layerBytes >> 2);
  table.visitCosts = createList<i32>(table.layerBytes >> 6);
  table.excesses = createList<i32>(table.triple.blockCount);
  table.excesses.fill(FAR, 0, table.triple.blockCount);
  table.rowMarginals = createList<i32>(32);
  table.ySide = createSide(table.triple, table.xy, table.y);
  table.zSide = createSide(table.triple, table.xz, table.z);
}

/**
 * Takes in the averaging of layer x - 1, whose gap is `gap`, then finds the min-marginals of layer x
 * and the triple's optimum. The last layer has no labels, so there only the optimum changes.
 */
export function advanceLayer(table: Table, x: i32, gap: i32): void {
  const last = table.slabOf(x - 1);
  for (let tileY = last.yFrom; tileY < last.yTo; tileY++) applyAveraging(table, x - 1, tileY, gap);
  const slab = table.slabOf(x);
  table.triple.optimum = FAR;
  const toGoLayer = table.costsToGo(x, -1);
  const nextLayer = table.costsToGo(x + 1, -1);
  fetchLayer(nextLayer, table.slabOf(x + 1));
  for (let tileY = slab.yFrom; tileY < slab.yTo; tileY++) {
    advanceTileRow(table, x, tileY, toGoLayer);
    if (x < table.x.length) gatherMarginals(table, x, tileY, nextLayer);
  }
  table.ySide.from = slab.yFrom;
  table.ySide.to = slab.yTo;
  table.zSide.from = slab.zFrom;
  table.zSide.to = slab.zTo;
  if (x < table.x.length) return;
  // Every path visits the goal, where no gap continues.
  for (let tile = 0; tile < slab.tileCount; tile++) {
    table.triple.optimum = min(table.triple.optimum, leastLane(lanesOf(table.visitCosts, tile)));
  }
  markLastVisits(table, gap);
}

/** A path through the tile costs at least this much more than the triple's optimum. */
export function visitExcess(table: Table, entry: i32): i32 {
  return leastLane(lanesOf(table.visitCosts, entry >>> 8)) - table.triple.optimum - family.greatestRefund;
}

/** Marks a tile that a better alignment may visit: it pays this triple's excess, which must fit in the gap. */
function withVisit(table: Table, entry: i32, gap: i32): i32 {
  return entry | select(SEEN, 0, visitExcess(table, entry) <= gap);
}

function markLastVisits(table: Table, gap: i32): void {
  const slab = table.slabOf(table.x.length);
  for (let tileY = slab.yFrom; tileY < slab.yTo; tileY++) {
    const map = slab.row(tileY);
    for (let tileZ = slab.zFrom; tileZ < slab.zTo; tileZ++) {
      if (map[tileZ] != 0) map[tileZ] = withVisit(table, map[tileZ], gap);
    }
  }
}

/**
 * Adds the shifts to the exits of a row of tiles, and marks those from which a better alignment may leave the layer.
 * Such an alignment pays this triple's excess and its two labels' excesses in other triples, all distinct,
 * and together they fit in the gap.
 */
function applyAveraging(table: Table, x: i32, tileY: i32, gap: i32): void {
  const slab = table.slabOf(x);
  const map = slab.row(tileY);
  const zTo = slab.zTo;
  let tileZ = firstTile(map, slab.zFrom, zTo);
  if (tileZ >= zTo) return;
  const layer = table.exitsOf(x);
  const throughLayer = table.throughCosts;
  const excesses = table.excesses.from(slab.tilesBefore);
  const optimum = table.triple.optimum;
  const matchedShifts = table.ySide.matchedShift.from(tileY * 4);
  const unmatchedShifts = table.ySide.unmatchedShift.from(tileY * 4);
  const elsewhere = table.ySide.elsewhere.from(tileY * 4);
  const zSide = table.zSide;
  do {
    const entry = map[tileZ];
    const matchedZ = lanesOf(zSide.matchedShift, tileZ);
    const unmatchedZ = lanesOf(zSide.unmatchedShift, tileZ);
    const throughCosts = throughCostsIn(throughLayer, entry);
    let exits = ownTile(layer, entry);
    let cheapest = i32x4.splat(i32.MAX_VALUE);
    let row = 0;
    do {
      const matchedY = v128.load32_splat(matchedShifts.address(row));
      const unmatchedY = v128.load32_splat(unmatchedShifts.address(row));
      v128.store(exits, add3(v128.load(exits, X), unmatchedY, unmatchedZ), X);
      v128.store(exits, add3(v128.load(exits, XY), matchedY, unmatchedZ), XY);
      v128.store(exits, add3(v128.load(exits, XZ), unmatchedY, matchedZ), XZ);
      v128.store(exits, add3(v128.load(exits, XYZ), matchedY, matchedZ), XYZ);
      const elsewhereY = v128.load32_splat(elsewhere.address(row));
      cheapest = least(cheapest, add(v128.load(throughCosts + row * 16), elsewhereY));
      exits += LAYER_ROW;
    } while (++row < 4);
    const excess = leastLane(add(cheapest, lanesOf(zSide.elsewhere, tileZ))) - optimum;
    excesses[entry >>> 8] = min(excesses[entry >>> 8], excess);
    map[tileZ] = withVisit(table, entry, gap) | select(SEEN_ADVANCING_X, 0, excess <= gap);
    tileZ = firstTile(map, tileZ + 1, zTo);
  } while (tileZ < zTo);
}
