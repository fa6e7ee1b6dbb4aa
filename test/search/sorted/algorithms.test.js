import { readdirSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { nameOfMove } from '#exalign/domains/rubik/notation';
import { goalBoard, tilesMoved } from '#exalign/domains/tiles/board';
import { search } from '#exalign/search/search';
import { scratch } from '../../helpers/cli.js';
import { expectValid, graphSpec, randomGraph, seededRandom } from '../graphs.js';
import {
  frameStewart,
  hanoiSpec,
  randomScramble,
  rubikSpec,
  slide,
  solvesCube,
  tilesSpec,
} from '../../domains/reversible-puzzles.js';
import { replayedCost, reversibleGraphs, reversibleSpec } from './reversible-graphs.js';

const costSearchExpansions = ({ layers }) => layers.reduce((sum, { expanded }) => sum + expanded, 0);
const withoutStorage = ({ solution, expanded, generated, layers }) => ({
  solution,
  expanded,
  generated,
  layers,
});

describe.each(['frontier', 'fbs', 'pemm'])('%s', (algorithm) => {
  const run = (spec, options) => search(spec, { algorithm, threads: 1, memoryBytes: 2 ** 27, ...options });

  test('equals astar and Bellman-Ford on random graphs, and its moves replay', async () => {
    const kinds = new Set();
    const property = fc.asyncProperty(reversibleGraphs(150), async (graph) => {
      const result = await run(reversibleSpec(graph));
      const astar = await run(reversibleSpec(graph), { algorithm: 'astar' });
      expect([result.status, result.lowerBound]).toEqual([astar.status, graph.optimum]);
      if (result.solution) expect(replayedCost(graph, result.solution.moves)).toBe(astar.solution.cost);
      // Nothing leaks back: no state is expanded twice in one direction.
      expect(costSearchExpansions(result)).toBeLessThanOrEqual(
        (algorithm === 'pemm' ? 2 : 1) * graph.edges[0].length,
      );
      kinds.add(
        graph.optimum === 0 ? 'at the goal' : `${result.status}${result.expanded > 5 ? '' : ' at once'}`,
      );
    });
    await fc.assert(property, { seed: 1, numRuns: 300 });
    expect([...kinds]).toEqual(expect.arrayContaining(['at the goal', 'optimal', 'exhausted']));
  });

  test('treats the upper bound as exclusive', () =>
    fc.assert(
      fc.asyncProperty(reversibleGraphs(80), fc.nat(2), async (graph, margin) => {
        const { solution } = await run(reversibleSpec(graph), { upperBound: graph.optimum + margin });
        expect(solution?.cost ?? Infinity).toBe(margin > 0 ? graph.optimum : Infinity);
      }),
      { seed: 2, numRuns: 80 },
    ));

  test('solves Hanoi and the cube', async () => {
    for (const groups of [[1], [2, 1], [3, 5]]) {
      const { solution } = await run(await hanoiSpec(groups));
      expect(solution.cost).toBe(frameStewart(groups.reduce((sum, size) => sum + size)));
    }
    const random = seededRandom(3);
    for (const scramble of [
      "R R'",
      'U D U',
      'R L R L2 F',
      ...[4, 6, 7].map((n) => randomScramble(random, n)),
    ]) {
      const spec = await rubikSpec(scramble);
      const { solution } = await run(spec);
      expect(solution.cost).toBe((await run(spec, { algorithm: 'astar' })).solution.cost);
      expect(solvesCube(`${scramble} ${solution.moves.map(nameOfMove).join(' ')}`)).toBe(true);
    }
  });

  test('solves tiles with databases, wherever the blank starts', async () => {
    const random = seededRandom(5);
    for (let blank = 0, board = goalBoard(9); blank < 9; blank++) {
      for (let tries = 0; tries < 300 || board[blank] !== 0; tries++)
        board = slide(board, [1 + random(8)]) ?? board;
      const { solution } = await run(await tilesSpec(board));
      const astar = await run(await tilesSpec(board, 'manhattan'), { algorithm: 'astar' });
      expect(solution.cost).toBe(astar.solution.cost);
      expect(slide(board, tilesMoved(9, solution.states))).toEqual(goalBoard(9));
    }
  });

  test('gives the same result in small intervals, in files and on threads', async () => {
    const spec = await rubikSpec("R U2 F' L D B2 R' U");
    const plain = await run(spec);
    const spread = await run(spec, {
      threads: 2,
      tuning: { tableNodes: 100, residentBytes: 0, alwaysThreads: true },
    });
    expect(withoutStorage(spread)).toEqual(withoutStorage(plain));
    expect([plain.bytesWritten, spread.bytesWritten > 0]).toEqual([0, true]);
  });

  test('stops with a valid bound, and resumes to the same result', async () => {
    const spec = await hanoiSpec([3, 4]);
    const whole = await run(spec);
    const workDirs = [scratch()];
    for (const share of [0.1, 0.5, 0.99]) {
      const maxExpansions = share * whole.expanded;
      const stopped = await run(spec, { workDirs, maxExpansions });
      expect([stopped.stoppedBy, stopped.resumed]).toEqual(['expansions', share > 0.1]);
      expect(stopped.expanded).toBeLessThanOrEqual(maxExpansions);
      expect(stopped.lowerBound).toBeLessThanOrEqual(whole.solution.cost);
    }
    expect((await run(spec, { workDirs, signal: AbortSignal.abort() })).stoppedBy).toBe('signal');
    expect(withoutStorage(await run(spec, { workDirs }))).toEqual(withoutStorage(whole));
    expect(readdirSync(workDirs[0])).toEqual([]);
  });

  const line = ({ costs = [1, 1, 1], h = [0, 0, 0, 0], move = 0 }) =>
    reversibleSpec({
      edges: [
        [...costs.map((cost, from) => [[from + 1, cost, move]]), []],
        [[], ...costs.map((cost, to) => [[to, cost, move]])],
      ],
      heuristics: [h, [0, 0, 0, 0]],
      ends: [0, 3],
    });

  test.each([
    ['a domain without a reverse', graphSpec(randomGraph({ seed: 1, size: 9 })), 'searched backwards'],
    ['a free edge', line({ costs: [0, 1, 1] }), 'edges that cost more than 0'],
    ['an inconsistent heuristic', line({ h: [3, 0, 0, 0] }), 'h fell from 3 to 0 along an edge of cost 1'],
    ['a cost beyond a word', line({ costs: [2 ** 32, 1, 1] }), 'whole numbers below 2147483647'],
    ...(algorithm === 'pemm' ? [] : [['a move beyond the set', line({ move: 31 }), 'numbers below 31']]),
  ])('refuses %s', (_, spec, reason) => expect(run(spec)).rejects.toThrow(reason));
});

test('fbs expands far fewer nodes than frontier on Hanoi', async () => {
  const spec = await hanoiSpec([7, 3]);
  const [frontier, fbs] = [
    await search(spec, { algorithm: 'frontier' }),
    await search(spec, { algorithm: 'fbs' }),
  ];
  expect([frontier.solution.cost, fbs.solution.cost]).toEqual([49, 49]);
  expect(costSearchExpansions(fbs)).toBeLessThan(costSearchExpansions(frontier) / 2);
});

test('pemm does not stop before it has seen a state that is open in both directions', async () => {
  // The dearer path is found first, when the least g of the two directions add up to the optimum.
  const edges = [[], [], [], [], []];
  [
    [0, 1, 1],
    [1, 2, 1],
    [2, 4, 1],
    [0, 3, 2],
    [3, 4, 2],
  ].forEach(([a, b, cost], edge) => {
    edges[a].push([b, cost, 2 * edge]);
    edges[b].push([a, cost, 2 * edge + 1]);
  });
  const graph = {
    edges: [edges, edges],
    heuristics: Array(2).fill([0, 0, 0, 0, 0]),
    ends: [0, 4],
    undirected: true,
  };
  expect((await search(reversibleSpec(graph), { algorithm: 'pemm' })).solution.cost).toBe(3);
});

describe('frontier without cycles', () => {
  const graphs = fc
    .record({
      seed: fc.nat(),
      size: fc.integer({ min: 1, max: 120 }),
      spread: fc.constantFrom(1, 2, 20),
      skips: fc.boolean(),
    })
    .map((shape) => randomGraph({ ...shape, acyclic: true }));

  test('takes free edges, several goals and an inconsistent heuristic', () =>
    fc.assert(
      fc.asyncProperty(
        graphs,
        fc.constantFrom(0, 1, Infinity),
        fc.option(fc.nat(100), { freq: 2, nil: undefined }),
        async (graph, margin, maxExpansions) => {
          const upperBound = graph.optimum + margin;
          expectValid(
            graph,
            await search(graphSpec(graph), {
              algorithm: 'frontier',
              memoryBytes: 2 ** 27,
              upperBound,
              maxExpansions,
            }),
            upperBound,
          );
        },
      ),
      { seed: 4, numRuns: 200 },
    ));

  test('refuses real costs', () =>
    expect(
      search(graphSpec(randomGraph({ seed: 1, size: 9, costs: 'real', acyclic: true })), {
        algorithm: 'frontier',
      }),
    ).rejects.toThrow('the algorithm frontier needs costs that are whole numbers'));
});
