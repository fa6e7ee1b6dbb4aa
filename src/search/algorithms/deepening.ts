import type { Outcome, SearchContext } from '../context.js';
import { type Incumbent, Iteration } from '../nodes/iteration.js';
import type { StopReason } from '../options.js';

export interface Deepening {
  /**
   * Each bound is chosen to double the work (Sarkar et al. 1991), and the last iteration is a branch and
   * bound. Otherwise each bound is the least `f` that was pruned.
   */
  doubles: boolean;
  best?: Incumbent;
}

/** Iterative deepening, from the context's lower bound up. */
export async function deepen(
  context: SearchContext,
  { doubles, best = { cost: context.upperBound } }: Deepening,
  iterate: (iteration: Iteration) => Promise<StopReason | undefined>,
): Promise<Outcome> {
  const { counts, domain } = context;
  for (let bound = context.lowerBound; ;) {
    const iteration = new Iteration(domain, bound, context.lowerBound, best);
    const before = counts.expanded;
    const stoppedBy = await iterate(iteration);
    const expanded = counts.expanded - before;
    counts.layers.push({ bound, expanded });
    best = iteration.best;
    if (!stoppedBy) context.raiseLowerBound(Math.min(iteration.leastPruned, best.cost));
    if (stoppedBy || best.cost <= context.lowerBound) return { path: best.path, stoppedBy };
    bound = doubles ? iteration.boundAdmitting(expanded) : iteration.leastPruned;
  }
}
