// Columns of two sides that go together, in rising order.
import { scratchKernels } from '../scratch.js';
import type { Matches } from './matches.js';

interface Kernels {
  chainMatches(...addressesAndSizes: number[]): number;
}

/** Columns from x of the first side that go with those from y of the second. */
export interface Stretch {
  x: number;
  y: number;
  length: number;
}

/** The same, match by match: x, y, x, y and so on. */
export type Chain = Int32Array;

/** For each place of a side, what a shift of the reading frame costs there. Frames go by `columns`, or else by place. */
export interface Shifts {
  costs: Float32Array;
  columns?: Int32Array;
}

export type ShiftCosts = readonly [first: Shifts, second: Shifts];

export const matchCount = (stretches: readonly Stretch[]): number =>
  stretches.reduce((sum, { length }) => sum + length, 0);

/** Adds matches at the end, to the last stretch if they go on from it. */
export function addMatches(stretches: Stretch[], x: number, y: number, length = 1): void {
  const last = stretches.at(-1);
  if (last && last.x + last.length === x && last.y + last.length === y) last.length += length;
  else stretches.push({ x, y, length });
}

export function chainOf(stretches: readonly Stretch[]): Chain {
  const chain = new Int32Array(2 * matchCount(stretches));
  let link = 0;
  for (const { x, y, length } of stretches) {
    for (let n = 0; n < length; n++) {
      chain[link++] = x + n;
      chain[link++] = y + n;
    }
  }
  return chain;
}

/** The stretches once each side's columns have become those that are listed, which may skip some. */
export function inColumns(stretches: readonly Stretch[], first: Int32Array, second: Int32Array): Stretch[] {
  const moved: Stretch[] = [];
  const move = (x: number, y: number, length: number): void => {
    const isWhole = first[x + length - 1] - first[x] < length && second[y + length - 1] - second[y] < length;
    if (isWhole) return addMatches(moved, first[x], second[y], length);
    const half = length >> 1;
    move(x, y, half);
    move(x + half, y + half, length - half);
  };
  for (const { x, y, length } of stretches) move(x, y, length);
  return moved;
}

function writeSites(buffer: ArrayBuffer, address: number, { costs, columns }: Shifts): void {
  const [floats, integers] = [new Float32Array(buffer, address), new Int32Array(buffer, address)];
  for (let n = 0; n < costs.length; n++) {
    floats[2 * n] = costs[n];
    integers[2 * n + 1] = columns ? columns[n] : n;
  }
}

/**
 * The matches of the chain with the greatest sum of probabilities (Holmes and Durbin 1998), less a cost for each
 * break in it. One that shifts the reading frame also costs the `shiftCosts` of the next match.
 */
export function heaviestIndices(
  { count, places }: Matches,
  secondWidth: number,
  breakCost = 0,
  shiftCosts?: ShiftCosts,
): Int32Array {
  const scratch = scratchKernels<Kernels>();
  const at = scratch.reserve({
    matches: 12 * count,
    indices: 4 * count,
    links: 8 * (count + 1),
    columns: 16 * (secondWidth + 1),
    sites: shiftCosts ? 8 * (secondWidth + shiftCosts[0].costs.length) : 0,
  });
  const { kernels, buffer } = scratch;
  scratch.ints.set(places.subarray(0, 3 * count), at.matches / 4);
  if (shiftCosts) {
    writeSites(buffer, at.sites, shiftCosts[1]);
    writeSites(buffer, at.sites + 8 * secondWidth, shiftCosts[0]);
  }
  const sites = shiftCosts ? at.sites : 0;
  const length = kernels.chainMatches(
    at.links,
    at.matches,
    count,
    secondWidth,
    breakCost,
    sites,
    at.links,
    at.columns,
  );
  return new Int32Array(buffer, at.links - 4 * length, length).slice();
}

export function heaviestStretches(
  matches: Matches,
  secondWidth: number,
  breakCost = 0,
  shiftCosts?: ShiftCosts,
): Stretch[] {
  const stretches: Stretch[] = [];
  const indices = heaviestIndices(matches, secondWidth, breakCost, shiftCosts);
  for (let n = 0; n < indices.length; n++)
    addMatches(stretches, matches.places[3 * indices[n]], matches.places[3 * indices[n] + 1]);
  return stretches;
}
