// Joins a layer's exits to the next layer's costs to go, giving each label's cheapest whole path.
import { FAR_TILE } from './family';
import { add, fromLane1, lanesOf, least, least3, leastLane, setLanes } from './lanes';
import { List } from './memory';
import { firstTile, FLAGS, LAST_ROW, LAYER_ROW, ownTile, tileIn, X, XY, XYZ, XZ } from './slab';
import { Table } from './table';

/** One vector per row of a tile, against a layer's four. */
export function throughCostsIn(layer: usize, entry: i32): usize {
  return layer + ((<usize>(entry & ~FLAGS)) >> 2);
}

export function gatherMarginals(table: Table, x: i32, tileY: i32, nextLayer: usize): void {
  const slab = table.slabOf(x);
  const map = slab.row(tileY);
  const zTo = slab.zTo;
  let tileZ = firstTile(map, slab.zFrom, zTo);
  if (tileZ >= zTo) return;
  const throughLayer = table.throughCosts;
  const layer = table.exitsOf(x);
  const nextMap = table.slabOf(x + 1).row(tileY);
  const nextMapBelow = table.slabOf(x + 1).row(tileY + 1);
  const matchedAlongZ = table.zSide.matched;
  const unmatchedAlongZ = table.zSide.unmatched;
  // For each row, the least so far in each lane: matched to y, then unmatched.
  const alongY = table.rowMarginals;
  for (let vector = 0; vector < 8; vector++) setLanes(alongY, vector, v128.load(FAR_TILE));

  do {
    const entry = map[tileZ];
    const throughCosts = throughCostsIn(throughLayer, entry);
    let exits = ownTile(layer, entry) + LAST_ROW;
    let next = tileIn(nextLayer, nextMap[tileZ]) + LAST_ROW;
    let nextRight = tileIn(nextLayer, nextMap[tileZ + 1]) + LAST_ROW;
    let nextBelow = tileIn(nextLayer, nextMapBelow[tileZ]);
    let nextBelowRight = tileIn(nextLayer, nextMapBelow[tileZ + 1]);
    let matchedZ = lanesOf(matchedAlongZ, tileZ);
    let unmatchedZ = lanesOf(unmatchedAlongZ, tileZ);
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
    setLanes(matchedAlongZ, tileZ, matchedZ);
    setLanes(unmatchedAlongZ, tileZ, unmatchedZ);
    tileZ = firstTile(map, tileZ + 1, zTo);
  } while (tileZ < zTo);

  const matched = leastOfEach(alongY);
  const unmatched = leastOfEach(alongY.from(16));
  setLanes(table.ySide.matched, tileY, matched);
  setLanes(table.ySide.unmatched, tileY, unmatched);
  table.triple.optimum = min(table.triple.optimum, leastLane(least(matched, unmatched)));
}

/** The least lane of each of four vectors. */
function leastOfEach(vectors: List<i32>): v128 {
  const first = leastOfPairs(lanesOf(vectors, 0), lanesOf(vectors, 1));
  return leastOfPairs(first, leastOfPairs(lanesOf(vectors, 2), lanesOf(vectors, 3)));
}

function leastOfPairs(a: v128, b: v128): v128 {
  return least(i32x4.shuffle(a, b, 0, 2, 4, 6), i32x4.shuffle(a, b, 1, 3, 5, 7));
}
