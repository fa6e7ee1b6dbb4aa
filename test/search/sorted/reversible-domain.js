/** An explicit graph with one goal. `edges[side][vertex]` lists `[neighbour, cost, move]`. */
function side(graph, direction) {
  const { edges, heuristics, ends, undirected, maxCost } = graph;
  const h = heuristics[direction];
  return {
    // A constant first word makes the sort look past it.
    stateWords: 2,
    integerCosts: true,
    maxCost,
    start(state) {
      state.set([0xffffffff, ends[direction]]);
      return h[ends[direction]];
    },
    isGoal: (state) => state[1] === ends[1 - direction],
    heuristic: (state) => h[state[1]],
    expand(state, successors) {
      for (const [to, cost, move] of edges[direction][state[1]]) {
        state[1] = to;
        successors.add(state, cost, h[to], move);
      }
    },
    undo(state, move) {
      const back = undirected ? move ^ 1 : move;
      [state[1]] = edges[1 - direction][state[1]].find((edge) => edge[2] === back);
    },
    reverse: () => side(graph, 1 - direction),
    ...(undirected && { oppositeMove: (move) => move ^ 1 }),
  };
}

export const createDomain = (graph) => side(graph, 0);
