import fc from 'fast-check';
import { expect, test } from 'vitest';
import { align } from '#exalign/msa/align';
import { Meter } from '#exalign/runtime/meter';
import { findIncumbent } from '#exalign/msa/progressive/incumbent';
import { pairBounds } from '#exalign/msa/bounds/banded/pair-bound';
import { score } from '#exalign/msa/score';
import { resolveScoring } from '#exalign/msa/scoring/resolve';
import { layoutPoints } from '#exalign/msa/scoring/sum-of-pairs';
import { evolveFamily } from '../../../scripts/bench/evolve.js';
import { allLayouts, anyObjective, eitherForm, flushLeft, SEEDED } from '../objectives.js';

/** The kernel's plain twin: the best alignment of two sequences (Gotoh 1982). */
function pairOptimum(objective, i, j) {
  const [rows, columns] = [objective.lengths[i], objective.lengths[j]];
  const { open, extend, endOpen, endExtend } = objective.gaps;
  const gap = (opening, going, atEnd) =>
    Math.max(opening - (atEnd ? endOpen : open), going) - (atEnd ? endExtend : extend);
  let above = [];
  for (let x = 0; x <= rows; x++) {
    const row = [];
    for (let y = 0; y <= columns; y++) {
      const match = x && y ? above[y - 1].best + objective.match(i, x - 1, j, y - 1) : x || y ? -Infinity : 0;
      const down = x ? gap(above[y].best, above[y].down, y === 0 || y === columns) : -Infinity;
      const across = y ? gap(row[y - 1].best, row[y - 1].across, x === 0 || x === rows) : -Infinity;
      row.push({ best: Math.max(match, down, across), down, across });
    }
    above = row;
  }
  return above[columns].best;
}

function sumOfPairOptima(objective) {
  const pairs = objective.lengths.flatMap((_, j) => objective.lengths.slice(0, j).map((_, i) => [i, j]));
  return pairs.reduce((sum, [i, j]) => sum + pairOptimum(objective, i, j), 0);
}

async function boundsOf(objective, layout, cells, signal) {
  const bounds = [];
  for await (const bound of pairBounds(objective, layout, cells, new Meter(signal))) bounds.push(bound);
  return bounds;
}

const lettersOf = (sequences) => sequences.map(({ letters }) => letters.replaceAll('-', ''));

test('no alignment beats a bound, by exhaustive search', () =>
  fc.assert(
    fc.asyncProperty(eitherForm(anyObjective(2, 3, 3)), fc.nat(900), async (objective, cells) => {
      const best = Math.max(...[...allLayouts(objective.lengths)].map((all) => layoutPoints(objective, all)));
      const bounds = await boundsOf(objective, flushLeft(objective.lengths), cells);
      expect(Math.min(...bounds)).toBeGreaterThanOrEqual(best);
    }),
    { ...SEEDED, numRuns: 60 },
  ));

test('bounds fall, and on any budget stay above the optima of the pairs', () =>
  fc.assert(
    fc.asyncProperty(eitherForm(anyObjective(2, 3, 40)), fc.nat(6000), async (objective, cells) => {
      const bounds = await boundsOf(objective, await findIncumbent(objective), cells);
      expect(bounds).toEqual(bounds.toSorted((a, b) => b - a));
      expect(bounds.at(-1)).toBeGreaterThanOrEqual(sumOfPairOptima(objective));
    }),
    { ...SEEDED, numRuns: 400 },
  ));

test('with budget enough, the bound is the sum of the optima of the pairs', () =>
  fc.assert(
    fc.asyncProperty(eitherForm(anyObjective(2, 4, 40)), async (objective) => {
      const { gaps } = objective;
      [gaps.endOpen, gaps.endExtend] = [gaps.endOpen % (gaps.open + 1), gaps.endExtend % (gaps.extend + 1)];
      const bounds = await boundsOf(objective, await findIncumbent(objective), Infinity);
      expect(bounds.at(-1)).toBe(sumOfPairOptima(objective) + 0);
    }),
    { ...SEEDED, numRuns: 400 },
  ));

test.each(['dna', 'protein'])(
  'similar %s sequences reach the same bound in a quarter of the table',
  async (type) => {
    const { objective } = await resolveScoring(
      evolveFamily({ type, count: 3, length: 900, divergence: 0.03 }),
    );
    const bounds = await boundsOf(objective, await findIncumbent(objective), (3 * 900 ** 2) / 4);
    expect(bounds.at(-1)).toBe(sumOfPairOptima(objective));
  },
);

test('a band that misses the best alignment still bounds it', async () => {
  const [{ letters }] = evolveFamily({ type: 'dna', count: 1, length: 600, divergence: 0 });
  const rotated = [letters, letters.slice(100) + letters.slice(0, 100)];
  const { objective } = await resolveScoring(rotated.map((own, i) => ({ name: `s${i}`, letters: own })));
  const bounds = await boundsOf(objective, flushLeft(objective.lengths), 600 * 160);
  expect(bounds.at(-1)).toBeGreaterThanOrEqual(pairOptimum(objective, 0, 1));
  expect(bounds.at(-1)).toBeLessThan(bounds[0]);
});

test('thirty-two sequences get the same bounded alignment on any number of threads', async () => {
  const family = evolveFamily({ type: 'protein', count: 32, length: 12, divergence: 0.5 });
  const result = await align(family, { threads: 1 });
  expect(result).toMatchObject({ status: 'bounded', score: (await score(result.alignment)).score });
  expect(2 * result.bound).toBe(sumOfPairOptima((await resolveScoring(family)).objective));
  expect(lettersOf(result.alignment)).toEqual(lettersOf(family));
  expect((await align(family, { threads: 2 })).alignment).toEqual(result.alignment);
});

test('two long similar sequences are proven optimal without a whole table', async () => {
  const family = evolveFamily({ type: 'dna', count: 2, length: 20_000, divergence: 0.01 });
  expect(await align(family, { memoryBytes: 2 ** 28 })).toMatchObject({ status: 'optimal' });
});

test('a family that cannot fit is refused with the estimate', async () => {
  const family = Array.from({ length: 40 }, (_, i) => ({ name: `s${i}`, letters: 'ACGT'.repeat(20_000) }));
  await expect(align(family, { memoryBytes: 2 ** 28 })).rejects.toThrow(
    /40 sequences of up to 80000 letters takes about \d+M, but the memory limit is 256M/,
  );
});
