import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { align } from '#exalign/index';
import { TableMemory } from '#exalign/msa/bounds/table-memory';
import { Relaxation } from '#exalign/msa/bounds/triangles/relaxation';
import { splice } from '#exalign/msa/bounds/triangles/splice';
import { prove } from '#exalign/msa/proof/prove';
import { ProofState } from '#exalign/msa/proof/state';
import { columnPoints } from '#exalign/msa/scoring/column-scores';
import { SparseObjective } from '#exalign/msa/scoring/sparse-objective';
import { layoutPoints } from '#exalign/msa/scoring/sum-of-pairs';
import { fixedRandom } from '#exalign/random';
import { Meter } from '#exalign/runtime/meter';
import { evolveFamily } from '../../../scripts/bench/evolve.js';
import { scratch } from '../../helpers/cli.js';
import { allLayouts, flushLeft, isValidLayout } from '../objectives.js';
import { named, relatives, seeded } from './families.js';
import { optimalScore } from './oracle.js';

const MAX_LENGTH = { 3: 10, 4: 5, 5: 3, 6: 2 };

/** Scores that have nothing to do with one another, some negative, make programs whose optimum is no alignment. */
function anyScores(counts = [3, 4, 4, 5, 5, 6], maxLength = MAX_LENGTH) {
  return fc.constantFrom(...counts).chain((count) =>
    fc.record({
      lengths: fc.array(fc.integer({ min: 1, max: maxLength[count] }), {
        minLength: count,
        maxLength: count,
      }),
      weights: fc.array(fc.oneof(fc.constant(0), fc.integer({ min: -60, max: 100 })), {
        minLength: 97,
        maxLength: 97,
      }),
      extend: fc.nat(6),
      endExtend: fc.nat(6),
    }),
  );
}

/** The product's objective, and the oracle's optimum in points. */
function problemOf({ lengths, weights, extend, endExtend }) {
  const match = (a, b) => weights[(Math.min(a, b) * 31 + Math.max(a, b) ** 2) % weights.length];
  const strings = lengths.map((length, i) => Array.from({ length }, (_, x) => 16 * i + x));
  const objective = SparseObjective.of({
    lengths,
    gaps: { open: 0, extend, endOpen: 0, endExtend },
    match: (i, x, j, y) => match(strings[i][x], strings[j][y]),
  });
  const scoring = { match, gapOpen: 0, gapExtend: extend, endGapOpen: 0, endGapExtend: endExtend };
  return { objective, optimum: () => optimalScore(strings, scoring) };
}

async function proveByCuts(objective, { work = Infinity, onlyCuts = true, onChange } = {}) {
  const state = new ProofState(objective, flushLeft(objective.lengths), onChange);
  await prove(state, {
    heuristic: 'shifted',
    effort: work === Infinity ? 'unlimited' : 'capped',
    search: { algorithm: 'pe2a', memoryBytes: 2 ** 30, threads: 1, tuning: { work, onlyCuts } },
  });
  expect(isValidLayout(state.layout, objective.lengths)).toBe(true);
  return state;
}

async function expectOptimum(scores) {
  const { objective, optimum } = problemOf(scores);
  const bounds = [];
  const state = await proveByCuts(objective, { onChange: ({ bound }) => bounds.push(2 * bound) });
  const best = optimum();
  expect([state.proven, layoutPoints(objective, state.layout) - best]).toEqual([true, 0]);
  expect(Math.min(...bounds)).toBeGreaterThanOrEqual(best);
}

test('cuts and branches equal exhaustive dynamic programming', async () => {
  const reversals = vi.spyOn(Relaxation.prototype, 'reverseBranch');
  await fc.assert(fc.asyncProperty(anyScores(), expectOptimum), seeded(120));
  expect(reversals.mock.calls.length).toBeGreaterThan(3);
});

test('cuts that must cost far more than their first cap are enforced', async () => {
  const dearer = (scores) => ({ ...scores, weights: scores.weights.map((weight) => 50 * weight) });
  await fc.assert(fc.asyncProperty(anyScores([3]).map(dearer), expectOptimum), seeded(20));
});

test('a guess that the best alignment comes to equal does not keep a node from branching', async ({
  onTestFinished,
}) => {
  const { price, round } = Relaxation.prototype;
  const [pricing, rounding] = ['price', 'round'].map((name) => vi.spyOn(Relaxation.prototype, name));
  // Tiny families would never guess, and would be rounded to their optimum at once.
  const boundWork = vi.spyOn(Relaxation.prototype, 'boundWork', 'get').mockReturnValue(1e6);
  rounding.mockImplementation(function (turn) {
    return turn < 3 ? [] : round.call(this, turn);
  });
  onTestFinished(() => [pricing, rounding, boundWork].forEach((spy) => spy.mockRestore()));
  const holds = (scores) => {
    const guesses = [problemOf(scores).optimum()];
    pricing.mockImplementation(async function (margin) {
      const points = await price.call(this, margin);
      return margin ? (guesses.pop() ?? points) : points;
    });
    return expectOptimum(scores);
  };
  await fc.assert(fc.asyncProperty(anyScores([5, 6]), holds), seeded(30));
});

test('no bound is false when rounding finds nothing, and the best alignment stays poor', async ({
  onTestFinished,
}) => {
  const round = vi.spyOn(Relaxation.prototype, 'round').mockResolvedValue([]);
  onTestFinished(() => round.mockRestore());
  let tight = 0;
  const holds = async (scores, logWork) => {
    const { objective, optimum } = problemOf(scores);
    const excess = 2 * (await proveByCuts(objective, { work: 2 ** logWork })).bound - optimum();
    expect(excess).toBeGreaterThanOrEqual(0);
    if (excess === 0) tight++;
  };
  await fc.assert(fc.asyncProperty(anyScores(), fc.integer({ min: 12, max: 23 }), holds), seeded(120));
  expect(tight).toBeGreaterThan(30);
});

test('the two sides of a branch hold every alignment between them', async () => {
  let branched = 0;
  const holds = async (scores) => {
    const { objective, optimum } = problemOf(scores);
    const relaxation = new Relaxation(objective, new TableMemory(2 ** 28, 1, new Meter()));
    const settle = async () => {
      for (let round = 0; round < 25; round++) {
        await relaxation.price(1);
        await relaxation.separate(round);
        await relaxation.solve();
      }
      return relaxation.price();
    };
    await relaxation.start(flushLeft(objective.lengths));
    await settle();
    if (!relaxation.branch(1)) return;
    const first = await settle();
    relaxation.reverseBranch(1);
    expect(Math.max(first, await settle())).toBeGreaterThanOrEqual(optimum());
    branched++;
  };
  await fc.assert(fc.asyncProperty(anyScores([5, 6]), holds), seeded(60));
  expect(branched).toBeGreaterThan(5);
});

test('a splice is an alignment, earns what it says, and is no worse than either source', () => {
  let better = 0;
  const holds = (scores) => {
    const { objective } = problemOf(scores);
    const layouts = [...allLayouts(objective.lengths)];
    const random = fixedRandom();
    for (let trial = 0; trial < 50; trial++) {
      const sources = [0, 1]
        .map(() => layouts[Math.floor(random() * layouts.length)])
        .map((layout) => ({ ...layout, points: columnPoints(objective, layout) }));
      const spliced = splice(...sources);
      expect(isValidLayout(spliced, objective.lengths)).toBe(true);
      expect(spliced.points).toEqual(columnPoints(objective, spliced));
      const gain =
        layoutPoints(objective, spliced) - Math.max(...sources.map((each) => layoutPoints(objective, each)));
      expect(gain).toBeGreaterThanOrEqual(0);
      if (gain > 0) better++;
    }
  };
  fc.assert(fc.property(anyScores([2, 3], { 2: 5, 3: 3 }), holds), seeded(20));
  expect(better).toBeGreaterThan(5);
});

test('cuts equal three-way tables on families too large for the oracle', async () => {
  for (const seed of [1, 2, 3]) {
    const family = named(relatives(seed, 4, 24));
    const options = { preset: 'accurate', prove: true, threads: 1 };
    const { score } = await align(family, { ...options, heuristic: 'one-triple' });
    expect(await align(family, { ...options, tuning: { onlyCuts: true } })).toMatchObject({
      status: 'optimal',
      score,
    });
  }
});

test('forty sequences are proven, alike on any number of threads', async () => {
  const family = evolveFamily({ type: 'protein', count: 40, length: 30, divergence: 0.6 });
  const [one, two] = await Promise.all(
    [1, 2].map((threads) => align(family, { preset: 'accurate', threads, tuning: { alwaysThreads: true } })),
  );
  expect(one.status).toBe('optimal');
  expect(two.alignment).toEqual(one.alignment);
});

test('a stopped run leaves its best alignment and its bound for the next', async () => {
  const family = named(relatives(4, 9, 30));
  const options = {
    preset: 'accurate',
    threads: 1,
    workDirs: [scratch()],
    tuning: { checkpointMilliseconds: 0 },
  };
  const controller = new AbortController();
  const onProgress = ({ stage }) => stage === 'cutting, round 3' && controller.abort();
  const stopped = await align(family, { ...options, onProgress, signal: controller.signal });
  const bounds = [];
  const resumed = await align(family, {
    ...options,
    onProgress: ({ stage, bound }) => stage === 'pair tables' && bounds.push(bound),
  });
  expect([stopped.status, resumed.status, resumed.resumed, bounds[0]]).toEqual([
    'bounded',
    'optimal',
    true,
    stopped.bound,
  ]);
});
