// What is known of each column of an alignment, as numbers near the range from -1 to 1.
import { GAP, type Sequence } from '../../sequence.js';
import { ALPHABETS, encode } from '../records/alphabet.js';
import { LEAST_SUPPORT, tallyRows, type ConfidenceOptions } from './support.js';

export interface ColumnEvidence {
  letters: number;
  terms: number[];
}

const logit = (probability: number): number => Math.log((probability + 0.01) / (1.01 - probability)) / 4;

/** For each column, the ratio of two sums over those within `radius`. */
function ratiosAround(parts: Float64Array, wholes: Float64Array, radius: number): Float64Array {
  const sumsOf = (values: Float64Array): Float64Array => {
    const sums = new Float64Array(values.length + 1);
    values.forEach((value, n) => (sums[n + 1] = sums[n] + value));
    return sums;
  };
  const [partSums, wholeSums] = [sumsOf(parts), sumsOf(wholes)];
  return parts.map((_, column) => {
    const [from, to] = [Math.max(0, column - radius), Math.min(parts.length, column + radius + 1)];
    const whole = wholeSums[to] - wholeSums[from];
    return whole > 0.5 ? Math.max(0, Math.min(1, (partSums[to] - partSums[from]) / whole)) : 0;
  });
}

/** By column, over all the rows. */
function countLetters(
  rows: readonly Sequence[],
  { type }: ConfidenceOptions,
): Record<'letters' | 'pairs' | 'identical', Float64Array> {
  const alphabet = ALPHABETS[type];
  const { length: width } = rows[0].letters;
  const [letters, identical] = [new Float64Array(width), new Float64Array(width)];
  const [codes, alike] = [new Uint8Array(width), new Int32Array(width * alphabet.size)];
  for (const { letters: row } of rows) {
    encode(alphabet, row, codes);
    for (let column = 0; column < width; column++) {
      if (row[column] === GAP) continue;
      letters[column]++;
      if (codes[column] < alphabet.size) identical[column] += alike[column * alphabet.size + codes[column]]++;
    }
  }
  return { letters, identical, pairs: letters.map((count) => (count * (count - 1)) / 2) };
}

export async function columnEvidence(
  rows: readonly Sequence[],
  options: ConfidenceOptions,
): Promise<(column: number) => ColumnEvidence> {
  const sampled = await tallyRows(rows, options);
  const { letters, pairs, identical } = countLetters(rows, options);
  const support = [0, 2, 8, 30, Infinity].map((radius) =>
    ratiosAround(sampled.support, sampled.pairs, radius),
  );
  const consistent = [0, 3].map((radius) => ratiosAround(sampled.consistentSupport, sampled.pairs, radius));
  const identity = [0, 5, Infinity].map((radius) => ratiosAround(identical, pairs, radius));
  const occupancy = [0, 1, 4, 15].map((radius) =>
    ratiosAround(letters, new Float64Array(letters.length).fill(rows.length), radius),
  );
  return (column) => {
    const isSampled = sampled.pairs[column] > 0;
    // Where the sample has no pair, equal letters in a sure stretch are the best guess.
    const guess = identity[0][column] * support[2][column];
    const harmonic = sampled.pairs[column] / sampled.inverseSupport[column] - LEAST_SUPPORT;
    const own = [support[0][column], consistent[0][column], Math.min(1, Math.max(0, harmonic))].map(
      (value) => (isSampled ? value : guess),
    );
    const at = (values: Float64Array): number => values[column];
    const chances = [...own, ...[...support.slice(1), consistent[1], ...occupancy].map(at)];
    return {
      letters: letters[column],
      terms: [...chances.map(logit), own[0], ...identity.map(at), 1 / Math.sqrt(letters[column])],
    };
  };
}
