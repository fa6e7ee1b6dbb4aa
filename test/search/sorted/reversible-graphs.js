import fc from 'fast-check';
import { expect } from 'vitest';
import { costsToGo, seededRandom } from '../graphs.js';

const MOVES = 8;

export const reversibleSpec = (graph) => ({
  module: new URL('./reversible-domain.js', import.meta.url),
  settings: graph,
});

/** Exact costs under cheaper edges, which are consistent and as weak as `strength` says. */
function heuristicFor(edges, goal, strength, random) {
  const cheaper = (cost) => (random(4) < strength ? cost : random(cost));
  return costsToGo({
    edges: edges.map((out) => out.map(([to, cost]) => [to, cheaper(cost)])),
    goals: [goal],
  });
}

/** Has unequal costs, loops, parallel edges, dead ends and parts that cannot be reached. */
export function reversibleGraph({ seed, size, spread, density, strength, undirected }) {
  const random = seededRandom(seed);
  const [out, into] = [0, 1].map(() => Array.from({ length: size }, () => []));
  const isFree = (edges, move) => edges.every((edge) => edge[2] !== move);
  for (let tries = density * size; tries > 0; tries--) {
    const [from, cost, move] = [random(size), 1 + random(spread), random(MOVES)];
    const to = Math.min(Math.max(from - 9 + random(19), 0), size - 1);
    const [backEdges, backMove] = undirected ? [out[to], move ^ 1] : [into[to], move];
    if (!isFree(out[from], move) || !isFree(backEdges, backMove)) continue;
    out[from].push([to, cost, move]);
    backEdges.push([from, cost, backMove]);
  }
  const edges = [out, undirected ? out : into];
  const ends = [random(size), random(size)];
  // With a cap, the heuristic does not give away that there is no solution.
  const cap = random(2) === 0 ? Infinity : size * spread;
  const heuristics = edges.map((side, direction) =>
    heuristicFor(side, ends[1 - direction], strength, random).map((h) => Math.min(h, cap)),
  );
  const optimum = costsToGo({ edges: out, goals: [ends[1]] })[ends[0]];
  return { edges, ends, heuristics, undirected, optimum };
}

export const reversibleGraphs = (maxSize) =>
  fc
    .record({
      seed: fc.nat(),
      size: fc.integer({ min: 1, max: maxSize }),
      spread: fc.constantFrom(1, 2, 5, 1000),
      density: fc.constantFrom(1, 2, 3, 6),
      strength: fc.nat(4),
      undirected: fc.boolean(),
    })
    .map(reversibleGraph);

/** Plays the moves from the start, and returns their cost. */
export function replayedCost({ edges, ends }, moves) {
  let [vertex, total] = [ends[0], 0];
  for (const move of moves) {
    const [to, cost] = edges[0][vertex].find((edge) => edge[2] === move);
    [vertex, total] = [to, total + cost];
  }
  expect(vertex).toBe(ends[1]);
  return total;
}
