// Random graphs, and the oracle that every algorithm is checked against.
import fc from 'fast-check';
import { expect } from 'vitest';

export const graphSpec = (graph) => ({
  module: new URL('./graph-domain.js', import.meta.url),
  settings: graph,
});

/** Bellman-Ford, backwards from the goals. */
export function costsToGo({ edges, goals }) {
  const costs = edges.map((_, vertex) => (goals.includes(vertex) ? 0 : Infinity));
  for (let changed = true; changed;) {
    changed = false;
    for (let from = edges.length - 1; from >= 0; from--) {
      for (const [to, cost] of edges[from]) {
        if (cost + costs[to] >= costs[from]) continue;
        costs[from] = cost + costs[to];
        changed = true;
      }
    }
  }
  return costs;
}

export function seededRandom(seed) {
  let state = seed >>> 0;
  return (below) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * below);
  };
}

/** One cost unit for each record format. Eighths add up exactly, so costs can be compared with `toBe`. */
const UNITS = { tag: 1, word: 1001, double: 2 ** 36 + 1, real: 0.125 };

/** Has free edges, ties, dead ends and parallel edges, and a heuristic that is admissible but inconsistent. */
export function randomGraph({ seed, size, costs = 'word', spread = 4, acyclic = false, skips = false }) {
  const random = seededRandom(seed);
  const unit = UNITS[costs];
  const target = (from) => (acyclic ? (from | 3) + 1 + random(12) : Math.max(0, from - 8 + random(20)));
  const edges = Array.from({ length: size }, (_, from) =>
    Array.from({ length: random(12) === 0 ? 0 : 2 + random(4) }, () => [
      target(from),
      unit * random(spread),
    ]).filter(([to]) => to < size),
  );
  const goals = [size - 1, Math.max(0, size - 1 - random(6))];
  const exact = costsToGo({ edges, goals });
  const heuristic = exact.map((cost) =>
    cost === Infinity ? [0, unit, Infinity][random(3)] : unit * random(cost / unit + 1),
  );
  const maxCost = { tag: exact[0] === Infinity ? 100 : exact[0] + random(3), word: 2 ** 32 - 1 }[costs];
  return {
    edges,
    goals,
    heuristic,
    integerCosts: costs !== 'real',
    maxCost,
    acyclic,
    skips,
    optimum: exact[0],
  };
}

export const graphs = (maxSize, overrides = {}) =>
  fc
    .record({
      seed: fc.nat(),
      size: fc.integer({ min: 1, max: maxSize }),
      costs: fc.constantFrom(...Object.keys(UNITS)),
      spread: fc.constantFrom(1, 2, 4, 20),
      acyclic: fc.boolean(),
      skips: fc.boolean(),
    })
    .map((shape) => randomGraph({ ...shape, ...overrides }));

/** Checks everything that a result claims, whether the search finished or was stopped. */
export function expectValid(graph, result, upperBound = Infinity) {
  const { status, solution, lowerBound } = result;
  expect(lowerBound).toBeLessThanOrEqual(graph.optimum);
  if (status !== 'stopped') expect(status).toBe(graph.optimum < upperBound ? 'optimal' : 'exhausted');
  if (status === 'optimal') expect([solution.cost, lowerBound]).toEqual([graph.optimum, graph.optimum]);
  if (!solution) return;
  const vertices = solution.states.map(([vertex]) => vertex);
  const edgeCost = (to, step) =>
    Math.min(...graph.edges[vertices[step]].filter((edge) => edge[0] === to).map((edge) => edge[1]));
  expect(vertices[0]).toBe(0);
  expect(graph.goals).toContain(vertices.at(-1));
  expect(solution.moves).toEqual(vertices.slice(0, -1));
  expect(vertices.slice(1).reduce((sum, to, step) => sum + edgeCost(to, step), 0)).toBe(solution.cost);
  expect(solution.cost).toBeLessThan(upperBound);
}
