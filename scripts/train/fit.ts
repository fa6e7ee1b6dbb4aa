import { ALPHABETS } from '#exalign/msa/records/alphabet';
import {
  emptyModel,
  gapWeightCount,
  KNOTS,
  PROFILE_FEATURES,
  type Model,
  type ModelShape,
  type Traits,
} from '#exalign/msa/model/model';
import { Dice } from '../simulate/dice.js';
import type { Lesson } from './corpus.js';
import { Examples } from './examples.js';
import { Gradient } from './gradient.js';
import { SIMULATED, TRANSLATED_BACK } from './made-up.js';

export interface Recipe {
  shape: ModelShape;
  steps: number;
  /** The share of the examples that come from simulated families. */
  simulated: number;
  /** See `Examples`. */
  standIns?: number;
  dropout: number;
  /** Of the filters' weights. */
  decay: number;
}

const EXAMPLES_PER_STEP = 8;
const LEARNING_RATE = 0.008;
/** Tables that are no layer of the network start far from their end, so they take larger steps. */
const FREE_PACE = 3;
/** Exact traits would let the network tell the families of structures apart, and learn each by heart. */
const TRAIT_NOISE = 0.1;
/** How often each set of structures is drawn from. */
const SHARES: Record<string, number> = {
  prefab: 45,
  homstrad: 17,
  bali3: 18,
  sabre: 10,
  homfam: 6,
  ref1: 4,
  rfam: 90,
  rna: 10,
  [TRANSLATED_BACK]: 12,
};

/** It starts out scoring equal letters, and more so in close pairs. */
function initialModel(shape: ModelShape, random: () => number): Model {
  const model = emptyModel(shape);
  const { tables } = model;
  const { channels, dimensions, dilations } = shape;
  const letters = ALPHABETS[shape.type].size;
  const scatter = (table: Float32Array, size: number): void =>
    table.forEach((_, n) => (table[n] = size * (2 * random() - 1)));
  scatter(tables.input, 0.5);
  scatter(tables.filters, Math.sqrt(1 / (channels * dilations.length)));
  scatter(tables.embedding, 0.2 / Math.sqrt(channels));
  const firstLetter = channels + PROFILE_FEATURES;
  for (let code = 0; code < letters; code++) tables.embedding[(firstLetter + code) * dimensions + code] = 1;
  const gapLogits = [
    -1,
    -2.5,
    1,
    0,
    -1.5,
    -3,
    1,
    0,
    ...(shape.readsFrames ? [-2, -3, 0.5, 0, -2, -4, 0.5, 0] : []),
  ];
  tables.gaps.set(gapLogits, channels * gapWeightCount(shape));
  tables.ends.set([0, 0, 1, 0]);
  for (let knot = 0; knot < KNOTS; knot++) {
    const gates = tables.gates.subarray(knot * (dimensions + 2), knot * (dimensions + 2) + dimensions);
    // Negative gates let like columns score less than unlike ones.
    gates
      .fill(1)
      .fill(1 + knot / 4, 0, letters)
      .fill(-1, -2);
  }
  return model;
}

/** Adam with decoupled weight decay (Loshchilov and Hutter 2019), on a falling learning rate. */
export function fit(
  { shape, steps, dropout, decay, simulated, standIns }: Recipe,
  lessons: readonly Lesson[],
): Model {
  const dice = new Dice(0);
  const model = initialModel(shape, dice.random);
  const { weights, tables } = model;
  const lessonsOf = (set: string): Lesson[] => lessons.filter(({ benchmark }) => benchmark.set === set);
  const [sets, madeUp] = [Object.keys(SHARES).map(lessonsOf), lessonsOf(SIMULATED)];
  const shares = Object.values(SHARES).map((share, n) => (sets[n].length > 0 ? share : 0));
  const drawLesson = (): Lesson => dice.oneOf(dice.chance(simulated) ? madeUp : sets[dice.weighted(shares)]);
  const blurred = (traits: Traits): Traits =>
    shape.readsTraits
      ? [traits[0] + TRAIT_NOISE * dice.normal(), traits[1] + TRAIT_NOISE * dice.normal()]
      : traits;
  const [examples, gradient] = [new Examples(dice, standIns), new Gradient(model, dropout, dice.random)];
  const { slopes } = gradient.network;
  const [means, squares] = [new Float32Array(weights.length), new Float32Array(weights.length)];
  const [filtersStart, freeStart] = [tables.filters.byteOffset / 4, tables.ends.byteOffset / 4];
  const filtersEnd = filtersStart + tables.filters.length;
  for (let step = 1; step <= steps; step++) {
    gradient.network.reset();
    for (let n = 0; n < EXAMPLES_PER_STEP; n++) {
      const lesson = drawLesson();
      const example = examples.draw(lesson);
      if (example.isComplete || example.matches.length > 0) gradient.add(example, blurred(lesson.traits));
    }
    const rate = LEARNING_RATE * Math.min(step / 50, 1 - step / steps);
    const memory = Math.max(0.005, 1 / step);
    for (let n = 0; n < weights.length; n++) {
      means[n] += 0.1 * (slopes[n] - means[n]);
      squares[n] += memory * (slopes[n] * slopes[n] - squares[n]);
      const pull = n >= filtersStart && n < filtersEnd ? decay * weights[n] : 0;
      weights[n] +=
        rate * (n < freeStart ? 1 : FREE_PACE) * (means[n] / (Math.sqrt(squares[n]) + 1e-6) - pull);
    }
  }
  return model;
}
