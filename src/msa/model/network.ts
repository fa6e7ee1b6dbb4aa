// A residual convolutional network reads each column of a profile with its neighbours.
import type { Band } from '../profile/band.js';
import type { Consensus } from '../profile/profile.js';
import { scratchKernels } from '../scratch.js';
import { featureCount, KNOTS, PROFILE_FEATURES, type Model } from './model.js';
import {
  GAP_WEIGHTS,
  PairTable,
  SITE_WEIGHTS,
  type Gates,
  type Matches,
  type Reading,
} from './pair-table.js';

/** Wider profiles are left to the quick model. */
export const DEEP_COLUMNS = 6000;
/** For each column, the tables of assembly/pairing.ts. */
const PAIRING_BYTES = 8 * (5 * 128 + 2);
/** Fainter matches cost consistency much time, and gain it nothing. */
const LEAST_PROBABILITY = 0.04;

export interface NetworkKernels {
  describeColumns(...addressesAndSizes: number[]): void;
  describePairing(letters: number, rowBytes: number, count: number, tables: number): void;
  multiply(...addressesAndSizes: number[]): void;
  rectify(target: number, source: number, count: number): void;
  weighGaps(gaps: number, logits: number, rows: number, longStay: number): void;
}

/** Lets training see the features and then each layer's activations, by column, and drop some of those. */
export type LayerVisitor = (values: Float32Array, isFeatures: boolean) => void;

export function read(
  { shape, weights, tables }: Model,
  { profile, columns }: Consensus,
  visit?: LayerVisitor,
): Reading {
  const { channels, dilations, dimensions } = shape;
  const features = featureCount(shape);
  const width = columns.length;
  // The kernel works on four rows at once, and a layer looks past both ends.
  const rows = width + 4;
  const margin = Math.max(...dilations);
  const scratch = scratchKernels<NetworkKernels>();
  const at = scratch.reserve({
    weights: weights.byteLength,
    tallies: profile.tallies.byteLength,
    columns: columns.byteLength,
    features: 4 * rows * features,
    sums: 4 * rows * channels,
    before: 4 * margin * channels,
    active: 4 * (rows + margin) * channels,
    embeddings: 4 * rows * dimensions,
    pairing: shape.readsPairing ? PAIRING_BYTES * (width + 1) : 0,
    logits: 4 * (rows + 1) * GAP_WEIGHTS,
    gaps: 8 * (width + 1) * GAP_WEIGHTS,
  });
  const { kernels, buffer } = scratch;
  const view = (address: number, length: number): Float32Array => new Float32Array(buffer, address, length);
  const table = (name: keyof Model['tables'], skipped = 0): number =>
    at.weights + tables[name].byteOffset + 4 * skipped;
  const addProduct = (
    target: number,
    outputs: number,
    source: number,
    inputs: number,
    factors: number,
  ): void => kernels.multiply(target, outputs, source, inputs, 1, factors, width, inputs, outputs);
  const activate = (): void => {
    kernels.rectify(at.active, at.sums, width * channels);
    visit?.(view(at.active, width * channels), false);
  };

  view(at.weights, weights.length).set(weights);
  view(at.tallies, profile.tallies.length).set(profile.tallies);
  new Int32Array(buffer, at.columns).set(columns);
  new Uint8Array(buffer).fill(0, at.features, at.gaps);
  const depth = Math.log(Math.max(1, Math.min(profile.weight, 100))) / 3;
  kernels.describeColumns(
    at.features,
    4 * features,
    at.tallies,
    at.columns,
    width,
    profile.alphabet.size,
    profile.weight,
    depth,
  );
  if (shape.readsPairing)
    kernels.describePairing(at.features + 4 * PROFILE_FEATURES, 4 * features, width, at.pairing);
  visit?.(view(at.features, width * features), true);

  addProduct(at.sums, channels, at.features, features, table('input'));
  activate();
  dilations.forEach((dilation, layer) => {
    for (let neighbour = 0; neighbour < 3; neighbour++) {
      const filter = table('filters', (3 * layer + neighbour) * channels * channels);
      addProduct(at.sums, channels, at.active + 4 * (neighbour - 1) * dilation * channels, channels, filter);
    }
    activate();
  });
  for (const [name, target, outputs] of [
    ['embedding', at.embeddings, dimensions],
    ['gaps', at.logits + 4 * GAP_WEIGHTS, GAP_WEIGHTS],
  ] as const) {
    addProduct(target, outputs, at.active, channels, table(name));
    addProduct(target, outputs, at.features, features, table(name, channels * outputs));
  }

  const ends = [0, width].map((site) => site * GAP_WEIGHTS);
  for (const site of ends) view(at.logits, rows * GAP_WEIGHTS).set(tables.ends, site + SITE_WEIGHTS);
  kernels.weighGaps(at.gaps, at.logits, width + 1, shape.longStay);
  const gaps = new Float64Array(buffer, at.gaps, (width + 1) * GAP_WEIGHTS).slice();
  for (const site of ends) gaps[site + GAP_WEIGHTS - 1] = 1;
  return { width, embeddings: view(at.embeddings, width * dimensions).slice(), gaps };
}

/** The knot at or below a closeness, and the share of the next. Knots are denser where pairs are distant. */
export function knotOf(closeness: number): [knot: number, share: number] {
  const place = Math.min(1, Math.max(0, closeness)) ** 0.7 * (KNOTS - 1);
  const knot = Math.min(Math.floor(place), KNOTS - 2);
  return [knot, place - knot];
}

/** Close pairs get sharper scores than distant ones. */
export function gatesAt({ shape: { dimensions }, tables }: Model, closeness: number): Gates {
  const [knot, share] = knotOf(closeness);
  const size = dimensions + 2;
  const gates = tables.gates.slice(knot * size, (knot + 1) * size);
  for (let n = 0; n < size; n++) gates[n] += share * (tables.gates[(knot + 1) * size + n] - gates[n]);
  return {
    dimensions: gates.subarray(0, dimensions),
    openings: [Math.exp(gates[dimensions]), Math.exp(gates[dimensions + 1])],
  };
}

export function matchesOf(
  model: Model,
  first: Reading,
  second: Reading,
  closeness: number,
  band?: Band,
): Matches {
  return new PairTable(first, second, gatesAt(model, closeness), {
    least: LEAST_PROBABILITY,
    band,
  }).matches();
}
