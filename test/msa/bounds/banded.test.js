import fc from 'fast-check';
import { expect, test } from 'vitest';
import { align } from '#exalign/msa/align';
import { Meter } from '#exalign/runtime/meter';
import { findIncumbent } from '#exalign/msa/progressive/incumbent';
import { BandedPairs } from '#exalign/msa/bounds/banded/banded-pair';
import { bandOf, sumOfPairOptima as boundByPairs } from '#exalign/msa/bounds/banded/pair-bound';
import { Ceilings } from '#exalign/msa/bounds/banded/ceilings';
import { withTeam } from '#exalign/msa/team';
import { score } from '#exalign/msa/score';
import { resolveScoring } from '#exalign/msa/objectives/resolve';
import { layoutPoints } from '#exalign/msa/scoring/sum-of-pairs';
import { evolveFamily } from '../../../scripts/bench/evolve.js';
import { allLayouts, anyObjective, eitherForm, flushLeft, isValidLayout, SEEDED } from '../objectives.js';
import { objectiveOf, proveFromScratch } from '../proof/stages.js';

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

const boundOf = (objective, layout, { threads = 1, signal } = {}) =>
  withTeam({ threads, signal }, (team) => boundByPairs(objective, layout, team, { work: Infinity }));

const lettersOf = (sequences) => sequences.map(({ letters }) => letters.replaceAll('-', ''));

test('no alignment beats the bound, by exhaustive search', () =>
  fc.assert(
    fc.asyncProperty(eitherForm(anyObjective(2, 3, 3)), async (objective) => {
      const best = Math.max(...[...allLayouts(objective.lengths)].map((all) => layoutPoints(objective, all)));
      expect(await boundOf(objective, flushLeft(objective.lengths))).toBeGreaterThanOrEqual(best);
    }),
    { ...SEEDED, numRuns: 60 },
  ));

test('the bound is the sum of the optima of the pairs', () =>
  fc.assert(
    fc.asyncProperty(eitherForm(anyObjective(2, 4, 40)), async (objective) => {
      expect((await boundOf(objective, await findIncumbent(objective))) - sumOfPairOptima(objective)).toBe(0);
    }),
    { ...SEEDED, numRuns: 150 },
  ));

test('the traceback in any band earns what the band promises, and in the widest the optimum', () =>
  fc.assert(
    fc.asyncProperty(eitherForm(anyObjective(2, 2, 40)), fc.nat(6), async (objective, narrow) => {
      const pairs = new BandedPairs(objective, new Meter(), objective.lengths[1]);
      for (const margin of [narrow, 40]) {
        const band = { i: 0, j: 1, margin };
        const layout = await pairs.align(band);
        expect(isValidLayout(layout, objective.lengths)).toBe(true);
        expect(layoutPoints(objective, layout) - (await pairs.mostPoints(band))).toBe(0);
        if (margin === 40) expect(layoutPoints(objective, layout) - pairOptimum(objective, 0, 1)).toBe(0);
      }
    }),
    { ...SEEDED, numRuns: 300 },
  ));

test.each(['dna', 'protein'])(
  'similar %s sequences reach that bound in a part of the table',
  async (type) => {
    const { objective } = await resolveScoring(
      evolveFamily({ type, count: 3, length: 900, divergence: 0.03 }),
    );
    const layout = await findIncumbent(objective);
    expect(bandOf(new Ceilings(objective), objective, layout, 0, 1).margin).toBeLessThan(900 / 8);
    expect(await boundOf(objective, layout)).toBe(sumOfPairOptima(objective));
  },
);

test('threads give the same bound, and a stop a valid one', async () => {
  const { objective } = await resolveScoring(
    evolveFamily({ type: 'protein', count: 100, length: 100, divergence: 0.5 }),
  );
  const layout = flushLeft(objective.lengths);
  const bound = await boundOf(objective, layout);
  expect(await boundOf(objective, layout, { threads: 2 })).toBe(bound);
  expect(await boundOf(objective, layout, { signal: AbortSignal.abort() })).toBeGreaterThan(bound);
});

test('two sequences whose best alignment is far from the first are proven', async () => {
  const [{ letters }] = evolveFamily({ type: 'dna', count: 1, length: 900, divergence: 0 });
  const rotated = [letters, letters.slice(300) + letters.slice(0, 300)];
  const { score, status } = await proveFromScratch(rotated, { preset: 'dna' });
  expect([status, 2 * score]).toEqual([
    'optimal',
    pairOptimum(await objectiveOf(rotated, { preset: 'dna' }), 0, 1),
  ]);
});

test('thirty-two sequences get the same bounded alignment on any number of threads', async () => {
  const family = evolveFamily({ type: 'protein', count: 32, length: 12, divergence: 0.5 });
  const options = { preset: 'pam250', heuristic: 'pairs' };
  const result = await align(family, { ...options, threads: 1 });
  expect(result).toMatchObject({ status: 'bounded', score: (await score(result.alignment)).score });
  expect(2 * result.bound).toBe(sumOfPairOptima((await resolveScoring(family)).objective));
  expect(lettersOf(result.alignment)).toEqual(lettersOf(family));
  expect((await align(family, { ...options, threads: 2 })).alignment).toEqual(result.alignment);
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
