import { readdirSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { align } from '#exalign/index';
import { search } from '#exalign/search/search';
import { scratch } from '../../helpers/cli.js';
import { named, relatives } from '../../msa/proof/families.js';
import { costsToGo, seededRandom } from '../graphs.js';

const solve = (settings, options) =>
  search(
    { module: new URL('acyclic-domain.js', import.meta.url), settings },
    { algorithm: 'frontier', threads: 1, memoryBytes: 2 ** 27, ...options },
  );

/** Has free edges, ties and dead ends. The heuristic is exact for cheaper edges, and so consistent. */
function acyclicGraph({ seed, size, spread, moveBits }) {
  const random = seededRandom(seed);
  const edges = Array.from({ length: size }, () => []);
  const taken = new Set();
  for (let tries = 5 * size; tries > 0; tries--) {
    const [from, move] = [random(size), random(2 ** moveBits)];
    const to = from + 1 + random(8);
    if (to >= size || taken.has(`out ${from} ${move}`) || taken.has(`in ${to} ${move}`)) continue;
    taken.add(`out ${from} ${move}`).add(`in ${to} ${move}`);
    edges[from].push([to, random(spread), move]);
  }
  const goals = [size - 1, Math.max(size - 1 - random(4), 0)];
  const cheaper = edges.map((out) => out.map(([to, cost]) => [to, random(cost + 1)]));
  return { edges, goals, moveBits, heuristic: costsToGo({ edges: cheaper, goals }) };
}

/** By vertex, the least `f` of any path to it. */
function leastFs({ edges, heuristic }) {
  const gs = edges.map((_, vertex) => (vertex === 0 ? 0 : Infinity));
  edges.forEach((out, from) => out.forEach(([to, cost]) => (gs[to] = Math.min(gs[to], gs[from] + cost))));
  return gs.map((g, vertex) => g + heuristic[vertex]);
}

test("finds Bellman-Ford's optimum, and expands what A* must, once each and in order of f", () => {
  const graphs = fc
    .record({
      seed: fc.nat(),
      size: fc.integer({ min: 1, max: 50 }),
      spread: fc.constantFrom(2, 4, 20),
      moveBits: fc.constantFrom(2, 5, 6),
    })
    .map(acyclicGraph);
  const margins = fc.constantFrom(0, 1, 5, Infinity);
  const property = fc.asyncProperty(
    graphs,
    margins,
    fc.constantFrom(20, 1000),
    async (graph, margin, tableNodes) => {
      const [optimum] = costsToGo(graph);
      const expansions = [];
      const { solution } = await solve(
        { ...graph, expansions },
        { upperBound: optimum + margin, tuning: { tableNodes } },
      );
      expect(solution?.cost ?? Infinity).toBe(margin > 0 ? optimum : Infinity);
      const fs = leastFs(graph);
      const expandedFs = expansions.map((vertex) => fs[vertex]);
      expect(new Set(expansions).size).toBe(expansions.length);
      expect(expandedFs).toEqual(expandedFs.toSorted((a, b) => a - b));
      expect(expandedFs.filter((f) => f < optimum).length).toBe(fs.filter((f) => f < optimum).length);
      expect(expandedFs.filter((f) => f > optimum)).toEqual([]);
    },
  );
  return fc.assert(property, { seed: 1, numRuns: 100 });
});

test('is the same in small intervals, in files, on threads, and when it is stopped and resumed', async () => {
  const graph = acyclicGraph({ seed: 2, size: 80, spread: 4, moveBits: 3 });
  const essence = ({ solution, expanded, generated, layers }) => ({ solution, expanded, generated, layers });
  const whole = await solve(graph);
  const tuning = { tableNodes: 40, residentBytes: 0, alwaysThreads: true };
  expect(essence(await solve(graph, { threads: 2, memoryBytes: 2 ** 28, tuning }))).toEqual(essence(whole));
  const workDirs = [scratch()];
  const forCost = whole.layers.reduce((sum, { expanded }) => sum + expanded, 0);
  for (const maxExpansions of [forCost / 2, forCost + 5]) {
    const { stoppedBy, lowerBound } = await solve(graph, { workDirs, maxExpansions });
    expect([stoppedBy, lowerBound <= whole.solution.cost]).toEqual(['expansions', true]);
  }
  expect(await solve(graph, { workDirs })).toMatchObject({ ...essence(whole), resumed: true });
  expect(readdirSync(workDirs[0])).toEqual([]);
});

test.each([
  ['an inconsistent heuristic', [[1, 1, 0]], [3, 0, 0], 'h fell from 3 to 0'],
  [
    'two moves of one number',
    [
      [1, 1, 0],
      [2, 9, 0],
    ],
    [0, 0, 0],
    'two moves of a state have the number 0',
  ],
])('refuses %s', (_, first, heuristic, reason) =>
  expect(solve({ edges: [first, [[2, 5, 1]], []], heuristic, goals: [2], moveBits: 1 })).rejects.toThrow(
    reason,
  ),
);

test('under linear gap costs it proves an alignment in the expansions of astar', async () => {
  const family = named(relatives(7, 4, 20));
  const options = {
    preset: 'paper',
    gapOpen: 0,
    endGapOpen: 0,
    gapExtend: 2,
    heuristic: 'pairs',
    prove: true,
  };
  const { alignment: incumbent, score } = await align(family, {
    ...options,
    algorithm: 'frontier',
    tuning: { noBeam: true },
  });
  // From the optimum there is no path to recover, and no tie to break.
  const [frontier, astar] = [
    await align(family, { ...options, incumbent, algorithm: 'frontier' }),
    await align(family, { ...options, incumbent, algorithm: 'astar' }),
  ];
  expect(astar.expanded).toBeGreaterThan(100);
  expect([score, frontier.score, frontier.expanded]).toEqual([astar.score, astar.score, astar.expanded]);
});

test('a rebuild does not hold the frontier twice', async () => {
  // The start leads to many dead ends, which wait in the frontier while a chain to the goal raises f step by step.
  const [fans, chain] = [60, 4];
  const edges = [Array.from({ length: fans }, (_, move) => [1 + move, 0, move])];
  for (let fan = 0; fan < fans; fan++)
    edges.push(Array.from({ length: 60 }, (_, move) => [1 + fans + 60 * fan + move, 9 + move, move]));
  const waiting = 60 * fans;
  edges.push(...Array.from({ length: waiting }, () => []));
  edges[0].push([edges.length, 1, fans]);
  for (let link = 0; link < chain; link++) edges.push([[edges.length + 1, 1, 0]]);
  const graph = { edges: [...edges, []], goals: [edges.length], moveBits: 6 };
  graph.heuristic = graph.edges.map(() => 0);
  const tuning = { tableNodes: 400 };
  const whole = await solve(graph, { tuning });
  expect(whole.solution.cost).toBe(chain + 1);
  expect(whole.peakStored).toBeGreaterThan(waiting);
  expect(whole.peakStored).toBeLessThan(1.5 * waiting);
});
