// The first region of each triple: what pair slacks alone cannot rule out (Carrillo and Lipman 1988).
// An alignment costs the sum of its pairs, so the slacks of distinct pairs that it passes add up,
// and a better alignment has at most `allowance` of slack in all.
import { initBlock } from './block';
import { family, Plane, Sequence } from './family';
import { add, add3, FAR, lanesOf, least, leastLane } from './lanes';
import { List } from './memory';
import { Pair } from './pair';
import { startOfPart } from './parts';
import { copyToMirror, DEAD } from './plane';
import { Triple } from './triple';

/** Counting stops here, before it overflows. No memory has room to list so many. */
const TOO_MANY_BLOCKS: i32 = 1 << 29;

/** Comes before `chooseTiles`, for all pairs. */
export function findSpans(pair: Pair, allowance: i32): void {
  findPlaneSpans(pair.plane, allowance);
  findPlaneSpans(pair.plane.mirror, allowance);
}

function findPlaneSpans(plane: Plane, allowance: i32): void {
  for (let down = 0; down < plane.down.tiles; down++) {
    const row = plane.slack.from(down * plane.stride);
    let from = 0;
    let to = plane.stride >> 2;
    while (from < to && leastLane(lanesOf(row, from)) > allowance) from++;
    while (from < to && leastLane(lanesOf(row, to - 1)) > allowance) to--;
    plane.spanFrom[down] = from;
    plane.spanTo[down] = to;
  }
}

/**
 * The least slack of the two pairs that `third` forms with a tile's sequences, wherever it then stands. It is exact
 * up to the allowance.
 */
function slackThrough(third: Sequence, plane: Plane, down: i32, across: i32): i32 {
  const withDown = family.plane(plane.down, third);
  const withAcross = family.plane(plane.across, third);
  const first = withDown.slack.from(down * withDown.stride);
  const second = withAcross.slack.from(across * withAcross.stride);
  let best = i32x4.splat(FAR);
  const from = max(withDown.spanFrom[down], withAcross.spanFrom[across]);
  for (let vector = min(withDown.spanTo[down], withAcross.spanTo[across]) - 1; vector >= from; vector--) {
    best = least(best, add(lanesOf(first, vector), lanesOf(second, vector)));
  }
  return leastLane(best);
}

/** Gives a slot to each tile of the pair whose surcharge is within the allowance. */
export function chooseTiles(pair: Pair, part: i32, parts: i32, allowance: i32): void {
  const plane = pair.plane;
  let liveTiles = part == 0 ? 0 : pair.liveTiles;
  const to = startOfPart(plane.down.tiles, part + 1, parts);
  for (let down = startOfPart(plane.down.tiles, part, parts); down < to; down++) {
    for (let across = 0; across < plane.stride; across++) {
      const tile = down * plane.stride + across;
      let surcharge = plane.slack[tile];
      for (let index = 0; index < family.count && surcharge <= allowance; index++) {
        const third = family.sequences[index];
        if (third != plane.down && third != plane.across)
          surcharge += slackThrough(third, plane, down, across);
      }
      plane.surcharge[tile] = surcharge;
      plane.slots[tile] = surcharge <= allowance ? liveTiles++ : DEAD;
    }
  }
  pair.liveTiles = liveTiles;
  if (part + 1 == parts) copyToMirror(plane, plane.slots, plane.mirror.slots, DEAD);
}

/** For each tile in rows [from, to), the part of its surcharge that comes from sequences outside the triple. */
function fillOutsideSlack(plane: Plane, third: Sequence, outside: List<i32>, from: i32, to: i32): void {
  for (let down = from; down < to; down++) {
    for (let across = 0; across < plane.stride; across++) {
      const tile = down * plane.stride + across;
      if (plane.slots[tile] == DEAD) outside[tile] = FAR;
      else if (family.count == 3) outside[tile] = 0;
      else
        outside[tile] = plane.surcharge[tile] - plane.slack[tile] - slackThrough(third, plane, down, across);
    }
  }
}

/** Lends the triple room for three planes, which `chooseBlocks` reads. */
export function lendScratch(triple: Triple, scratch: List<i32>): void {
  triple.scratch = scratch;
}

export function measureOutsideSlack(triple: Triple, part: i32, parts: i32): void {
  let outside = triple.scratch;
  for (let axis = 2; axis >= 0; axis--) {
    const plane = triple.pairs[axis].plane;
    const from = startOfPart(plane.down.tiles, part, parts);
    fillOutsideSlack(
      plane,
      triple.sequences[axis],
      outside,
      from,
      startOfPart(plane.down.tiles, part + 1, parts),
    );
    outside = outside.from(plane.size);
  }
}

/** Counts the triple's blocks and, once it has room for them, lists them. */
export function chooseBlocks(triple: Triple, part: i32, parts: i32, allowance: i32): void {
  const tiles = triple.sequences[0].tiles;
  if (part == 0) triple.blockCount = 0;
  const to = startOfPart(tiles, part + 1, parts);
  for (let x = startOfPart(tiles, part, parts); x < to && triple.blockCount < TOO_MANY_BLOCKS; x++)
    chooseInSlab(triple, x, allowance);
}

function chooseInSlab(triple: Triple, x: i32, allowance: i32): void {
  const xy = triple.pairs[2].plane;
  const xz = triple.pairs[1].plane;
  const yz = triple.pairs[0].plane;
  const outsideXY = triple.scratch;
  const outsideXZ = outsideXY.from(xy.size);
  const outsideYZ = outsideXZ.from(xz.size);

  const vectors = xz.stride >> 2;
  const listing = triple.blocks != 0;
  let count = triple.blockCount;
  for (let y = 0; y < xy.across.tiles; y++) {
    const tile = x * xy.stride + y;
    if (xy.slots[tile] == DEAD || xy.surcharge[tile] > allowance) continue;
    const room = i32x4.splat(allowance - xy.slack[tile]);
    const outsideRow = i32x4.splat(outsideXY[tile]);
    const spanTo = min(xz.spanTo[x], yz.spanTo[y]);
    for (let vector = max(xz.spanFrom[x], yz.spanFrom[y]); vector < spanTo; vector++) {
      const inXZ = x * vectors + vector;
      const inYZ = y * vectors + vector;
      // The three outside slacks overlap in their pairs, so only the largest counts.
      const outside = i32x4.max_s(
        outsideRow,
        i32x4.max_s(lanesOf(outsideXZ, inXZ), lanesOf(outsideYZ, inYZ)),
      );
      const slack = add3(lanesOf(xz.slack, inXZ), lanesOf(yz.slack, inYZ), outside);
      for (let lanes = i32x4.bitmask(i32x4.le_s(slack, room)); lanes != 0; lanes &= lanes - 1) {
        if (listing) initBlock(triple.block(count), x, y, vector * 4 + ctz(lanes));
        count++;
      }
    }
  }
  triple.blockCount = count;
}
