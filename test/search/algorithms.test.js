import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { search } from '#exalign/search/search';
import { expectValid, graphs, graphSpec } from './graphs.js';

const cutoffs = fc.constantFrom(0, 1, 2000, Infinity);

describe.each([
  { algorithm: 'astar', maxSize: 200 },
  { algorithm: 'pea', maxSize: 200 },
  { algorithm: 'ida', maxSize: 10 },
  { algorithm: 'ida-cr', maxSize: 10 },
  { algorithm: 'aida', maxSize: 12, tuning: { tableNodes: 4 } },
  { algorithm: 'aida-cr', maxSize: 12, tuning: { tableNodes: 4 } },
  { algorithm: 'bfhs', maxSize: 100 },
  { algorithm: 'iddp', maxSize: 100, shape: { acyclic: true } },
  ...['hbddd', 'pedal', 'pe2a'].map((algorithm) => ({
    algorithm,
    maxSize: 120,
    tuning: { tableNodes: 12, residentBytes: 2 ** 24 },
  })),
])('$algorithm', ({ algorithm, maxSize, tuning, shape }) => {
  const run = (graph, options) => search(graphSpec(graph), { algorithm, threads: 1, tuning, ...options });
  const check = (...parts) =>
    fc.assert(fc.asyncProperty(graphs(maxSize, shape), ...parts), { seed: 1, numRuns: 120 });

  test('finds the optimum of Bellman-Ford', () =>
    check(cutoffs, async (graph, cutoff) => {
      const result = await run(graph, { cutoff });
      expect(result.status).not.toBe('stopped');
      expectValid(graph, result);
    }));

  test('treats the upper bound as exclusive', () =>
    check(fc.constantFrom(0, 0.125, 1), async (graph, margin) => {
      const upperBound = graph.optimum + margin;
      expectValid(graph, await run(graph, { upperBound }), upperBound);
    }));

  test('stops at the cap with a valid bound', () =>
    check(cutoffs, fc.nat(maxSize), async (graph, cutoff, maxExpansions) => {
      const result = await run(graph, { cutoff, maxExpansions });
      expectValid(graph, result);
      expect(result.expanded).toBeLessThanOrEqual(maxExpansions);
      if (result.status === 'stopped')
        expect([result.stoppedBy, result.expanded]).toEqual(['expansions', maxExpansions]);
    }));
});
