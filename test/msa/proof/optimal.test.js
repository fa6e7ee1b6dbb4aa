import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { align } from '#exalign/index';
import { anyFamily, expectHonest, named, relatives, scoringOf, seeded } from './families.js';
import { optimalScore } from './oracle.js';
import { proveFromScratch } from './stages.js';

const HEURISTICS = ['shifted', 'one-triple', 'pairs'];
const ALGORITHMS = [
  'pe2a',
  'hbddd',
  'pedal',
  'astar',
  'pea',
  'ida',
  'ida-cr',
  'aida',
  'aida-cr',
  'bfhs',
  'iddp',
  'frontier',
];
/** Depth-first searches walk every path of a tie, so they get the smallest families. */
const TINY = { 2: 6, 3: 4, 4: 2, 5: 2, 6: 1 };

/** Checks each family against the oracle, and returns the results. */
async function check(families, numRuns, solve) {
  const results = [];
  const agrees = async ({ strings, options }) => {
    const optimum = optimalScore(strings, scoringOf(options));
    for (const result of [await solve(strings, options)].flat()) {
      expectHonest(result, strings, options, optimum);
      expect(result.status).toBe('optimal');
      expect(Math.min(...(result.bounds ?? []))).toBeGreaterThanOrEqual(optimum);
      results.push(result);
    }
  };
  await fc.assert(fc.asyncProperty(families, agrees), seeded(numRuns));
  return results;
}

const shareOf = (results, holds) => results.filter(holds).length / results.length;

describe('equals exhaustive dynamic programming', () => {
  test('align() under each heuristic', () =>
    check(anyFamily(), 80, async (strings, options) => {
      const results = [];
      for (const heuristic of HEURISTICS)
        results.push(await align(named(strings), { ...options, heuristic, prove: true }));
      return results;
    }));

  test.for(ALGORITHMS)('%s under each heuristic', async (algorithm) => {
    const families = algorithm.includes('ida') ? anyFamily(undefined, TINY) : anyFamily();
    const results = await check(families, 20, async (strings, options) => {
      const results = [];
      for (const heuristic of HEURISTICS) {
        results.push(
          await proveFromScratch(strings, options, { heuristic, algorithm, tuning: { noBeam: true } }),
        );
      }
      return results;
    });
    expect(shareOf(results, ({ expanded }) => expanded > 0)).toBeGreaterThan(0.3);
  });

  test.for([1, 2, 3])('after three rounds of shifting that keep every layer in %i', async (spacing) => {
    const results = await check(anyFamily([3, 4, 4, 5]), 50, (strings, options) =>
      proveFromScratch(strings, options, {
        tuning: { spacing, sweepsFirst: 3 * strings.length, noBeam: true },
      }),
    );
    expect(shareOf(results, ({ stages }) => stages.has('shifting, round 3'))).toBeGreaterThan(0.4);
  });

  test('after a rehearsal in narrow tables, which may lack the optimum', async () => {
    const results = await check(anyFamily([3, 3, 4, 5]), 60, async (strings, options) => {
      const bestKnown = optimalScore(strings, scoringOf(options)) - 0.5;
      const tuning = { alwaysRehearses: true };
      return [
        await proveFromScratch(strings, options, { tuning }),
        await proveFromScratch(strings, options, { tuning: { ...tuning, noBeam: true }, bestKnown }),
      ];
    });
    expect(shareOf(results, ({ stages }) => stages.has('three-way tables'))).toBeGreaterThan(0.5);
  });

  // The oracle's families fill few blocks, so a rehearsal leaves out little of them.
  test('a rehearsal changes no optimum of longer families', async () => {
    for (let seed = 0; seed < 10; seed++) {
      const strings = relatives(seed, 3 + (seed % 2), 45);
      const plain = await proveFromScratch(strings, {});
      for (const start of [{}, { bestKnown: plain.score - 0.5 }]) {
        const tuning = { alwaysRehearses: true, noBeam: 'bestKnown' in start };
        const { status, score, bounds } = await proveFromScratch(strings, {}, { ...start, tuning });
        expect([status, score]).toEqual(['optimal', plain.score]);
        expect(Math.min(...bounds)).toBeGreaterThanOrEqual(score);
      }
    }
  });

  test('when the best known score is half a unit short, so that every rule cuts deepest', () =>
    check(anyFamily([3, 4, 5]), 60, async (strings, options) => {
      const bestKnown = optimalScore(strings, scoringOf(options)) - 0.5;
      const results = [];
      for (const heuristic of HEURISTICS)
        results.push(await proveFromScratch(strings, options, { heuristic, bestKnown }));
      return results;
    }));

  test('on threads, with every bucket in a file', async () => {
    const tuning = { tableNodes: 12, residentBytes: 0, alwaysThreads: true, noBeam: true };
    const families = fc.record({
      strings: fc.nat().map((seed) => relatives(seed, 4, 6)),
      options: anyFamily().map(({ options }) => options),
    });
    const results = await check(families, 4, (strings, options) =>
      proveFromScratch(strings, options, { heuristic: 'pairs', threads: 2, tuning }),
    );
    expect(shareOf(results, ({ bytesWritten }) => bytesWritten > 0)).toBeGreaterThan(0.5);
  });
});

test('the bound holds wherever the work runs out', async () => {
  let bounded = 0;
  const holds = async ({ strings, options }, heuristic, logWork) => {
    const result = await proveFromScratch(strings, options, {
      heuristic,
      work: 2 ** logWork,
      tuning: { noBeam: true },
    });
    expectHonest(result, strings, options, optimalScore(strings, scoringOf(options)));
    if (result.status === 'bounded') bounded++;
  };
  const property = fc.asyncProperty(
    anyFamily([3, 4, 5]),
    fc.constantFrom(...HEURISTICS),
    fc.integer({ min: 11, max: 17 }),
    holds,
  );
  await fc.assert(property, seeded(100));
  expect(bounded).toBeGreaterThan(20);
});

test('the bound holds wherever a signal stops the run', async () => {
  let bounded = 0;
  const holds = async ({ strings, options }, stopAt) => {
    const controller = new AbortController();
    const onChange = () => stopAt-- === 0 && controller.abort();
    const result = await proveFromScratch(strings, options, { signal: controller.signal, onChange });
    expectHonest(result, strings, options, optimalScore(strings, scoringOf(options)));
    if (result.status === 'bounded') bounded++;
  };
  await fc.assert(fc.asyncProperty(anyFamily([3, 4, 5]), fc.nat(6), holds), seeded(50));
  expect(bounded).toBeGreaterThan(10);
});

// From the finest scale to costs that no three-way table can hold.
test.for([300, 1500, 5000, 13_000])(
  'the dearest gaps against %i letters overflow nothing',
  async (length) => {
    const strings = ['WCAD', 'CWD', 'AWW', 'DCWA'.repeat(length / 4)];
    const options = {
      matrix: 'PAM250',
      gapOpen: 1000,
      gapExtend: 999.5,
      endGapOpen: 1000,
      endGapExtend: 1000,
    };
    const plain = await proveFromScratch(strings, options, { heuristic: 'pairs' });
    const shifted = await proveFromScratch(strings, options, { tuning: { sweepsFirst: 8, noBeam: true } });
    expectHonest(shifted, strings, options, plain.score);
    expect([plain.status, shifted.status, shifted.score]).toEqual(['optimal', 'optimal', plain.score]);
  },
);

test('shifting equals plain A* on families of many blocks', async () => {
  const agree = async (seed, count, { options }) => {
    const strings = relatives(seed, count, count === 4 ? 20 : 10);
    const plain = await proveFromScratch(strings, options, { heuristic: 'pairs', algorithm: 'astar' });
    const shifted = await proveFromScratch(strings, options);
    expectHonest(shifted, strings, options, plain.score);
    expect([plain.status, shifted.status, shifted.score]).toEqual(['optimal', 'optimal', plain.score]);
  };
  await fc.assert(fc.asyncProperty(fc.nat(), fc.constantFrom(4, 5), anyFamily(), agree), seeded(25));
});
