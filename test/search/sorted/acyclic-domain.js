/** An explicit graph without cycles. `edges[vertex]` lists `[successor, cost, move]`. */
export function createDomain({ edges, heuristic, goals, moveBits, expansions }) {
  const into = (vertex) =>
    edges.flatMap((out, from) =>
      out.filter(([to]) => to === vertex).map(([, cost, move]) => [from, cost, move]),
    );
  return {
    stateWords: 1,
    integerCosts: true,
    moveBits,
    start: () => heuristic[0],
    isGoal: ([vertex]) => goals.includes(vertex),
    depth: ([vertex]) => vertex,
    expand(state, successors) {
      for (const [to, cost, move] of edges[state[0]])
        successors.add(state.fill(to), cost, heuristic[to], move);
    },
    // The recovery of the path never asks for these, so they count the expansions that find the cost.
    predecessors(state, predecessors) {
      expansions?.push(state[0]);
      for (const [from, cost, move] of into(state[0]))
        predecessors.add(state.fill(from), cost, heuristic[from], move);
    },
    undo(state, move) {
      [state[0]] = into(state[0]).find((edge) => edge[2] === move);
    },
  };
}
