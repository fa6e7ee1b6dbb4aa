// Min-marginal averaging: moves each label's cost between the triples that share it, until they agree.
import { add, FAR, lanesOf, least, leastLane, setLanes, sub } from './lanes';
import { create, createList, List } from './memory';
import { DEAD } from './plane';
import { BOTH, BURIAL, DOWN, MAX_BURIED, SHARE_ROW } from './share';
import { Side } from './side';
import { Table } from './table';

/** The sides of all triples that hold one pair. */
@unmanaged
export class Group {
  sides: List<Side>;
  count: i32;
  /** No share falls below this, so no path's cost can underflow. */
  floor: i32;
  /** No label gives up more. Small steps leave room for the later layers, and converge sooner. */
  matchedCap: f32;
  unmatchedCap: f32;
  /** That of all its sides. */
  weight: f32;
  /** For each letter of the swept sequence, its label of least excess: the position that it matches, or -1. */
  favourites: List<i32>;
  /** That of the favourite so far, in this layer. */
  leastExcess: i32;
}

export function createGroup(
  capacity: i32,
  floor: i32,
  matchedCap: f32,
  unmatchedCap: f32,
  letters: i32,
): Group {
  const group = create<Group>();
  group.sides = createList<Side>(capacity);
  group.floor = floor;
  group.matchedCap = matchedCap;
  group.unmatchedCap = unmatchedCap;
  group.favourites = createList<i32>(letters);
  return group;
}

export function favouritesOf(group: Group): List<i32> {
  return group.favourites;
}

/** What the sides of a group give up goes back to them in proportion to their weights. */
export function joinGroup(group: Group, table: Table, isY: bool, weight: f32): void {
  const side = isY ? table.ySide : table.zSide;
  group.sides[group.count++] = side;
  group.weight += weight;
  side.weightSoFar = group.weight;
}

/** `gap` is how far the triples' optima may rise in all before they rule out a better alignment. */
export function averageLabels(group: Group, x: i32, gap: i32): void {
  let from = i32.MAX_VALUE;
  let to = 0;
  for (let member = 0; member < group.count; member++) {
    from = min(from, group.sides[member].from);
    to = max(to, group.sides[member].to);
  }
  group.favourites[x] = -1;
  group.leastExcess = gap + 1;
  const plane = group.sides[0].share.plane;
  for (let tile = from; tile < to; tile++) {
    const slot = plane.slots[(x >> 2) * plane.stride + tile];
    if (slot == DEAD) continue;
    averageVector(group, x, tile, slot, gap, true);
    averageVector(group, x, tile, slot, gap, false);
  }
}

/** Averages four labels of one kind. The matched kind must come first. */
function averageVector(group: Group, x: i32, tile: i32, slot: i32, gap: i32, matched: bool): void {
  const count = group.count;
  const offset = (x & 3) * SHARE_ROW + (matched ? BOTH : DOWN);
  const cap = matched ? group.matchedCap : group.unmatchedCap;
  const far = i32x4.splat(FAR);
  const beyondGap = i32x4.splat(gap + 1);
  const zero = i32x4.splat(0);
  let totalExcess = zero;
  let pool = zero;
  for (let member = 0; member < count; member++) {
    const side = group.sides[member];
    const marginals = matched ? side.matched : side.unmatched;
    const excess = least(sub(lanesOf(marginals, tile), i32x4.splat(side.triple.optimum)), beyondGap);
    const spare = sub(v128.load(side.share.tile(slot) + offset), i32x4.splat(group.floor));
    const given = i32x4.max_s(least(stepFor(excess, cap), spare), zero);
    setLanes(marginals, tile, excess);
    setLanes(matched ? side.matchedShift : side.unmatchedShift, tile, given);
    totalExcess = add(totalExcess, excess);
    pool = add(pool, given);
  }

  const leastExcess = leastLane(totalExcess);
  if (leastExcess < group.leastExcess) {
    const lane = ctz(i32x4.bitmask(i32x4.eq(totalExcess, i32x4.splat(leastExcess))));
    group.favourites[x] = matched ? 4 * tile + lane : -1;
    group.leastExcess = leastExcess;
  }

  // An alignment with the label pays its excess in every triple, so past the gap it cannot be better.
  const wasDead = i32x4.ge_s(v128.load(group.sides[0].share.tile(slot) + offset), far);
  const dead = v128.or(i32x4.ge_s(totalExcess, beyondGap), wasDead);
  // The pool is handed back to the last unit, so the shifts add up to exactly zero.
  let handedBack = zero;
  for (let member = 0; member < count; member++) {
    const side = group.sides[member];
    const marginals = matched ? side.matched : side.unmatched;
    const shifts = matched ? side.matchedShift : side.unmatchedShift;
    const due = member + 1 == count ? pool : fractionOf(pool, side.weightSoFar / group.weight);
    const shift = sub(sub(due, handedBack), lanesOf(shifts, tile));
    handedBack = due;
    const costs = side.share.tile(slot) + offset;
    const cost = v128.load(costs);
    const buried = v128.bitselect(
      cost,
      add(least(cost, i32x4.splat(MAX_BURIED)), i32x4.splat(BURIAL)),
      wasDead,
    );
    v128.store(costs, v128.bitselect(buried, add(cost, shift), dead));
    setLanes(shifts, tile, v128.bitselect(far, shift, dead));
    const elsewhere = v128.bitselect(far, sub(totalExcess, lanesOf(marginals, tile)), dead);
    setLanes(side.elsewhere, tile, matched ? elsewhere : least(elsewhere, lanesOf(side.elsewhere, tile)));
    setLanes(marginals, tile, far);
  }
}

/**
 * What a label gives up. A path has two labels in the layer, so with half their excess the optimum cannot fall. The
 * step bends towards `cap` and never reaches it, which lets even large excesses come to agree.
 */
function stepFor(excess: v128, cap: f32): v128 {
  const half = i32x4.shr_s(excess, 1);
  const straight = f32x4.convert_i32x4_s(half);
  const caps = f32x4.splat(cap);
  return least(rounded(f32x4.div(f32x4.mul(straight, caps), f32x4.add(straight, caps))), half);
}

function fractionOf(pool: v128, fraction: f32): v128 {
  return least(rounded(f32x4.mul(f32x4.convert_i32x4_s(pool), f32x4.splat(fraction))), pool);
}

function rounded(numbers: v128): v128 {
  return i32x4.trunc_sat_f32x4_s(f32x4.nearest(numbers));
}
