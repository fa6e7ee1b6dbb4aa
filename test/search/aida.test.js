import { describe, expect, test } from 'vitest';
import { search } from '#exalign/search/search';
import { tilesSpec } from '../domains/puzzles.js';

const BOARD = [8, 0, 6, 5, 4, 7, 2, 3, 1];

describe.each([
  ['aida', 'unit'],
  ['aida-cr', 'sqrt'],
])('%s', (algorithm, cost) => {
  const spec = tilesSpec(BOARD, cost);

  test.each([Infinity, 3000])('is the same on threads, up to %d expansions', async (maxExpansions) => {
    const run = (threads, alwaysThreads) =>
      search(spec, { algorithm, maxExpansions, threads, tuning: { tableNodes: 100, alwaysThreads } });
    const inline = await run(1, false);
    expect(await run(2, true)).toEqual(inline);
    expect(inline.layers.length).toBeGreaterThan(3);
    const { solution } = await search(spec, { algorithm: 'astar' });
    if (maxExpansions === Infinity) expect(inline.solution.cost).toBe(solution.cost);
    else expect(inline).toMatchObject({ status: 'stopped', expanded: maxExpansions });
    expect(inline.lowerBound).toBeLessThanOrEqual(solution.cost);
  });
});
