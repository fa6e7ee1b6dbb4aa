// Exact tables for two sequences.
import { Plane, Sequence } from './family';
import { FAR } from './lanes';
import { allocate, create, createList, List } from './memory';
import { startOfPart } from './parts';
import { copyToMirror, createPlane } from './plane';

/** Above every real cost: the host refuses a family whose pairs could reach it. */
const NEVER: i32 = 1 << 30;

/** The cheapest way to the end that starts with each move, as if no gap were open. */
@unmanaged
class Cell {
  both: i32;
  first: i32;
  second: i32;
}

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
  @inline cell(index: i32): Cell {
    return changetype<Cell>(this.cells + <usize>index * offsetof<Cell>());
  }
}

export function createPair(first: Sequence, second: Sequence): Pair {
  const pair = create<Pair>();
  pair.matchCosts = createList<u16>(<u64>(first.length + 1) * (second.length + 1));
  pair.plane = createPlane(first, second);
  createPlane(second, first);
  pair.closed = createList<i32>(second.length + 1);
  pair.opened = createList<i32>(second.length + 1);
  return pair;
}

export function matchCostsOf(pair: Pair): usize {
  return pair.matchCosts.address(0);
}

export function allocatePairCells(pair: Pair): usize {
  pair.cells = allocate(pair.index(pair.plane.down.length + 1, 0), offsetof<Cell>());
  return pair.cells;
}

export function pairOptimum(pair: Pair): i32 {
  return pair.optimum;
}

/** Fills one part of the rows, from the last up. The parts come in order. */
export function fillPair(pair: Pair, part: i32, parts: i32): void {
  const down = pair.plane.down;
  const length = pair.plane.across.length;
  const opens = pair.plane.across.opens;
  const extensions = pair.plane.across.extensions;
  // Cost to go from the row below: with no gap open, and after the first sequence advanced alone.
  const closed = pair.closed;
  const opened = pair.opened;
  if (part == 0) {
    closed.fill(NEVER, 0, length + 1);
    opened.fill(NEVER, 0, length + 1);
  }
  const from = startOfPart(down.length + 1, parts - part - 1, parts);
  for (let x = startOfPart(down.length + 1, parts - part, parts) - 1; x >= from; x--) {
    const open = down.opens[x];
    const gap = open + down.extensions[x];
    const row = pair.index(x, 0);
    const matchCosts = pair.matchCosts.from(row);
    let diagonal = NEVER;
    let right = NEVER;
    let ceiling = x == down.length ? 0 : NEVER;
    for (let y = length; y >= 0; y--) {
      const both = diagonal + <i32>matchCosts[y];
      const extended = opened[y] + extensions[y];
      const first = extended + opens[y];
      const second = right + gap;
      const downward = min(min(both, first), ceiling);
      const best = min(downward, second);
      const cell = pair.cell(row + y);
      cell.both = both;
      cell.first = first;
      cell.second = second;
      diagonal = closed[y];
      closed[y] = best;
      opened[y] = min(best, extended);
      right = min(downward, second - open);
      ceiling = NEVER;
    }
  }
  pair.optimum = closed[0];
}

/** Goes forward over a filled table, and notes each tile's slack. */
export function measureSlack(pair: Pair, part: i32, parts: i32): void {
  const plane = pair.plane;
  const length = plane.across.length;
  const opens = plane.across.opens;
  const extensions = plane.across.extensions;
  const optimum = pair.optimum;
  // Cost of arriving from the row above: by a match from the column before, and straight down.
  const matched = pair.closed;
  const descended = pair.opened;
  if (part == 0) {
    matched.fill(NEVER, 0, length + 1);
    descended.fill(NEVER, 0, length + 1);
    plane.slack.fill(FAR, 0, plane.size);
  }
  const to = startOfPart(plane.down.length + 1, part + 1, parts);
  for (let x = startOfPart(plane.down.length + 1, part, parts); x < to; x++) {
    const open = plane.down.opens[x];
    const gap = open + plane.down.extensions[x];
    const row = pair.index(x, 0);
    const matchCosts = pair.matchCosts.from(row);
    const slack = plane.slack.from((x >> 2) * plane.stride);
    let diagonal = x == 0 ? 0 : NEVER;
    let left = NEVER;
    for (let y = 0; y <= length; y++) {
      const downward = min(min(diagonal, descended[y]), NEVER);
      const best = min(downward, left);
      const beforeFirst = min(best, descended[y] - opens[y]);
      const beforeSecond = min(downward, left - open);
      const cell = pair.cell(row + y);
      const through = minUnsigned(best + cell.both, beforeFirst + cell.first, beforeSecond + cell.second);
      slack[y >> 2] = <i32>min<u32>(slack[y >> 2], through - optimum);
      diagonal = matched[y];
      matched[y] = best + <i32>matchCosts[y];
      descended[y] = beforeFirst + opens[y] + extensions[y];
      left = beforeSecond + gap;
    }
  }
  if (part + 1 < parts) return;
  // No move leaves the last cell, so the loop did not see the paths that end there.
  plane.slack[(plane.down.tiles - 1) * plane.stride + plane.across.tiles - 1] = 0;
  copyToMirror(plane, plane.slack, plane.mirror.slack, FAR);
}

function minUnsigned(a: u32, b: u32, c: u32): u32 {
  return min(min(a, b), c);
}
