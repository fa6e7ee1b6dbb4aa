import { codeCount, type Model } from './model.js';
import type { Reading } from './network.js';
import { forEachMatch, type Matches } from '../../../model/pair-table.js';
import { floatMatches, type FloatReading } from '../pair-table.js';

const LEAST_PROBABILITY = 0.01;
/** Even between copies a mismatch stays possible. */
const MAX_IDENTITY = 0.98;

/** A letter's code picks its substitution score from the other letter's row, and their traits' product is added. */
function embedded(
  { shape }: Model,
  { codes, traits, gaps }: Reading,
  scoresOf: (code: number) => ArrayLike<number>,
): FloatReading {
  const dimensions = codeCount(shape) + shape.traits;
  const embeddings = new Float32Array(codes.length * dimensions);
  codes.forEach((code, x) => {
    embeddings.set(scoresOf(code), x * dimensions);
    embeddings.set(
      traits.subarray(x * shape.traits, (x + 1) * shape.traits),
      x * dimensions + codeCount(shape),
    );
  });
  return { width: codes.length, embeddings, gaps };
}

function matchesUnder(model: Model, first: Reading, second: Reading): Matches {
  const codes = codeCount(model.shape);
  const flags = new Float32Array(codes * codes).map((_, n) => +(n % (codes + 1) === 0));
  const rowOf = (table: Float32Array) => (code: number) => table.subarray(code * codes, (code + 1) * codes);
  return floatMatches(
    embedded(model, first, rowOf(flags)),
    embedded(model, second, rowOf(model.weights.substitution)),
    { dimensions: new Float32Array(codes + model.shape.traits).fill(1), openings: [1, 1] },
    LEAST_PROBABILITY,
  );
}

/** The model with the odds of identical and of different letters reweighted to a higher identity. */
function sharpened({ shape, weights }: Model, identity: number): Model {
  const same = Math.log(identity / shape.usualIdentity);
  const different = Math.log((1 - identity) / (1 - shape.usualIdentity));
  const codes = codeCount(shape);
  const substitution = weights.substitution.slice();
  for (let a = 0; a < shape.alphabet.length; a++) {
    for (let b = 0; b < shape.alphabet.length; b++) substitution[a * codes + b] += a === b ? same : different;
  }
  return { shape, weights: { ...weights, substitution } };
}

/**
 * The probable matches of two sequences, in rising order. The model learnt from distant pairs, where a gap's
 * surroundings can outweigh a few identical letters, so a close pair is done again with sharper scores.
 */
export function pairMatches(model: Model, first: Reading, second: Reading): Matches {
  const matches = matchesUnder(model, first, second);
  let identical = 0;
  forEachMatch(matches, (x, y, probability) => {
    if (first.codes[x] === second.codes[y]) identical += probability;
  });
  const identity = Math.min(MAX_IDENTITY, identical / Math.min(first.codes.length, second.codes.length));
  return identity > model.shape.usualIdentity
    ? matchesUnder(sharpened(model, identity), first, second)
    : matches;
}
