import { fixedRandom } from '#exalign/random';
import {
  codeCount,
  encode,
  GAP_WEIGHTS,
  inputCount,
  type Model,
  type ModelShape,
  type ModelWeights,
} from '#exalign/msa/model/model';
import { loadMatrix } from '#exalign/msa/scoring/matrix';
import { averaged } from './ensemble.js';
import type { Family } from './families.js';
import { Gradient, zerosLike, type Example, type Matches } from './gradient.js';

export interface Recipe {
  shape: ModelShape;
  /** The substitution scores start as this matrix, times `natsPerScore`. */
  matrix: string;
  natsPerScore: number;
  stepsPerFamily: number;
  /** So many models are trained from different starts, and averaged. */
  members: number;
}

const FAMILIES_PER_STEP = 4;
const SEQUENCES_PER_FAMILY = 4;
/** A family gives no more pairs to a step once they have this many cells. */
const CELLS_PER_FAMILY = 1e5;
const MAX_LENGTH = 700;
const LEARNING_RATE = 0.01;
const WEIGHT_DECAY = 0.05;
const DROPOUT = 0.2;
/** Substitution scores start near their end, so they take smaller steps. */
const SUBSTITUTION_PACE = 0.3;

function initialModel({ shape, matrix, natsPerScore }: Recipe, random: () => number): Model {
  const { alphabet, reach, features, units, traits } = shape;
  const noise = (length: number, size: number): Float32Array =>
    Float32Array.from({ length }, () => size * (2 * random() - 1));
  const { letters, scores } = loadMatrix(matrix);
  const codes = codeCount(shape);
  const substitution = new Float32Array(codes * codes);
  const indices = alphabet.map((alike) => letters.indexOf(alike[0]));
  indices.forEach((row, a) =>
    substitution.set(
      indices.map((column) => natsPerScore * scores[row][column]),
      a * codes,
    ),
  );
  const [inputs, outputs] = [inputCount(shape), GAP_WEIGHTS + traits];
  const shortcut = noise(inputs * outputs, 0.05);
  shortcut.set([-1, -2, 1, 3, -1.5, -2.5, 1, 3], (inputs - 1) * outputs);
  const weights = {
    substitution,
    embedding: noise(inputs * features, 0.5),
    filters: noise((2 * reach + 1) * features * units, 0.1),
    outputs: noise(units * outputs, 0.1),
    shortcut,
    ends: Float32Array.of(0, 0, 1, 3),
  };
  return { shape, weights };
}

/** The matches of two rows in the core of the reference. */
function coreMatches({ reference, isCore }: Family, i: number, j: number): Matches {
  const letterAt = new Map(Array.from(reference.columns[j], (column, y) => [column, y]));
  return Array.from(reference.columns[i]).flatMap((column, x): Matches =>
    letterAt.has(column) && isCore(i, column) && isCore(j, column) ? [[x, letterAt.get(column)!]] : [],
  );
}

/** Adds random pairs of a family. Families are drawn alike, whatever their size, as in a benchmark's mean. */
function addFamily(gradient: Gradient, shape: ModelShape, family: Family, random: () => number): void {
  const strings = family.sequences.map(({ letters }) => letters);
  const left = strings.map((_, i) => i).filter((i) => strings[i].length <= MAX_LENGTH);
  if (left.length < 2) return;
  const chosen = new Map<number, Example>();
  const pairs: [Example, Example, Matches][] = [];
  let cells = 0;
  while (left.length > 0 && chosen.size < SEQUENCES_PER_FAMILY && cells < CELLS_PER_FAMILY) {
    const [j] = left.splice(Math.floor(random() * left.length), 1);
    const example = gradient.example(encode(shape, strings[j]));
    for (const [i, earlier] of chosen) {
      pairs.push([earlier, example, coreMatches(family, i, j)]);
      cells += strings[i].length * strings[j].length;
    }
    chosen.set(j, example);
  }
  // The noise of a gradient grows with the root of its matches; the 50 tames tiny cores.
  const matches = pairs.reduce((sum, pair) => sum + pair[2].length, 0);
  for (const pair of pairs) gradient.addPair(...pair, 1 / Math.sqrt(matches + 50));
}

/** Adam with decoupled weight decay (Loshchilov and Hutter 2019), on a falling learning rate. */
function fit(model: Model, families: readonly Family[], steps: number, random: () => number): Model {
  const [means, squares] = [zerosLike(model.weights), zerosLike(model.weights)];
  for (let step = 1; step <= steps; step++) {
    const gradient = new Gradient(model, DROPOUT, random);
    for (let n = 0; n < FAMILIES_PER_STEP; n++) {
      addFamily(gradient, model.shape, families[Math.floor(random() * families.length)], random);
    }
    const slopes = gradient.finish();
    const rate = LEARNING_RATE * Math.min(step / 30, 1 - step / steps);
    for (const name of Object.keys(slopes) as (keyof ModelWeights)[]) {
      const [weights, mean, square] = [model.weights[name], means[name], squares[name]];
      const decay = name === 'filters' || name === 'outputs' ? WEIGHT_DECAY : 0;
      const pace = name === 'substitution' ? SUBSTITUTION_PACE : 1;
      slopes[name].forEach((slope, n) => {
        mean[n] += 0.1 * (slope - mean[n]);
        square[n] += Math.max(0.01, 1 / step) * (slope * slope - square[n]);
        weights[n] += rate * pace * (mean[n] / (Math.sqrt(square[n]) + 1e-6) - decay * weights[n]);
      });
    }
  }
  return model;
}

export function train(recipe: Recipe, families: readonly Family[]): Model {
  const [starts, draws] = [fixedRandom(), fixedRandom()];
  const steps = Math.floor(recipe.stepsPerFamily * families.length);
  return averaged(
    Array.from({ length: recipe.members }, () => fit(initialModel(recipe, starts), families, steps, draws)),
  );
}
