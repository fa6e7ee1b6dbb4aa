/** An explicit graph as a domain. A state is a vertex, and a move is the vertex that it came from. */
export function createDomain({ edges, heuristic, goals, integerCosts, maxCost, acyclic, skips }) {
  return {
    stateWords: 1,
    integerCosts,
    maxCost,
    moveBits: 32 - Math.clz32(edges.length),
    start: () => heuristic[0],
    isGoal: (state) => goals.includes(state[0]),
    expand(state, successors) {
      const from = state[0];
      for (const [to, cost] of edges[from]) {
        const f = successors.g + cost + heuristic[to];
        state[0] = to;
        if (!skips) successors.add(state, cost, heuristic[to], from);
        // Every other vertex gives a weak bound, which may even lie inside the window.
        else if (f > successors.maxF) successors.skip(integerCosts && to % 2 ? f - 3 : f);
        else if (f >= successors.minF && to !== successors.move)
          successors.add(state, cost, heuristic[to], from);
      }
    },
    undo(state, move) {
      state[0] = move;
    },
    ...(acyclic && { depth: (state) => state[0] >> 2 }),
    ...(edges.length % 2 === 0 && { bucketHash: (state) => state[0] << 31 }),
  };
}
