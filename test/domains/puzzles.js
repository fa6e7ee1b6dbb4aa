// Plain models of the two puzzles, written from their rules, to check the product's domains against.
import { expect } from 'vitest';
import { seededRandom } from '../search/graphs.js';

const distOf = (path) => new URL(`../../dist/${path}`, import.meta.url).href;
export const tilesSpec = (board, cost = 'unit') => ({
  module: distOf('domains/tiles/domain.js'),
  settings: { board, cost },
});
export const dockyardSpec = (yard) => ({ module: distOf('domains/dockyard/domain.js'), settings: yard });

/** Number 12 of Korf (1985), which takes 45 moves. */
export const KORF_12 = [14, 1, 9, 6, 4, 8, 12, 5, 7, 2, 3, 0, 10, 11, 13, 15];

export function movableTiles(board) {
  const width = Math.sqrt(board.length);
  const place = (cell) => [Math.floor(cell / width), cell % width];
  const [row, column] = place(board.indexOf(0));
  return board.filter((_, cell) => Math.hypot(place(cell)[0] - row, place(cell)[1] - column) === 1);
}

export const slide = (board, tile) => board.map((other) => (other === tile ? 0 : other === 0 ? tile : other));

export function scrambled(width, steps, seed) {
  const random = seededRandom(seed);
  let board = Array.from({ length: width * width }, (_, cell) => cell);
  for (let step = 0, last; step < steps; step++) {
    const tiles = movableTiles(board).filter((tile) => tile !== last);
    board = slide(board, (last = tiles[random(tiles.length)]));
  }
  return board;
}

export function expectTilesSolved(start, tiles) {
  const end = tiles.map(Number).reduce((board, tile) => {
    expect(movableTiles(board)).toContain(tile);
    return slide(board, tile);
  }, start);
  expect(end).toEqual(start.map((_, cell) => cell));
}

export function yardStart({ locations, robot, containers }) {
  const piles = locations.map((_, place) =>
    [...containers.keys()].filter((c) => containers[c].from === place),
  );
  return { robot, carried: null, piles, cranes: locations.map(() => null) };
}

/** Maps the name of each possible action to its cost and the state after it. */
export function yardActions({ locations }, state) {
  const { robot, carried, piles, cranes } = state;
  const [pile, lifted] = [piles[robot], cranes[robot]];
  const actions = new Map();
  const offer = (name, cost, change) => actions.set(name, { cost, state: { ...state, ...change } });
  const lifting = (container) => ({ cranes: cranes.with(robot, container) });
  const stacking = (containers) => ({ piles: piles.with(robot, containers) });
  const craneCost = 0.05 * (pile.length + 1);
  if (lifted === null) {
    if (pile.length > 0)
      offer(`take ${pile.at(-1)}`, craneCost, { ...lifting(pile.at(-1)), ...stacking(pile.slice(0, -1)) });
    if (carried !== null) offer(`unload ${carried}`, 0.01, { ...lifting(carried), carried: null });
  } else {
    offer(`put ${lifted}`, craneCost, { ...lifting(null), ...stacking([...pile, lifted]) });
    if (carried === null) offer(`load ${lifted}`, 0.01, { ...lifting(null), carried: lifted });
  }
  for (const [to, [x, y]] of locations.entries()) {
    if (to !== robot)
      offer(`move ${to}`, Math.hypot(x - locations[robot][0], y - locations[robot][1]), { robot: to });
  }
  return actions;
}

export function isDelivered({ containers }, { robot, carried, piles, cranes }) {
  return containers.every(
    ({ to }, c) => piles[to].includes(c) || cranes[to] === c || (carried === c && robot === to),
  );
}

/** Uniform-cost search with no heuristic. `next(state)` lists `{ cost, state }`. */
export function cheapestCost(start, next, isGoal) {
  const open = [{ cost: 0, state: start }];
  const closed = new Set();
  while (open.length > 0) {
    const { cost, state } = open.pop();
    if (isGoal(state)) return cost;
    if (closed.has(JSON.stringify(state))) continue;
    closed.add(JSON.stringify(state));
    for (const edge of next(state)) {
      const node = { cost: cost + edge.cost, state: edge.state };
      open.splice(open.findLastIndex((other) => other.cost >= node.cost) + 1, 0, node);
    }
  }
  return Infinity;
}
