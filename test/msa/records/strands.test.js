import { expect, test, vi } from 'vitest';
import { align } from '#exalign/index';
import { findReversed, reverseComplement, withReversed } from '#exalign/msa/records/strands';
import { fixedRandom } from '#exalign/random';

const random = fixedRandom();
const base = (bases = 'ACGT') => bases[Math.floor(random() * bases.length)];
const randomDna = (length, bases) => Array.from({ length }, () => base(bases)).join('');
const mutated = (letters, rate) => letters.replace(/./g, (letter) => (random() < rate ? base() : letter));
const named = (sequences) => sequences.map((letters, i) => ({ name: `s${i + 1}`, letters }));
function familyOf(count, length, rate) {
  const ancestor = randomDna(length);
  return named(Array.from({ length: count }, () => mutated(ancestor, rate)));
}

test('a reverse complement keeps case, U and ambiguity', () => {
  expect(reverseComplement('AACGTryKMBDSWN?')).toBe('?NWSHVKMryACGTT');
  expect(reverseComplement('AaCGU')).toBe('ACGuU');
});

test.each([
  [2, 100, 0.03, [1]],
  [5, 400, 0.15, [0, 3]],
  [500, 300, 0.1, [0, 7, 499]],
  [3, 30_000, 0.01, [2]],
])('of %i sequences of %i letters, the few that are reversed are found', (count, length, rate, indices) => {
  const family = withReversed(familyOf(count, length, rate), indices);
  for (const glances of [true, false]) expect(findReversed(family, { glances })).toEqual(indices);
});

test('fixed sequences outvote the majority', () => {
  expect(findReversed(withReversed(familyOf(4, 300, 0.05), [0]), { fixed: 1 })).toEqual([1, 2, 3]);
});

test('reads that only overlap are oriented through each other, in any order', () => {
  const genome = randomDna(1200);
  const reads = named([0, 900, 450, 150, 750, 300, 600].map((start) => genome.slice(start, start + 220)));
  expect(findReversed(withReversed(reads, [1, 2, 5]))).toEqual([1, 2, 5]);
});

test.each([
  ['unrelated sequences', Array.from({ length: 300 }, () => randomDna(500))],
  ['tails of A and of T', [randomDna(200) + 'A'.repeat(90), randomDna(200) + 'T'.repeat(90)]],
  ['sequences rich in A and T', Array.from({ length: 100 }, () => randomDna(500, 'AAATTTCG'))],
  [
    'hairpins',
    Array(3)
      .fill(randomDna(80))
      .map((stem) => mutated(stem + reverseComplement(stem), 0.05)),
  ],
])('%s stay as they are', (_, sequences) => {
  expect(findReversed(named(sequences))).toEqual([]);
});

test('align warns of a reversed record, and turns it round on request', async () => {
  const family = familyOf(4, 120, 0.03);
  const given = withReversed(family, [2]);
  const onWarning = vi.fn();
  await align(given, { onWarning, signal: AbortSignal.abort() });
  expect(onWarning.mock.calls).toEqual([[expect.stringMatching(/^"s3" fits much better reversed/)]]);
  expect(await align(given, { adjustDirection: true })).toMatchObject({
    alignment: family,
    reversed: ['s3'],
  });
});

test('align warns when the named type is not what the letters say', async () => {
  const onWarning = vi.fn();
  await align(named(['MKVLEEFPQWILKPE']), { type: 'dna', onWarning });
  expect(onWarning.mock.calls).toEqual([['"s1" looks like protein, but --type is dna']]);
});
