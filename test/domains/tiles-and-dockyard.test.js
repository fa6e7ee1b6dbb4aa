import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { randomDockyard } from '#exalign/domains/dockyard/instance';
import { parseBoard, tilesMoved } from '#exalign/domains/tiles/board';
import { search } from '#exalign/search/search';
import { needShared } from '../helpers/needs.js';
import {
  cheapestCost,
  dockyardSpec,
  expectTilesSolved,
  isDelivered,
  KORF_12,
  movableTiles,
  scrambled,
  slide,
  tilesSpec,
  yardActions,
  yardStart,
} from './puzzles.js';

const inBuckets = (tableNodes) => ({ threads: 1, tuning: { tableNodes, residentBytes: 2 ** 24 } });

describe('tiles', () => {
  test("hbddd finds the published lengths of Korf's easiest, and its moves replay", async (context) => {
    const rows = readFileSync(needShared(context, 'data/puzzles/korf100.tsv'), 'utf8').split('\n');
    for (const id of [12, 42, 55, 79]) {
      const [, tiles, optimal] = rows[id].split('\t');
      const board = parseBoard(tiles);
      const { solution, layers } = await search(tilesSpec(board), inBuckets(10_000));
      expect(layers.length).toBeGreaterThan(1);
      expect(solution.moves.length).toBe(Number(optimal));
      expectTilesSolved(board, tilesMoved(16, solution.states));
    }
  });

  test.each([3, 4, 5])('square-root costs at width %d equal uniform-cost search', async (width) => {
    const board = scrambled(width, 8, width);
    const next = (state) =>
      movableTiles(state).map((tile) => ({ cost: Math.sqrt(tile), state: slide(state, tile) }));
    const optimum = cheapestCost(board, next, (state) => state.every((tile, cell) => tile === cell));
    expect((await search(tilesSpec(board, 'sqrt'))).solution.cost).toBeCloseTo(optimum, 9);
  });

  test.each(['unit', 'sqrt'])('every algorithm equals astar with %s costs', async (cost) => {
    for (const [width, steps] of [
      [3, 60],
      [4, 34],
      [5, 34],
    ]) {
      const board = scrambled(width, steps, 7);
      const expected = await search(tilesSpec(board, cost), { algorithm: 'astar' });
      for (const algorithm of [
        'pedal',
        'pe2a',
        'pea',
        'ida-cr',
        'aida-cr',
        'bfhs',
        ...(cost === 'unit' ? ['hbddd', 'ida'] : []),
      ]) {
        const { solution } = await search(tilesSpec(board, cost), { algorithm, ...inBuckets(300) });
        expect(solution.cost, algorithm).toBe(expected.solution.cost);
        expectTilesSolved(board, tilesMoved(board.length, solution.states));
      }
    }
  });

  test('accepts what moves can reach, and refuses it once two tiles are swapped', () => {
    for (let seed = 0; seed < 60; seed++) {
      const board = scrambled(3 + (seed % 3), 40 + (seed >> 1), seed);
      expect(parseBoard(board.join(' '))).toEqual(board);
      const swapped = board.map((tile) => [0, 2, 1][tile] ?? tile);
      expect(() => parseBoard(swapped.join(' '))).toThrow('unsolvable');
    }
  });
});

describe('dockyard', () => {
  test('astar equals uniform-cost search on a plain model', async () => {
    for (let seed = 0; seed < 10; seed++) {
      const yard = randomDockyard(seed, { locations: 2 + (seed % 2), containers: 3 });
      const next = (state) => yardActions(yard, state).values();
      const optimum = cheapestCost(yardStart(yard), next, (state) => isDelivered(yard, state));
      const { solution } = await search(dockyardSpec(yard), { algorithm: 'astar' });
      expect(solution?.cost ?? Infinity).toBeCloseTo(optimum, 9);
    }
  });

  test('pedal equals astar on 50 instances', async () => {
    let layered = 0;
    for (let seed = 1; seed <= 50; seed++) {
      const spec = dockyardSpec(randomDockyard(seed, { locations: 4, containers: 4 }));
      const { solution, layers } = await search(spec, inBuckets(500));
      expect(solution.cost).toBe((await search(spec, { algorithm: 'astar' })).solution.cost);
      if (layers.length > 1) layered++;
    }
    expect(layered).toBeGreaterThan(25);
  });
});

test.each([
  ['square-root tiles', tilesSpec(KORF_12, 'sqrt')],
  ['dockyard', dockyardSpec(randomDockyard(3, { locations: 5, containers: 5 }))],
])("pedal's layers grow geometrically on %s", async (_, spec) => {
  const { layers } = await search(spec, inBuckets(500));
  // The last layer is cut short by its solution.
  const sizes = layers.slice(0, -1).map(({ expanded }) => expanded);
  expect(sizes.length).toBeGreaterThan(2);
  let before = 0;
  for (const size of sizes) {
    expect(size).toBeGreaterThan(before / 3);
    before += size;
  }
});
