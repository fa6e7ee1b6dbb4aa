// Exact tables for two sequences.
import { Plane, Sequence } from './family';
import {
  add,
  add3,
  FAR,
  fromLane1,
  fromLane2,
  fromLane3,
  lanesOf,
  least,
  least3,
  leastLane,
  setLanes,
  sub,
} from './lanes';
import { allocate, create, createList, List } from './memory';
import { startOfPart } from './parts';
import { copyToMirror, createPlane } from './plane';

/** Above every real cost: the host refuses a family whose pairs could reach it. */
const NEVER: i32 = 1 << 30;

/** Four cells of a row have a vector for each move: the cheapest way to the end that starts with it, as if no gap were open. */
const BOTH: usize = 0;
const FIRST: usize = 16;
const SECOND: usize = 32;
const FOUR_CELLS: usize = 48;

@unmanaged
export class Pair {
  plane: Plane;
  /** Written by the host, with one row and one column to spare. */
  matchCosts: List<u16>;
  cells: usize;
  optimum: i32;
  liveTiles: i32;
  /** Two rows of working costs. */
  closed: List<i32>;
  opened: List<i32>;

  @inline index(x: i32, y: i32): i32 {
    return x * (this.plane.across.length + 1) + y;
  }
  @inline cellsAt(x: i32, tile: i32): usize {
    return this.cells + <usize>(x * this.plane.across.tiles + tile) * FOUR_CELLS;
  }
  /** Lanes past the end of the row hold any cost. No path through them reaches the goal. */
  @inline matchCostsAt(x: i32, tile: i32): v128 {
    return v128.load16x4_u(this.matchCosts.address(this.index(x, tile << 2)));
  }
}

export function createPair(first: Sequence, second: Sequence): Pair {
  const pair = create<Pair>();
  pair.matchCosts = createList<u16>(<u64>(first.length + 1) * (second.length + 1));
  pair.plane = createPlane(first, second);
  createPlane(second, first);
  pair.closed = createList<i32>(second.tiles * 4);
  pair.opened = createList<i32>(second.tiles * 4);
  return pair;
}

export function matchCostsOf(pair: Pair): usize {
  return pair.matchCosts.address(0);
}

export function allocatePairCells(pair: Pair): usize {
  pair.cells = allocate(<u64>(pair.plane.down.length + 1) * pair.plane.across.tiles, FOUR_CELLS);
  return pair.cells;
}

export function pairOptimum(pair: Pair): i32 {
  return pair.optimum;
}

/** Fills one part of the rows, from the last up. The parts come in order. */
export function fillPair(pair: Pair, part: i32, parts: i32): void {
  const rows = pair.plane.down.length + 1;
  if (part == 0) clearRows(pair);
  const from = startOfPart(rows, parts - part - 1, parts);
  for (let x = startOfPart(rows, parts - part, parts) - 1; x >= from; x--) fillRow(pair, x);
  pair.optimum = pair.closed[0];
}

function clearRows(pair: Pair): void {
  pair.closed.fill(NEVER, 0, pair.plane.across.tiles * 4);
  pair.opened.fill(NEVER, 0, pair.plane.across.tiles * 4);
}

function fillRow(pair: Pair, x: i32): void {
  const down = pair.plane.down;
  const across = pair.plane.across;
  // Cost to go from the row below: with no gap open, and after the first sequence advanced alone.
  const closed = pair.closed;
  const opened = pair.opened;
  const never = i32x4.splat(NEVER);
  const step = i32x4.splat(down.extensions[x]);
  const gap = add(step, i32x4.splat(down.opens[x]));
  const stepsToNextTile = i32x4.mul(step, i32x4(4, 3, 2, 1));
  const goalLane = i32x4.splat(x == down.length ? across.length & 3 : -1);
  let ceiling = v128.and(never, i32x4.ne(i32x4(0, 1, 2, 3), goalLane));
  let belowRight = never;
  let inGapRight = never;
  for (let tile = across.tiles - 1; tile >= 0; tile--) {
    const below = lanesOf(closed, tile);
    const both = add(fromLane1(below, belowRight), pair.matchCostsAt(x, tile));
    const extended = add(lanesOf(opened, tile), lanesOf(across.extensions, tile));
    const first = add(extended, lanesOf(across.opens, tile));
    const downward = least3(both, first, ceiling);
    // A gap along the row is a running minimum: over two lanes, then four, then the tiles to the right.
    let inGap = least(downward, add(fromLane1(downward, never), step));
    inGap = least(inGap, add3(fromLane2(inGap, never), step, step));
    inGap = least(inGap, add(i32x4.shuffle(inGapRight, inGapRight, 0, 0, 0, 0), stepsToNextTile));
    const second = add(fromLane1(inGap, inGapRight), gap);
    const best = least(downward, second);
    const cells = pair.cellsAt(x, tile);
    v128.store(cells, both, BOTH);
    v128.store(cells, first, FIRST);
    v128.store(cells, second, SECOND);
    setLanes(closed, tile, best);
    setLanes(opened, tile, least(best, extended));
    belowRight = below;
    inGapRight = inGap;
    ceiling = never;
  }
}

/** Goes forward over a filled table, and notes each tile's slack. */
export function measureSlack(pair: Pair, part: i32, parts: i32): void {
  const plane = pair.plane;
  if (part == 0) {
    clearRows(pair);
    plane.slack.fill(FAR, 0, plane.size);
  }
  const to = startOfPart(plane.down.length + 1, part + 1, parts);
  for (let x = startOfPart(plane.down.length + 1, part, parts); x < to; x++) measureRow(pair, x);
  if (part + 1 < parts) return;
  // No move leaves the last cell, so the loop did not see the paths that end there.
  plane.slack[(plane.down.tiles - 1) * plane.stride + plane.across.tiles - 1] = 0;
  copyToMirror(plane, plane.slack, plane.mirror.slack, FAR);
}

function measureRow(pair: Pair, x: i32): void {
  const plane = pair.plane;
  const across = plane.across;
  // Cost of arriving from the row above: by a match from the column before, and straight down.
  const matched = pair.closed;
  const descended = pair.opened;
  const slack = plane.slack.from((x >> 2) * plane.stride);
  const never = i32x4.splat(NEVER);
  const step = i32x4.splat(plane.down.extensions[x]);
  const gap = add(step, i32x4.splat(plane.down.opens[x]));
  const stepsFromLastTile = i32x4.mul(step, i32x4(1, 2, 3, 4));
  const optimum = pair.optimum;
  const farThrough = i32x4.splat(optimum + FAR);
  let matchedLeft = x == 0 ? i32x4.splat(0) : never;
  let inGapLeft = never;
  for (let tile = 0; tile < across.tiles; tile++) {
    const matchedHere = lanesOf(matched, tile);
    const fromAbove = lanesOf(descended, tile);
    const opens = lanesOf(across.opens, tile);
    const downward = least3(fromLane3(matchedLeft, matchedHere), fromAbove, never);
    let inGap = least(downward, add(fromLane3(never, downward), step));
    inGap = least(inGap, add3(fromLane2(never, inGap), step, step));
    inGap = least(inGap, add(i32x4.shuffle(inGapLeft, inGapLeft, 3, 3, 3, 3), stepsFromLastTile));
    const best = least(downward, add(fromLane3(inGapLeft, inGap), gap));
    const beforeFirst = least(best, sub(fromAbove, opens));
    const cells = pair.cellsAt(x, tile);
    // Two costs near NEVER add up to more than a signed number holds.
    const through = i32x4.min_u(
      i32x4.min_u(add(best, v128.load(cells, BOTH)), add(beforeFirst, v128.load(cells, FIRST))),
      i32x4.min_u(add(inGap, v128.load(cells, SECOND)), farThrough),
    );
    const tileSlack = leastLane(through) - optimum;
    slack[tile] = min(slack[tile], tileSlack);
    setLanes(matched, tile, add(best, pair.matchCostsAt(x, tile)));
    setLanes(descended, tile, add3(beforeFirst, opens, lanesOf(across.extensions, tile)));
    matchedLeft = matchedHere;
    inGapLeft = inGap;
  }
}
