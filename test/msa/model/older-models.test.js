import { join } from 'node:path';
import { expect, test } from 'vitest';
import { align } from '#exalign/msa/align';
import { encode, loadModel } from '#exalign/msa/objectives/older-models/accurate-1/model';
import { activate } from '#exalign/msa/objectives/older-models/accurate-1/network';
import { readSequences } from '#exalign/formats/read';
import { evolveFamily } from '../../../scripts/bench/evolve.js';
import { ROOT } from '../../helpers/cli.js';

const MODEL = loadModel('protein');

test('the hidden layer is a filter slid along the sequence', () => {
  const { shape, weights } = MODEL;
  const codes = encode(shape, 'MKVLAAGIWxDEHPQRSTNC');
  const { hidden } = activate(MODEL, codes);
  const feature = (code, f) =>
    weights.embedding[code * shape.features + f] + weights.embedding.at(f - shape.features);
  hidden.values.forEach((value, n) => {
    const [x, unit] = [Math.floor(n / shape.units), n % shape.units];
    let sum = 0;
    for (let y = Math.max(0, x - shape.reach); y <= x + shape.reach && y < codes.length; y++) {
      for (let f = 0; f < shape.features; f++) {
        sum +=
          feature(codes[y], f) *
          weights.filters[((y - x + shape.reach) * shape.features + f) * shape.units + unit];
      }
    }
    expect(value).toBeCloseTo(Math.max(0, sum), 4);
  });
});

// What version 0.1.0 printed under --preset accurate.
test.each([
  ['globins', () => readSequences(join(ROOT, 'data/globins.fasta')), 108074],
  ['nucleotides', () => evolveFamily({ type: 'dna', count: 5, length: 90, divergence: 0.5 }), 81308],
])('accurate-1 gives the released score of some %s', async (_, family, score) => {
  expect(await align(await family(), { preset: 'accurate-1', threads: 1 })).toMatchObject({
    status: 'optimal',
    score,
  });
});

function overlappingReads() {
  const [{ letters }] = evolveFamily({ type: 'dna', count: 2, length: 900, divergence: 0.1 });
  return [0, 200, 400, 600].map((from) => ({ name: `r${from}`, letters: letters.slice(from, from + 280) }));
}

// What version 0.2.0 printed under --preset accurate.
test.each([
  ['globins', () => readSequences(join(ROOT, 'data/globins.fasta')), 104704],
  [
    'anchored nucleotides',
    () => evolveFamily({ type: 'dna', count: 3, length: 1500, divergence: 0.15 }),
    439294,
  ],
  ['overlapping reads', overlappingReads, 11963.5],
])('accurate-2 gives the released score of some %s', async (_, family, score) => {
  expect(await align(await family(), { preset: 'accurate-2', threads: 1 })).toMatchObject({
    status: 'optimal',
    score,
  });
});
