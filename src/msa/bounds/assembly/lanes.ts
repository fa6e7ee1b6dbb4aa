// A vector holds the costs of four neighbouring cells, and a tile is four such rows.
import { List } from './memory';

/**
 * The cost of a dead edge or a missing cell. It is finite, so clamping to it can only lower a bound,
 * and small enough that no sum in a kernel (at most ten of it) overflows.
 */
export const FAR: i32 = 1 << 27;

export function add(a: v128, b: v128): v128 {
  return i32x4.add(a, b);
}

export function add3(a: v128, b: v128, c: v128): v128 {
  return i32x4.add(i32x4.add(a, b), c);
}

export function sub(a: v128, b: v128): v128 {
  return i32x4.sub(a, b);
}

export function least(a: v128, b: v128): v128 {
  return i32x4.min_s(a, b);
}

export function least3(a: v128, b: v128, c: v128): v128 {
  return i32x4.min_s(i32x4.min_s(a, b), c);
}

export function leastLane(a: v128): i32 {
  const halves = least(a, i32x4.shuffle(a, a, 2, 3, 0, 1));
  return i32x4.extract_lane(least(halves, i32x4.shuffle(halves, halves, 1, 0, 3, 2)), 0);
}

/** The middle of two vectors laid end to end, from lane 1, 2 or 3 of the first. */
export function fromLane1(first: v128, second: v128): v128 {
  return i32x4.shuffle(first, second, 1, 2, 3, 4);
}

export function fromLane2(first: v128, second: v128): v128 {
  return i32x4.shuffle(first, second, 2, 3, 4, 5);
}

export function fromLane3(first: v128, second: v128): v128 {
  return i32x4.shuffle(first, second, 3, 4, 5, 6);
}

/** The four entries of a list that belong to one tile. */
export function lanesOf(list: List<i32>, tile: i32): v128 {
  return v128.load(list.address(tile << 2));
}

export function setLanes(list: List<i32>, tile: i32, value: v128): void {
  v128.store(list.address(tile << 2), value);
}

/** Clamps a row that holds the start or the goal: that cell costs nothing. */
export function ceilingAt(lane: i32): v128 {
  return v128.and(i32x4.splat(FAR), i32x4.ne(i32x4(0, 1, 2, 3), i32x4.splat(lane)));
}
