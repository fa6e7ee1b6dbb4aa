import fc from 'fast-check';
import { expect, test } from 'vitest';
import { align } from '#exalign/msa/align';
import { score } from '#exalign/msa/score';
import { consistent } from '#exalign/msa/model/consistency';
import { posteriorBytes, StrongestMatches } from '#exalign/msa/model/strongest-matches';
import { firstLetters, SparseScoresBuilder } from '#exalign/msa/scoring/sparse-scores';
import { resolveScoring } from '#exalign/msa/objectives/resolve';
import { distinctSequences } from '#exalign/msa/records/family';
import { layoutPoints } from '#exalign/msa/scoring/sum-of-pairs';
import { withTeam } from '#exalign/msa/team';
import { evolveFamily } from '../../../scripts/bench/evolve.js';
import { allLayouts, anyStrings, named, SEEDED } from '../objectives.js';

const ACCURATE = { preset: 'accurate' };

test('a third sequence lends its support to a match', async () => {
  const matches = new SparseScoresBuilder(3);
  matches.add(0, 2, 0.9);
  matches.add(1, 2, 0.9);
  const { partners, weights } = await withTeam({ threads: 1 }, (team) =>
    consistent(matches.build(), firstLetters([1, 1, 1]), team),
  );
  expect([...partners]).toEqual([1, 2, 0, 2, 0, 1]);
  const witness = 3 / (1 + 2 * 0.81 ** 4) / (1 / (1 + 2 * 0.81 ** 4) + 2 / (1 + 0.81 ** 4));
  expect(weights[0]).toBeCloseTo((witness * 0.81) / (2 + witness), 5);
});

test('a letter keeps its strongest matches, no more than the memory estimate allows', () => {
  const matches = new StrongestMatches(firstLetters([1, 40]));
  for (let y = 0; y < 40; y++) matches.add(0, 1, y, 1 + ((7 * y) % 40));
  const { weights } = matches.take();
  expect(weights.length).toBe(posteriorBytes([1, 40]) / 44);
  expect(Math.min(...weights)).toBe(41 - weights.length);
});

test('the proven score is that of exhaustive search, and of scoring the result', () =>
  fc.assert(
    fc.asyncProperty(anyStrings(1, 3, 3), async (strings) => {
      const options = { ...ACCURATE, type: 'protein' };
      // The model's rounding depends on the order of a pair, which is why `align` fixes one.
      const inFixedOrder = distinctSequences(strings).order.map((i) => strings[i]);
      const { objective } = await resolveScoring(named(inFixedOrder), options);
      const best = Math.max(...[...allLayouts(objective.lengths)].map((all) => layoutPoints(objective, all)));
      const result = await align(named(strings), { ...options, prove: true, threads: 1 });
      expect(result).toMatchObject({ status: 'optimal', score: best / 2 });
      expect((await score(result.alignment, options)).score).toBe(result.score);
    }),
    { ...SEEDED, numRuns: 25 },
  ));

test.each([
  ['MKWVTFISLLCHEPYRGADQNKSE', 'mkwvtfisllRGADQNKSE', 'mkwvtfisll-----RGADQNKSE'],
  ['GGCATTCAGCCCCCAATGCGTACT', 'GGCAUUCAGAAUGCGUACU', 'GGCAUUCAG-----AAUGCGUACU'],
])('a deletion from %s is found', async (whole, shortened, row) => {
  const { alignment } = await align(named([whole, whole, shortened]), { ...ACCURATE, threads: 1 });
  expect(alignment.map(({ letters }) => letters)).toEqual([whole, whole, row]);
});

test('a run stopped before the probabilities are known says which scoring it reports', async () => {
  const family = evolveFamily({ type: 'protein', count: 4, length: 50, divergence: 1 });
  const result = await align(family, { ...ACCURATE, signal: AbortSignal.abort() });
  expect(result).toMatchObject({ status: 'bounded', score: (await score(result.alignment)).score });
  expect(result.scoring).toMatch(/^PAM250.*stopped before/);
});

test.each([
  [{ count: 2, length: 30_000 }, { preset: 'accurate-1' }, /up to about 17,000 letters/],
  [{ count: 2000, length: 400 }, { preset: 'accurate-1' }, /too many for the accurate preset/],
  [{ count: 200, length: 400 }, { memoryBytes: 2 ** 29 }, /takes about \d+M, but the memory limit is 512M/],
  [{ count: 2, length: 9 }, { matrix: 'PAM250' }, /takes no matrix/],
])('%o with %o is refused', async ({ count, length }, options, message) => {
  const family = named(new Array(count).fill('W'.repeat(length)));
  await expect(align(family, { ...ACCURATE, ...options })).rejects.toThrow(message);
});

test('a large family is scored over a sample, and says so', async () => {
  const family = evolveFamily({ type: 'protein', count: 250, length: 40, divergence: 0.8 });
  const result = await align(family, { ...ACCURATE, threads: 1 });
  expect(result).toMatchObject({
    alignedBy: 'model',
    score: (await score(result.alignment, ACCURATE)).score,
  });
  expect(result.scoring).toMatch(/among a sample of 32 sequences/);
  expect(result.bound).toBeGreaterThanOrEqual(result.score);
});
