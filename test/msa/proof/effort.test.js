import fc from 'fast-check';
import { expect, test } from 'vitest';
import { align, readSequences } from '#exalign/index';
import { cheapestBound } from '#exalign/msa/bounds/cheapest';
import { isWorthAQuickProof } from '#exalign/msa/proof/effort';
import { prove } from '#exalign/msa/proof/prove';
import { ProofState } from '#exalign/msa/proof/state';
import { layoutPoints } from '#exalign/msa/scoring/sum-of-pairs';
import { needShared } from '../../helpers/needs.js';
import { allLayouts, anyObjective, eitherForm, flushLeft, SEEDED } from '../objectives.js';
import { relatives } from './families.js';
import { objectiveOf, proveFromScratch } from './stages.js';

const PAM250 = { preset: 'pam250' };
const SEARCH = { algorithm: 'pe2a', memoryBytes: 2 ** 30, threads: 1 };
const quickly = (strings) =>
  proveFromScratch(strings, PAM250, { effort: 'quick', tuning: { work: undefined } });

test.for([
  [5, 900, true],
  [9, 100, true],
  [9, 300, false],
  [4, 30_000, false],
  [1e6, 10, false],
])('a quick proof of %i sequences of %i letters is worth a try: %s', ([count, length, expected]) => {
  expect(isWorthAQuickProof(new Array(count).fill(length))).toBe(expected);
});

test('a quick proof gives the score of a full one', async () => {
  const strings = relatives(5, 4, 60);
  const { score } = await proveFromScratch(strings, PAM250);
  expect(await quickly(strings)).toMatchObject({ status: 'optimal', score });
});

test('a quick proof of ten distant sequences ends before any three-way table', async () => {
  const { status, stages } = await quickly(relatives(5, 10, 80));
  expect([status, ...stages]).toEqual(['bounded', 'first alignment', 'pair tables']);
});

test('a quick proof that will fail gives up before its first round', async (context) => {
  const family = await readSequences(needShared(context, 'faults/real_failed_proof.fa'));
  const stages = new Set();
  const result = await align(family, { threads: 1, onProgress: ({ stage }) => stages.add(stage) });
  expect([result.alignedBy, stages.has('pair tables'), stages.has('shifting, round 1')]).toEqual([
    'model',
    true,
    false,
  ]);
});

test('no alignment beats the cheapest bound, by exhaustive search', () =>
  fc.assert(
    fc.property(eitherForm(anyObjective(1, 3, 3)), (objective) => {
      const best = Math.max(...[...allLayouts(objective.lengths)].map((all) => layoutPoints(objective, all)));
      expect(cheapestBound(objective)).toBeGreaterThanOrEqual(best);
    }),
    { ...SEEDED, numRuns: 60 },
  ));

test('the cheapest bound is exact for copies of one sequence', async () => {
  const objective = await objectiveOf(['WCDW', 'WCDW', 'WCDW'], PAM250);
  expect(cheapestBound(objective)).toBe(layoutPoints(objective, flushLeft(objective.lengths)));
});

test('a bound below a known alignment is an error', async () => {
  const objective = await objectiveOf(['WCDW', 'WDW'], PAM250);
  const state = new ProofState(objective, flushLeft(objective.lengths));
  expect(() => state.raiseLowerBound(state.upperBound + 1)).toThrow(/fault in exalign/);
});

test.for(['capped', 'unlimited'])('the share of %s effort rises to 1', async (effort) => {
  const objective = await objectiveOf(relatives(3, 5, 70), PAM250);
  const shares = [];
  const state = new ProofState(objective, flushLeft(objective.lengths), ({ share }) => shares.push(share));
  await prove(state, { heuristic: 'shifted', effort, search: SEARCH });
  expect(shares).toEqual(shares.toSorted((a, b) => a - b));
  expect(shares.some((share) => share > 0 && share < 1)).toBe(true);
  expect(state.share).toBe(1);
});

test('one-triple says when it falls back on pairs', async () => {
  const run = (work) => proveFromScratch(relatives(3, 4, 40), PAM250, { heuristic: 'one-triple', work });
  expect((await run(1e6)).warnings).toEqual([expect.stringMatching(/uses pairs/)]);
  expect((await run(Infinity)).warnings).toEqual([]);
});
