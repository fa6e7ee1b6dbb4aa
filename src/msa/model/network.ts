// A residual convolutional network reads each column of a profile with its neighbours.
import type { Band } from '../profile/band.js';
import type { Consensus } from '../profile/profile.js';
import { scratchKernels } from '../scratch.js';
import { chancesOfGene, describe, featureRegions, type FeatureKernels, type Range } from './features.js';
import { featureCount, featureGroups, gapWeightCount, KNOTS, type Model } from './model.js';
import { PairTable, type Gates, type Matches, type Reading } from './pair-table.js';
import { GAP_WEIGHTS, SITE_WEIGHTS } from './table-layout.js';

/** Wider profiles are left to the quick model. */
export const DEEP_COLUMNS = 6000;
/** Fainter matches cost consistency much time, and gain it nothing. */
const LEAST_PROBABILITY = 0.04;
/** What 1 stands for in a layer's values and in an embedding. */
export const VALUE_STEP = 2 ** -9;

interface Kernels extends FeatureKernels {
  pairRows(target: number, source: number, rows: number, columns: number): void;
  roundFeatures(target: number, source: number, count: number): void;
  roundSums(target: number, source: number, count: number, least: number): void;
  addProduct(
    sums: number,
    values: number,
    weights: number,
    rows: number,
    inner: number,
    columns: number,
  ): void;
  weighGaps(gaps: number, sites: number, sets: number, longStay: number): void;
}

/** Lets training see the features and then each layer's activations, by column, and drop some of those. */
export type LayerVisitor = (values: Int16Array, isFeatures: boolean) => void;

const logistic = (logit: number): number => 1 / (1 + Math.exp(-logit));

/** Reads a range of the consensus. Where that cuts it short, no gap may lie at the cut. */
export function read(
  { shape, weights, tables, traits }: Model,
  consensus: Consensus,
  range: Range = [0, consensus.codes.length],
  visit?: LayerVisitor,
): Reading {
  const { channels, dilations, dimensions } = shape;
  const [features, gapWeights] = [featureCount(shape), gapWeightCount(shape)];
  const width = range[1] - range[0];
  // The kernel works on four rows at once, and a layer looks past both ends.
  const rows = width + 4;
  const margin = Math.max(...dilations);
  const scratch = scratchKernels<Kernels>();
  const at = scratch.reserve({
    weights: weights.byteLength,
    paired: weights.byteLength / 2,
    described: featureRegions(shape, consensus, range),
    inputs: 2 * rows * features,
    sums: 4 * rows * channels,
    before: 2 * margin * channels,
    active: 2 * (rows + margin) * channels,
    embeddings: 4 * rows * dimensions,
    gaps: 4 * (rows + 1) * gapWeights,
    end: 0,
  });
  const { kernels, buffer, bytes, floats } = scratch;
  /** `skipped` rows of the table come before those that are used. */
  const addProduct = (
    sums: number,
    outputs: number,
    values: number,
    inputs: number,
    table: Float32Array,
    skipped = 0,
  ): void => {
    kernels.pairRows(at.paired, at.weights + table.byteOffset + 4 * skipped * outputs, inputs, outputs);
    kernels.addProduct(sums, values, at.paired, width, inputs, outputs);
  };
  const activate = (): void => {
    kernels.roundSums(at.active, at.sums, width * channels, 0);
    visit?.(new Int16Array(buffer, at.active, width * channels), false);
  };

  floats.set(weights, at.weights / 4);
  bytes.fill(0, at.sums, at.end);
  const described = describe(scratch, at.described, shape, consensus, range);
  if (traits) {
    const first = described / 4 + featureGroups(shape).traits;
    for (let x = 0; x < width; x++) floats.set(traits, first + x * features);
  }
  kernels.roundFeatures(at.inputs, described, width * features);
  visit?.(new Int16Array(buffer, at.inputs, width * features), true);

  addProduct(at.sums, channels, at.inputs, features, tables.input);
  activate();
  for (let layer = 0; layer < dilations.length; layer++) {
    for (let neighbour = 0; neighbour < 3; neighbour++) {
      const values = at.active + 2 * (neighbour - 1) * dilations[layer] * channels;
      addProduct(at.sums, channels, values, channels, tables.filters, (3 * layer + neighbour) * channels);
    }
    activate();
  }
  addProduct(at.embeddings, dimensions, at.active, channels, tables.embedding);
  addProduct(at.embeddings, dimensions, at.inputs, features, tables.embedding, channels);
  addProduct(at.gaps + 4 * gapWeights, gapWeights, at.active, channels, tables.gaps);
  addProduct(at.gaps + 4 * gapWeights, gapWeights, at.inputs, features, tables.gaps, channels);
  kernels.roundSums(at.embeddings, at.embeddings, width * dimensions, -32767);
  kernels.weighGaps(at.gaps, width + 1, gapWeights / GAP_WEIGHTS, shape.longStay);

  const gaps = new Float32Array(buffer, at.gaps, (width + 1) * gapWeights).slice();
  for (let end = 0; end < 2; end++) {
    const site = end * width * gapWeights + SITE_WEIGHTS;
    for (let set = site; set < site + gapWeights; set += GAP_WEIGHTS) gaps.fill(0, set, set + 2);
    if (range[end] === end * consensus.codes.length) gaps.set(tables.ends.map(logistic).fill(1, -1), site);
  }
  const embeddings = new Int16Array(buffer, at.embeddings, width * dimensions).slice();
  const genes = shape.readsFrames ? chancesOfGene(buffer, at.described, shape, consensus, range) : undefined;
  return { width, embeddings, gaps, genes };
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
