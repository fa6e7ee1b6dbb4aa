import fc from 'fast-check';
import { expect, test } from 'vitest';
import { align } from '#exalign/msa/align';
import { Meter } from '#exalign/runtime/meter';
import { score } from '#exalign/msa/score';
import { consistent } from '#exalign/msa/model/consistency';
import { codeCount, encode, loadModel } from '#exalign/msa/model/first-release/model';
import { activate, read } from '#exalign/msa/model/first-release/network';
import { PairTable } from '#exalign/msa/model/pair-table';
import { linkBytes, StrongestMatches } from '#exalign/msa/model/strongest-matches';
import { firstLetters, SparseScoresBuilder } from '#exalign/msa/scoring/sparse-scores';
import { resolveScoring } from '#exalign/msa/scoring/resolve';
import { layoutPoints } from '#exalign/msa/scoring/sum-of-pairs';
import { evolveFamily } from '../../../scripts/bench/evolve.js';
import { allLayouts, anyStrings, named, SEEDED } from '../objectives.js';

const ACCURATE = { preset: 'accurate' };
const MODEL = loadModel('protein');
const reading = (letters, model = MODEL) => read(model, encode(model.shape, letters));

/** The kernel's plain twin: every path through the table, with its weight and the names of what it uses. */
function* allPaths(sides, passed = [0, 0], last = 'match', weight = 1, uses = []) {
  const hasMore = sides.map(({ codes }, side) => passed[side] < codes.length);
  if (!hasMore[0] && !hasMore[1]) yield { weight, uses };
  if (hasMore[0] && hasMore[1]) {
    const [x, y] = passed;
    const { traits } = MODEL.shape;
    let logOdds = MODEL.weights.substitution[sides[0].codes[x] * codeCount(MODEL.shape) + sides[1].codes[y]];
    for (let n = 0; n < traits; n++)
      logOdds += sides[0].traits[x * traits + n] * sides[1].traits[y * traits + n];
    yield* allPaths(sides, [x + 1, y + 1], 'match', weight * Math.exp(logOdds), [...uses, `match ${x} ${y}`]);
  }
  for (const side of [0, 1].filter((each) => hasMore[each])) {
    for (const kind of [0, 1].filter((each) => last !== `${side} ${1 - each}`)) {
      const next = passed.with(side, passed[side] + 1);
      const [letter, site] = [8 * next[side] + kind, 8 * next[1 - side] + kind];
      const going = [
        [side, letter + 2],
        [1 - side, site + 6],
      ];
      const paid = last === `${side} ${kind}` ? going : [...going, [side, letter], [1 - side, site + 4]];
      const factor = paid.reduce((product, [whose, n]) => product * sides[whose].gaps[n], 1);
      yield* allPaths(sides, next, `${side} ${kind}`, weight * factor, [
        ...uses,
        ...paid.map((gap) => `gap ${gap.join(' ')}`),
      ]);
    }
  }
}

test('match probabilities and gap uses equal the sums over every path', () =>
  fc.assert(
    fc.property(anyStrings(2, 2, 4), (strings) => {
      const sides = strings.map((letters) => reading(letters));
      const paths = [...allPaths(sides)];
      const total = paths.reduce((sum, { weight }) => sum + weight, 0);
      const errors = {};
      const add = (name, amount) => (errors[name] = (errors[name] ?? 0) + amount);
      for (const { weight, uses } of paths) for (const name of uses) add(name, weight / total);

      const table = new PairTable(MODEL, ...sides, { least: 1e-5, countsGaps: true });
      table.forEachMatch((x, y, probability) => add(`match ${x} ${y}`, -probability));
      table.gapUses.forEach((uses, side) => uses.forEach((use, n) => add(`gap ${side} ${n}`, -use)));
      expect(Math.max(...Object.values(errors).map(Math.abs))).toBeLessThan(1e-3);
    }),
    { ...SEEDED, numRuns: 40 },
  ));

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

test.each(['protein', 'dna'])('swapped %s domains neither overflow nor lose the longer one', (type) => {
  const model = loadModel(type);
  const [{ letters }] = evolveFamily({ type, count: 1, length: 1600, divergence: 0 });
  const sides = [letters, letters.slice(700) + letters.slice(0, 700)].map((own) => reading(own, model));
  const byLetter = new Float64Array(letters.length);
  let onLongerDomain = 0;
  new PairTable(model, ...sides, { least: 0.01 }).forEachMatch((x, y, probability) => {
    byLetter[x] += probability;
    if (x - y === 700) onLongerDomain += probability;
  });
  expect(Math.max(...byLetter)).toBeLessThan(1.001);
  expect(onLongerDomain).toBeGreaterThan(800);
});

test('a third sequence lends its support to a match', async () => {
  const links = new SparseScoresBuilder(3);
  links.add(0, 2, 0.9);
  links.add(1, 2, 0.9);
  const { partners, weights } = await consistent(links.build(), firstLetters([1, 1, 1]), new Meter());
  expect([...partners]).toEqual([1, 2, 0, 2, 0, 1]);
  const witness = 3 / (1 + 2 * 0.81 ** 4) / (1 / (1 + 2 * 0.81 ** 4) + 2 / (1 + 0.81 ** 4));
  expect(weights[0]).toBeCloseTo((witness * 0.81) / (2 + witness), 5);
});

test('a letter keeps its strongest links, no more than the memory estimate allows', () => {
  const links = new StrongestMatches(firstLetters([1, 40]));
  for (let y = 0; y < 40; y++) links.add(0, 1, y, 1 + ((7 * y) % 40));
  const { starts, weights } = links.build();
  expect(starts[1]).toBe(linkBytes([1, 40]) / 44);
  expect(Math.min(...weights)).toBe(41 - starts[1]);
});

test('the proven score is that of exhaustive search, and of scoring the result', () =>
  fc.assert(
    fc.asyncProperty(anyStrings(1, 3, 3), async (strings) => {
      const options = { ...ACCURATE, type: 'protein' };
      const { objective } = await resolveScoring(named(strings), options);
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
  [{ count: 2, length: 30_000 }, {}, /up to about 17,000 letters/],
  [{ count: 2000, length: 400 }, {}, /too many for the accurate preset/],
  [{ count: 200, length: 400 }, { memoryBytes: 2 ** 29 }, /takes about \d+M, but the memory limit is 512M/],
  [{ count: 2, length: 9 }, { matrix: 'PAM250' }, /takes no matrix/],
])('%o with %o is refused', async ({ count, length }, options, message) => {
  const family = named(new Array(count).fill('W'.repeat(length)));
  await expect(align(family, { ...ACCURATE, ...options })).rejects.toThrow(message);
});
