// Joins a layer's exits to the next layer's costs to go, giving each label's cheapest whole path.
import { add, FAR, fromLane1, lanesOf, least, leastLane, setLanes } from './lanes';
import { FLAGS, LAYER_ROW, tileIn, X, XY, XYZ, XZ } from './slab';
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
  const matchedZ = table.zSide.matched;
  const unmatchedZ = table.zSide.unmatched;
  for (let row = 0; row < 4; row++) {
    const y = tileY * 4 + row;
    const nextMapBelow = table.slabOf(x + 1).row((y + 1) >> 2);
    const offset = <usize>row * LAYER_ROW;
    const offsetBelow = <usize>((row + 1) & 3) * LAYER_ROW;
    let matchedY = i32x4.splat(FAR);
    let unmatchedY = matchedY;
    for (let tileZ = slab.zFrom; tileZ < slab.zTo; tileZ++) {
      const entry = map[tileZ];
      if (entry == 0) continue;
      const exits = tileIn(layer, entry) + offset;
      const next = tileIn(nextLayer, nextMap[tileZ]) + offset;
      const nextRight = tileIn(nextLayer, nextMap[tileZ + 1]) + offset;
      const nextBelow = tileIn(nextLayer, nextMapBelow[tileZ]) + offsetBelow;
      const nextBelowRight = tileIn(nextLayer, nextMapBelow[tileZ + 1]) + offsetBelow;
      const byX = add(v128.load(exits, X), v128.load(next, X));
      const byXY = add(v128.load(exits, XY), v128.load(nextBelow, XY));
      const byXZ = add(v128.load(exits, XZ), fromLane1(v128.load(next, XZ), v128.load(nextRight, XZ)));
      const byXYZ = add(
        v128.load(exits, XYZ),
        fromLane1(v128.load(nextBelow, XYZ), v128.load(nextBelowRight, XYZ)),
      );
      const withY = least(byXY, byXYZ);
      const withoutY = least(byX, byXZ);
      matchedY = least(matchedY, withY);
      unmatchedY = least(unmatchedY, withoutY);
      setLanes(matchedZ, tileZ, least(lanesOf(matchedZ, tileZ), least(byXZ, byXYZ)));
      setLanes(unmatchedZ, tileZ, least(lanesOf(unmatchedZ, tileZ), least(byX, byXY)));
      v128.store(throughCostsOf(table, entry) + row * 16, least(withY, withoutY));
    }
    table.ySide.matched[y] = leastLane(matchedY);
    table.ySide.unmatched[y] = leastLane(unmatchedY);
    table.triple.optimum = min(table.triple.optimum, min(table.ySide.matched[y], table.ySide.unmatched[y]));
  }
}
