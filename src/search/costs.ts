import type { Domain } from './domain.js';

// Windows are closed and bounds are open. These convert between the two without losing a value.
const double = new Float64Array(1);
const doubleBits = new BigInt64Array(double.buffer);

function adjacentDouble(value: number, step: bigint): number {
  double[0] = value;
  doubleBits[0] += step;
  return double[0];
}

/** The least cost of this domain above `cost`, which is not negative. */
export function costAbove(domain: Domain, cost: number): number {
  if (domain.integerCosts || cost === Infinity) return Math.floor(cost) + 1;
  return adjacentDouble(Math.abs(cost), 1n);
}

/** The greatest cost of this domain below `cost`. It is negative when there is none. */
export function costBelow(domain: Domain, cost: number): number {
  if (domain.integerCosts || cost === Infinity || cost <= 0) return Math.ceil(cost) - 1;
  return adjacentDouble(cost, -1n);
}
