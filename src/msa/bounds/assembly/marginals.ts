// Joins a layer's exits to the next layer's costs to go, giving each label's cheapest whole path.
import { FAR_TILE } from './family';
import { add, fromLane1, lanesOf, least, least3, leastLane, setLanes } from './lanes';
import { FLAGS, LAST_ROW, LAYER_ROW, tileIn, X, XY, XYZ, XZ } from './slab';
import { Table } from './table';

/** One vector per row of a tile, against a layer's four. */
export function throughCostsOf(table: Table, entry: i32): usize {
  return table.throughCosts + ((<usize>(entry & ~FLAGS)) >> 2);
}

export function gatherMarginals(table: Table, x: i32, tileY: i32, nextLayer: usize): void {
  const slab = table.slabOf(x);
  const map = slab.row(tileY);
  const layer = table.exitsOf(x);
  const nextMap = table.slabOf(x + 1).row(tileY);
  const nextMapBelow = table.slabOf(x + 1).row(tileY + 1);
  const zSide = table.zSide;
  // For each row, the least so far in each lane: matched to y, then unmatched.
  const alongY = table.rowMarginals;
  for (let vector = 0; vector < 8; vector++) setLanes(alongY, vector, v128.load(FAR_TILE));

  for (let tileZ = slab.zFrom; tileZ < slab.zTo; tileZ++) {
    const entry = map[tileZ];
    if (entry == 0) continue;
    const throughCosts = throughCostsOf(table, entry);
    let exits = tileIn(layer, entry) + LAST_ROW;
    let next = tileIn(nextLayer, nextMap[tileZ]) + LAST_ROW;
    let nextRight = tileIn(nextLayer, nextMap[tileZ + 1]) + LAST_ROW;
    let nextBelow = tileIn(nextLayer, nextMapBelow[tileZ]);
    let nextBelowRight = tileIn(nextLayer, nextMapBelow[tileZ + 1]);
    let matchedZ = lanesOf(zSide.matched, tileZ);
    let unmatchedZ = lanesOf(zSide.unmatched, tileZ);
    let row = 3;
    do {
      const afterXZ = fromLane1(v128.load(next, XZ), v128.load(nextRight, XZ));
      const afterXYZ = fromLane1(v128.load(nextBelow, XYZ), v128.load(nextBelowRight, XYZ));
      const byX = add(v128.load(exits, X), v128.load(next, X));
      const byXY = add(v128.load(exits, XY), v128.load(nextBelow, XY));
      const byXZ = add(v128.load(exits, XZ), afterXZ);
      const byXYZ = add(v128.load(exits, XYZ), afterXYZ);
      const withY = least(byXY, byXYZ);
      const withoutY = least(byX, byXZ);
      setLanes(alongY, row, least(lanesOf(alongY, row), withY));
      setLanes(alongY, row + 4, least(lanesOf(alongY, row + 4), withoutY));
      matchedZ = least3(byXZ, byXYZ, matchedZ);
      unmatchedZ = least3(byX, byXY, unmatchedZ);
      v128.store(throughCosts + row * 16, least(withY, withoutY));
      nextBelow = next;
      nextBelowRight = nextRight;
      exits -= LAYER_ROW;
      next -= LAYER_ROW;
      nextRight -= LAYER_ROW;
    } while (--row >= 0);
    setLanes(zSide.matched, tileZ, matchedZ);
    setLanes(zSide.unmatched, tileZ, unmatchedZ);
  }

  for (let row = 0; row < 4; row++) {
    const matched = leastLane(lanesOf(alongY, row));
    const unmatched = leastLane(lanesOf(alongY, row + 4));
    table.ySide.matched[tileY * 4 + row] = matched;
    table.ySide.unmatched[tileY * 4 + row] = unmatched;
    table.triple.optimum = min(table.triple.optimum, min(matched, unmatched));
  }
}
