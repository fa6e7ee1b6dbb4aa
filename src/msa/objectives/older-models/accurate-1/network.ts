import { addProduct, gridOf, type Grid } from './grid.js';
import { GAP_WEIGHTS, inputCount, SITE_WEIGHTS, type Model, type ModelShape } from './model.js';

/** A sequence as the model sees it: each letter in the light of its neighbours. */
export interface Reading {
  codes: Uint8Array;
  /** By letter and trait. */
  traits: Float32Array;
  /** By number of letters passed, from 0, and gap weight. */
  gaps: Float64Array;
}

const logistic = (logit: number): number => 1 / (1 + Math.exp(-logit));

/** Room for the features of a sequence, seen by letter and by the window around each letter. */
export function featureGrids(
  { reach, features }: ModelShape,
  length: number,
): { letters: Grid; windows: Grid } {
  const values = new Float32Array((length + 2 * reach) * features);
  return {
    letters: gridOf(length, features, values.subarray(reach * features)),
    windows: { ...gridOf(length, (2 * reach + 1) * features, values), rowStep: features },
  };
}

/** What the network holds for each letter, up to its one hidden layer. */
export interface Layers {
  inputs: Grid;
  windows: Grid;
  hidden: Grid;
}

export function activate({ shape, weights }: Model, codes: Uint8Array): Layers {
  const inputs = gridOf(codes.length, inputCount(shape));
  codes.forEach((code, x) => {
    inputs.values[x * inputs.columns + code] = 1;
    inputs.values[(x + 1) * inputs.columns - 1] = 1;
  });
  const { letters, windows } = featureGrids(shape, inputs.rows);
  addProduct(letters, inputs, weights.embedding);
  const hidden = addProduct(gridOf(inputs.rows, shape.units), windows, weights.filters);
  const { values } = hidden;
  for (let n = 0; n < values.length; n++) values[n] = Math.max(0, values[n]);
  return { inputs, windows, hidden };
}

export function read(model: Model, codes: Uint8Array, { inputs, hidden } = activate(model, codes)): Reading {
  const { shape, weights } = model;
  const outputs = gridOf(codes.length, GAP_WEIGHTS + shape.traits);
  const { values, columns } = addProduct(
    addProduct(outputs, hidden, weights.outputs),
    inputs,
    weights.shortcut,
  );
  const traits = new Float32Array(codes.length * shape.traits);
  const gaps = new Float64Array((codes.length + 1) * GAP_WEIGHTS);
  for (let x = 0; x < codes.length; x++) {
    for (let n = 0; n < GAP_WEIGHTS; n++) gaps[(x + 1) * GAP_WEIGHTS + n] = logistic(values[x * columns + n]);
    for (let n = 0; n < shape.traits; n++)
      traits[x * shape.traits + n] = values[x * columns + GAP_WEIGHTS + n];
  }
  for (const site of [0, codes.length])
    gaps.set(weights.ends.map(logistic), site * GAP_WEIGHTS + SITE_WEIGHTS);
  return { codes, traits, gaps };
}
