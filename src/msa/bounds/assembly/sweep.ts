// One table's part in a sweep. Between two layers, the tables' labels are averaged.
import { family } from './family';
import { advanceTileRow } from './forward';
import { add3, FAR, lanesOf, least, leastLane } from './lanes';
import { gatherMarginals, throughCostsOf } from './marginals';
import { allocate, createList } from './memory';
import { createSide } from './side';
import { LAYER_ROW, SEEN, SEEN_ADVANCING_X, tileIn, X, XY, XYZ, XZ } from './slab';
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
  if (x > 0) {
    markVisits(table, x - 1, gap);
    applyAveraging(table, x - 1, gap);
  }
  const slab = table.slabOf(x);
  table.triple.optimum = FAR;
  for (let tileY = slab.yFrom; tileY < slab.yTo; tileY++) {
    advanceTileRow(table, x, tileY);
    if (x < table.x.length) gatherMarginals(table, x, tileY, table.costsToGo(x + 1, -1));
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
  markVisits(table, x, gap);
}

/** Marks the tiles that a better alignment may visit: it pays this triple's excess, which must fit in the gap. */
function markVisits(table: Table, x: i32, gap: i32): void {
  const slab = table.slabOf(x);
  for (let tileY = slab.yFrom; tileY < slab.yTo; tileY++) {
    const map = slab.row(tileY);
    for (let tileZ = slab.zFrom; tileZ < slab.zTo; tileZ++) {
      const entry = map[tileZ];
      if (entry == 0) continue;
      const excess = leastLane(lanesOf(table.visitCosts, entry >>> 8)) - table.triple.optimum;
      if (excess - family.greatestRefund <= gap) map[tileZ] = entry | SEEN;
    }
  }
}

/**
 * Adds the shifts to the layer's exits, and marks the tiles from which a better alignment may leave it.
 * Such an alignment pays this triple's excess and its two labels' excesses in other triples, all distinct,
 * and together they fit in the gap.
 */
function applyAveraging(table: Table, x: i32, gap: i32): void {
  const slab = table.slabOf(x);
  const layer = table.exitsOf(x);
  const ySide = table.ySide;
  const zSide = table.zSide;
  for (let tileY = slab.yFrom; tileY < slab.yTo; tileY++) {
    const map = slab.row(tileY);
    const matchedShifts = ySide.matchedShift.from(tileY * 4);
    const unmatchedShifts = ySide.unmatchedShift.from(tileY * 4);
    const elsewhere = ySide.elsewhere.from(tileY * 4);
    for (let tileZ = slab.zFrom; tileZ < slab.zTo; tileZ++) {
      const entry = map[tileZ];
      if (entry == 0) continue;
      const matchedZ = lanesOf(zSide.matchedShift, tileZ);
      const unmatchedZ = lanesOf(zSide.unmatchedShift, tileZ);
      const elsewhereZ = lanesOf(zSide.elsewhere, tileZ);
      const throughCosts = throughCostsOf(table, entry);
      let exits = tileIn(layer, entry);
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
        cheapest = least(cheapest, add3(v128.load(throughCosts + row * 16), elsewhereY, elsewhereZ));
        exits += LAYER_ROW;
      } while (++row < 4);
      const excess = leastLane(cheapest) - table.triple.optimum;
      const block = slab.blockNumber(entry);
      table.excesses[block] = min(table.excesses[block], excess);
      if (excess <= gap) map[tileZ] = entry | SEEN_ADVANCING_X;
    }
  }
}
