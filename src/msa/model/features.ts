// What the network is told of each column of a profile.
import type { ScratchModule } from '../../runtime/scratch-module.js';
import { loadTallies, tallyBytes, weightReaching, type Consensus } from '../profile/profile.js';
import { codonTable } from './codon-table.js';
import { featureGroups, PROFILE_FEATURES, type ModelShape } from './model.js';

export interface FeatureKernels {
  describeColumns(...addressesAndSizes: number[]): void;
  describeIndels(target: number, source: number, rowBytes: number, count: number): void;
  describePairing(letters: number, rowBytes: number, count: number, tables: number): void;
  describeFrames(...addressesAndSizes: number[]): void;
}

/** Of the columns of a consensus. */
export type Range = readonly [from: number, to: number];

export interface Genes {
  chances: Float32Array;
  shares: Float32Array;
}

type Regions = Record<'tallies' | 'columns' | 'codes' | 'codons' | 'features' | 'pairing' | 'spare', number>;

/** For each column, the tables of assembly/pairing.ts. */
const PAIRING_BYTES = 8 * (5 * 128 + 2);
/** A reading frame shows in so many columns to either side. */
const FRAME_CONTEXT = 240;

/** The range with its context, and the profile's columns that this spans. */
function spanOf(
  { readsFrames }: ModelShape,
  { columns }: Consensus,
  range: Range,
): [described: Range, span: Range] {
  const context = readsFrames ? FRAME_CONTEXT : 0;
  const [from, to] = [Math.max(0, range[0] - context), Math.min(columns.length, range[1] + context)];
  return [
    [from, to],
    [from === 0 ? 0 : columns[from], to === 0 ? 0 : columns[to - 1] + 1],
  ];
}

/** The bytes of scratch memory that `describe` needs. */
export function featureRegions(shape: ModelShape, consensus: Consensus, range: Range): Regions {
  const [[from, to], span] = spanOf(shape, consensus, range);
  return {
    tallies: tallyBytes(consensus.profile, span[1] - span[0]),
    columns: 4 * (to - from),
    codes: to - from,
    codons: shape.readsFrames ? codonTable().byteLength : 0,
    // The network works on four rows at once.
    features: 4 * (to - from + 4) * featureGroups(shape).count,
    pairing: shape.readsPairing ? PAIRING_BYTES * (range[1] - range[0] + 1) : 0,
    spare: 64,
  };
}

/** Gives the address of the features of the range. */
export function describe(
  { kernels, bytes, ints, floats }: ScratchModule<FeatureKernels>,
  at: Regions,
  shape: ModelShape,
  consensus: Consensus,
  range: Range,
): number {
  const { profile, columns, codes } = consensus;
  const [[from, to], span] = spanOf(shape, consensus, range);
  const groups = featureGroups(shape);
  const [count, rowBytes] = [to - from, 4 * groups.count];
  loadTallies(at.tallies, profile, span[0], span[1]);
  ints.set(columns.subarray(from, to), at.columns / 4);
  bytes.fill(0, at.features, at.spare);
  kernels.describeColumns(
    at.features,
    rowBytes,
    at.tallies,
    at.columns,
    count,
    profile.alphabet.size,
    profile.weight,
    Math.log(Math.max(1, Math.min(profile.weight, 100))) / 3,
    span[0],
    weightReaching(profile, span[0]),
    from,
    columns.length - to,
  );
  const letters = at.features + 4 * PROFILE_FEATURES;
  const skipped = (range[0] - from) * rowBytes;
  if (shape.readsPairing)
    kernels.describePairing(letters + skipped, rowBytes, range[1] - range[0], at.pairing);
  if (shape.readsIndels)
    kernels.describeIndels(at.features + 4 * groups.indels, at.features, rowBytes, count);
  if (shape.readsFrames) {
    bytes.set(codes.subarray(from, to), at.codes);
    floats.set(codonTable(), at.codons / 4);
    kernels.describeFrames(
      at.features + 4 * groups.frames,
      letters,
      rowBytes,
      at.codes,
      count,
      at.codons,
      at.spare,
    );
  }
  return at.features + skipped;
}

/** For each column of a range that has been described, its chance of lying in a gene, and the mean of that round it. */
export function chancesOfGene(
  buffer: ArrayBuffer,
  at: Regions,
  shape: ModelShape,
  consensus: Consensus,
  range: Range,
): Genes {
  const { frames, count } = featureGroups(shape);
  const [[from, to]] = spanOf(shape, consensus, range);
  const features = new Float32Array(buffer, at.features);
  const sums = new Float64Array(to - from + 1);
  for (let x = 0, n = frames; x < to - from; x++, n += count)
    sums[x + 1] =
      sums[x] +
      features[n] +
      features[n + 1] +
      features[n + 2] +
      features[n + 3] +
      features[n + 4] +
      features[n + 5];
  const [chances, shares] = [new Float32Array(range[1] - range[0]), new Float32Array(range[1] - range[0])];
  for (let n = 0, x = range[0] - from; n < chances.length; n++, x++) {
    const start = Math.max(0, x - FRAME_CONTEXT);
    const end = Math.min(to - from, x + FRAME_CONTEXT);
    chances[n] = sums[x + 1] - sums[x];
    shares[n] = (sums[end] - sums[start]) / (end - start);
  }
  return { chances, shares };
}
