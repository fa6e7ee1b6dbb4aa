// The second release's network, which runs in floating point.
import { describe, featureRegions, type FeatureKernels } from '../../../model/features.js';
import { featureCount, type Model } from '../../../model/model.js';
import { GAP_WEIGHTS, SITE_WEIGHTS } from '../../../model/table-layout.js';
import type { Consensus } from '../../../profile/profile.js';
import { scratchKernels } from '../../../scratch.js';
import type { FloatReading } from '../pair-table.js';

interface Kernels extends FeatureKernels {
  multiply(...addressesAndSizes: number[]): void;
  rectify(target: number, source: number, count: number): void;
  weighFloatGaps(gaps: number, logits: number, rows: number, longStay: number): void;
}

export function readInFloats({ shape, weights, tables }: Model, consensus: Consensus): FloatReading {
  const { channels, dilations, dimensions } = shape;
  const features = featureCount(shape);
  const width = consensus.codes.length;
  // The kernel works on four rows at once, and a layer looks past both ends.
  const rows = width + 4;
  const margin = Math.max(...dilations);
  const scratch = scratchKernels<Kernels>();
  const at = scratch.reserve({
    weights: weights.byteLength,
    described: featureRegions(shape, consensus, [0, width]),
    sums: 4 * rows * channels,
    before: 4 * margin * channels,
    active: 4 * (rows + margin) * channels,
    embeddings: 4 * rows * dimensions,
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
  const activate = (): void => kernels.rectify(at.active, at.sums, width * channels);

  view(at.weights, weights.length).set(weights);
  new Uint8Array(buffer).fill(0, at.sums, at.gaps);
  describe(scratch, at.described, shape, consensus, [0, width]);

  addProduct(at.sums, channels, at.described.features, features, table('input'));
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
    addProduct(target, outputs, at.described.features, features, table(name, channels * outputs));
  }

  const ends = [0, width].map((site) => site * GAP_WEIGHTS);
  for (const site of ends) view(at.logits, rows * GAP_WEIGHTS).set(tables.ends, site + SITE_WEIGHTS);
  kernels.weighFloatGaps(at.gaps, at.logits, width + 1, shape.longStay);
  const gaps = new Float64Array(buffer, at.gaps, (width + 1) * GAP_WEIGHTS).slice();
  for (const site of ends) gaps[site + GAP_WEIGHTS - 1] = 1;
  return { width, embeddings: view(at.embeddings, width * dimensions).slice(), gaps };
}
