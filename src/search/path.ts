import { InputError } from '../errors.js';
import type { SearchContext } from './context.js';
import { NO_MOVE } from './domain.js';
import { Expansion, type Goal } from './nodes/expansion.js';
import { sameState } from './nodes/states.js';
import type { Solution } from './options.js';

const brokenUndo = (): InputError => new InputError("the domain's undo does not reverse its expand");

/** Walks back from a goal. `moveTo` gives the move stored with a state, if the state is stored. */
export async function traceBack(
  { domain, start, pacer }: SearchContext,
  goal: Pick<Goal, 'state' | 'move'>,
  moveTo: (state: Uint32Array) => number | undefined,
): Promise<Uint32Array[]> {
  const path = [goal.state];
  const seen = new Set<string>();
  for (let move: number | undefined = goal.move; ;) {
    const state = path[path.length - 1].slice();
    domain.undo(state, move);
    path.push(state);
    if (sameState(state, 0, start.state, 0, state.length)) return path.reverse();
    move = moveTo(state);
    if (move === undefined || seen.has(state.join())) throw brokenUndo();
    seen.add(state.join());
    if (pacer.due) await pacer.rest();
  }
}

/** Follows a path through the domain's own edges, so that a reported cost never rests on stored records. */
export async function replay(context: SearchContext, states: Uint32Array[]): Promise<Solution> {
  const { domain, pacer } = context;
  const expansion = new Expansion(domain);
  // Real sums round, so an `f` on the path may exceed the path's cost by a hair.
  const maxF = domain.integerCosts ? context.upperBound : Infinity;
  const moves: number[] = [];
  let cost = 0;
  for (let step = 1; step < states.length; step++) {
    expansion.expand(states[step - 1], 0, cost, NO_MOVE, 0, maxF);
    const edge = expansion.cheapestTo(states[step]);
    if (edge < 0) throw brokenUndo();
    cost = expansion.gs[edge];
    moves.push(expansion.moves[edge]);
    if (pacer.due) await pacer.rest();
  }
  return { cost, states, moves };
}
