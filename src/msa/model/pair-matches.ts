import { codeCount, type Model } from './model.js';
import type { Reading } from './network.js';
import { PairTable } from './pair-table.js';

export interface Match {
  x: number;
  y: number;
  probability: number;
}

const LEAST_PROBABILITY = 0.01;
/** Even between copies a mismatch stays possible. */
const MAX_IDENTITY = 0.98;

function matchesUnder(model: Model, first: Reading, second: Reading): Match[] {
  const matches: Match[] = [];
  const table = new PairTable(model, first, second, { least: LEAST_PROBABILITY });
  table.forEachMatch((x, y, probability) => matches.push({ x, y, probability }));
  return matches;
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
export function pairMatches(model: Model, first: Reading, second: Reading): Match[] {
  const matches = matchesUnder(model, first, second);
  let identical = 0;
  for (const { x, y, probability } of matches)
    if (first.codes[x] === second.codes[y]) identical += probability;
  const identity = Math.min(MAX_IDENTITY, identical / Math.min(first.codes.length, second.codes.length));
  return identity > model.shape.usualIdentity
    ? matchesUnder(sharpened(model, identity), first, second)
    : matches;
}
