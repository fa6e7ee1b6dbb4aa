// The proximal method of multipliers, with Hildreth's row by row steps. It proves nothing: any prices give a bound.
//
// Zones form a binary tree over stretches of the alignment. A leaf holds the variables of its letters, and a
// constraint lies in the lowest zone that covers its variables, so the zones of one level share none.
import { List, Records } from '../../assembly/memory';
import { Label } from './row';

/** A zone whose variables and prices move less than this in a pass has settled. */
const SETTLED: f64 = 1e-4;
/** A centre moves past its variable. Any factor below 2 converges (Eckstein and Bertsekas 1992). */
const OVERRELAXATION: f64 = 1.8;

/** `first + second - third` lies at or below 1 if `step` is positive, and otherwise at or above 0. */
@unmanaged
export class Constraint {
  /** In units of the zone's stiffness. */
  price: f64;
  first: usize;
  second: usize;
  third: usize;
  /** One over the number of its variables. */
  step: f32;
  maxPrice: f32;
}

@unmanaged
export class Zone {
  /** How far the last pass moved it, and the zones below it. */
  movement: f64;
  work: f64;
  /** Moving a variable from 0 to 1 in one step costs half as many points. */
  stiffness: f64;
  /** The sums of the squares of what the round has changed. */
  valueShift: f64;
  priceShift: f64;
  lower: Zone;
  upper: Zone;
  isLeaf: bool;
  /** Where the prices would take each variable if it had no limits, less a half. */
  targets: List<f64>;
  /** The value that each variable is held near, less a half. */
  centres: List<f64>;
  labels: List<Label>;
  variableCount: i32;
  /** Targets far below 0 and far above 1, in turn. There are many, so that no step waits for the one before. */
  constants: List<f64>;
  constraints: Records<Constraint>;
  /** Where each constraint's price is kept between rounds. */
  homes: List<usize>;
  constraintCount: i32;
}

function limited(target: f64): f64 {
  const lanes = f64x2.pmin(f64x2.pmax(f64x2.splat(target), f64x2.splat(-0.5)), f64x2.splat(0.5));
  return f64x2.extract_lane(lanes, 0);
}

function push(constraint: Constraint, force: f64): void {
  store<f64>(constraint.first, load<f64>(constraint.first) - force);
  store<f64>(constraint.second, load<f64>(constraint.second) - force);
  store<f64>(constraint.third, load<f64>(constraint.third) + force);
}

export function applyPrices(zone: Zone): void {
  for (let index = 0; index < zone.constraintCount; index++) {
    const constraint = zone.constraints[index];
    if (constraint.price > 0) push(constraint, copysign(constraint.price, <f64>constraint.step));
  }
}

/** Moves each price towards where its constraint just holds, and returns how far they moved. */
function adjustPrices(constraints: Records<Constraint>, from: i32, to: i32, direction: i32): f64 {
  let movement: f64 = 0;
  for (let index = from; index != to; index += direction) {
    const constraint = constraints[index];
    const sum =
      limited(load<f64>(constraint.first)) +
      limited(load<f64>(constraint.second)) -
      limited(load<f64>(constraint.third));
    const step = <f64>constraint.step;
    const wanted = f64x2.splat(step * sum - 0.5 * abs(step));
    const room = f64x2.splat(<f64>constraint.maxPrice - constraint.price);
    const change = f64x2.extract_lane(
      f64x2.pmin(f64x2.pmax(wanted, f64x2.splat(-constraint.price)), room),
      0,
    );
    constraint.price += change;
    push(constraint, change * copysign<f64>(1, step));
    movement += abs(change);
  }
  return movement;
}

function recentre(zone: Zone): f64 {
  let movement: f64 = 0;
  for (let index = 0; index < zone.variableCount; index++) {
    const change = OVERRELAXATION * (limited(zone.targets[index]) - zone.centres[index]);
    zone.centres[index] += change;
    zone.targets[index] += change;
    movement += abs(change);
  }
  return movement;
}

/** One pass. The zones above come first. */
export function relaxZone(zone: Zone): void {
  const count = zone.constraintCount;
  let movement: f64 = 0;
  if (zone.movement > SETTLED) {
    adjustPrices(zone.constraints, 0, count, 1);
    movement = adjustPrices(zone.constraints, count - 1, -1, -1);
    zone.work += 10 * count;
  }
  zone.movement = movement + (zone.isLeaf ? recentre(zone) : zone.lower.movement + zone.upper.movement);
  zone.work += 2 * zone.variableCount;
}

export function keepSolution(zone: Zone): void {
  for (let index = 0; index < zone.variableCount; index++) {
    const atLeast = limited(zone.centres[index]) + 0.5;
    const shift = atLeast - zone.labels[index].atLeast;
    zone.labels[index].atLeast = atLeast;
    zone.valueShift += shift * shift;
  }
  for (let index = 0; index < zone.constraintCount; index++) {
    const price = zone.constraints[index].price * zone.stiffness;
    const shift = price - load<f64>(zone.homes[index]);
    store<f64>(zone.homes[index], price);
    zone.priceShift += shift * shift;
  }
}

export function movementOf(zone: Zone): f64 {
  return zone.movement;
}

export function valueShiftOf(zone: Zone): f64 {
  return zone.valueShift;
}

export function priceShiftOf(zone: Zone): f64 {
  return zone.priceShift;
}

/** The work since the last call. */
export function takeWork(zone: Zone): f64 {
  const work = zone.work;
  zone.work = 0;
  return work;
}
