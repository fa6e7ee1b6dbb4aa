import { assetBytes } from '../../runtime/assets.js';
import type { SequenceType } from '../../sequence.js';
import { ALPHABETS } from '../records/alphabet.js';
import { GAP_WEIGHTS, SITE_WEIGHTS } from './table-layout.js';

/** `channels` and `dimensions` are multiples of 8. */
export interface ModelShape {
  type: SequenceType;
  channels: number;
  /** For each residual layer, how far away the two neighbours are that it sees. */
  dilations: number[];
  /** Of a column's embedding. */
  dimensions: number;
  /** The weight of each further letter of a long gap. It is 1 in an overhang. */
  longStay: number;
  /** Whether it is told how nucleotides may pair. */
  readsPairing?: boolean;
  /** Whether it is told more of the profile's gaps. */
  readsIndels?: boolean;
  /** Whether it is told of reading frames, and has gaps of whole codons. */
  readsFrames?: boolean;
  /** Whether it is told the `Traits` of the whole family. */
  readsTraits?: boolean;
}

/** How often a family gains and loses letters, and how much its conserved sites cluster. 0 is usual, and 1 is much more. */
export type Traits = readonly [gappiness: number, patchiness: number];
export const USUAL_TRAITS: Traits = [0, 0];

/** The fields of `Features` in assembly/features.ts. */
export const PROFILE_FEATURES = 12;
/** The gates are learned at this many degrees of closeness. */
export const KNOTS = 6;

/** Where each group of a column's features begins, and how many there are in all. They come in fours. */
export function featureGroups(shape: ModelShape): Record<'indels' | 'frames' | 'traits' | 'count', number> {
  const indels = PROFILE_FEATURES + ALPHABETS[shape.type].size + (shape.readsPairing ? 4 : 0);
  const frames = indels + (shape.readsIndels ? 4 : 0);
  const traits = frames + (shape.readsFrames ? 12 : 0);
  return { indels, frames, traits, count: traits + (shape.readsTraits ? 4 : 0) };
}

export const featureCount = (shape: ModelShape): number => featureGroups(shape).count;

export const gapWeightCount = ({ readsFrames }: ModelShape): number => (readsFrames ? 2 : 1) * GAP_WEIGHTS;

type Tables<Each> = Record<'input' | 'filters' | 'embedding' | 'gaps' | 'ends' | 'gates', Each>;

/** Each table is flat, with the last index running fastest. */
function tableSizes(shape: ModelShape): Tables<number> {
  const { channels, dilations, dimensions } = shape;
  const features = featureCount(shape);
  return {
    /** By feature and channel. */
    input: features * channels,
    /** By layer, neighbour, channel read and channel written. */
    filters: dilations.length * 3 * channels * channels,
    /** By channel, then feature, and dimension. */
    embedding: (channels + features) * dimensions,
    /** By channel, then feature, and gap weight. */
    gaps: (channels + features) * gapWeightCount(shape),
    /** The logits of the site weights before the first column and after the last. */
    ends: GAP_WEIGHTS - SITE_WEIGHTS,
    /** By knot: a factor for each dimension, then the logs of two for opening gaps. Their slopes by each trait may follow. */
    gates: (shape.readsTraits ? 1 + USUAL_TRAITS.length : 1) * KNOTS * (dimensions + 2),
  };
}

/** A conditional random field over the alignments of two profiles; scripts/train.ts trains it. */
export interface Model {
  shape: ModelShape;
  weights: Float32Array;
  /** Views of `weights`. */
  tables: Tables<Float32Array>;
  /** Of the family at hand, if `withTraits` has adapted the model to one. */
  traits?: Traits;
}

export interface Models<Each = Model> {
  /** For close profiles, at a fifth of the deep one's cost. */
  quick: Each;
  deep: Each;
  /** In place of the deep one where all pairs are aligned, since a reading then serves many. */
  wide?: Each;
}

export function emptyModel(shape: ModelShape): Model {
  const sizes = Object.entries(tableSizes(shape));
  const weights = new Float32Array(sizes.reduce((sum, [, size]) => sum + size, 0));
  let end = 0;
  const tables = sizes.map(([name, size]) => [name, weights.subarray(end, (end += size))]);
  return { shape, weights, tables: Object.fromEntries(tables) as Model['tables'] };
}

/** The model for one family. It shares the weights, but has its own gates. */
export function withTraits(model: Model, traits: Traits): Model {
  if (!model.shape.readsTraits) return model;
  const all = model.tables.gates;
  const size = all.length / (1 + traits.length);
  const gates = all.slice(0, size);
  traits.forEach((trait, t) => {
    for (let n = 0; n < size; n++) gates[n] += trait * all[(t + 1) * size + n];
  });
  return { ...model, tables: { ...model.tables, gates }, traits };
}

// A file is a line of JSON, then each weight in 16 bits, little-endian. Version 1 lacks the shapes that
// read indels, frames or traits.
const FORMAT_VERSION = 2;
const STEP = 2 ** -11;

export function modelBytes({ shape, weights }: Model): Uint8Array {
  const header = new TextEncoder().encode(`${JSON.stringify({ version: FORMAT_VERSION, shape })}\n`);
  const steps = Int16Array.from(weights, (weight) =>
    Math.max(-32767, Math.min(32767, Math.round(weight / STEP))),
  );
  return Uint8Array.from([...header, ...new Uint8Array(steps.buffer)]);
}

export function parseModel(bytes: Uint8Array): Model {
  const headerEnd = bytes.indexOf(10) + 1;
  const { shape } = JSON.parse(new TextDecoder().decode(bytes.subarray(0, headerEnd))) as Model;
  const model = emptyModel(shape);
  const { weights } = model;
  weights.set(new Int16Array(new Uint8Array(bytes.subarray(headerEnd)).buffer));
  for (let n = 0; n < weights.length; n++) weights[n] *= STEP;
  return model;
}

/** `bytesOf` gives the file of a size. */
export function parseModels(type: SequenceType, bytesOf: (size: keyof Models) => Uint8Array): Models {
  const load = (size: keyof Models): Model => parseModel(bytesOf(size));
  return { quick: load('quick'), deep: load('deep'), wide: type === 'protein' ? load('wide') : undefined };
}

const shipped: Partial<Record<SequenceType, Models>> = {};

export const loadModels = (type: SequenceType): Models =>
  (shipped[type] ??= parseModels(type, (size) => assetBytes(`models/${type}-${size}.bin`)));
