import type { Outcome, SearchContext } from '../context.js';
import { costBelow } from '../costs.js';
import type { StopReason } from '../options.js';

/** Bins are the top bits of a float, so there are eight to each doubling of the excess over the bound. */
const BIN_SHIFT = 20;
const BINS = 1 << (31 - BIN_SHIFT);

/** One search of everything with `f` within a bound. It notes what it prunes, and the best solution. */
export class Iteration {
  /** The greatest `f` that can still improve on the best solution. */
  usefulF: number;
  leastPruned = Infinity;
  private readonly counts = new Float64Array(BINS);
  private readonly greatest = new Float64Array(BINS);
  private readonly excess = new Float32Array(1);
  private readonly excessBits = new Int32Array(this.excess.buffer);

  constructor(
    private readonly context: SearchContext,
    readonly bound: number,
    public best: { cost: number; path?: Uint32Array[] },
  ) {
    this.usefulF = costBelow(context.domain, best.cost);
  }

  /** Whether the best solution is known to be optimal, so that the iteration can end. */
  get isSettled(): boolean {
    return this.best.cost <= this.context.lowerBound;
  }

  prune(f: number): void {
    if (f < this.leastPruned) this.leastPruned = f;
    this.excess[0] = f - this.bound;
    const bin = this.excessBits[0] >> BIN_SHIFT;
    this.counts[bin]++;
    if (f > this.greatest[bin]) this.greatest[bin] = f;
  }

  improve(cost: number, path: Uint32Array[]): void {
    this.best = { cost, path };
    this.usefulF = costBelow(this.context.domain, cost);
  }

  /** The least bound that lets in `wanted` of the pruned nodes, or all of them. */
  boundAdmitting(wanted: number): number {
    let bound = this.leastPruned;
    for (let bin = 0, admitted = 0; bin < BINS && admitted < wanted; admitted += this.counts[bin++]) {
      bound = Math.max(bound, this.greatest[bin]);
    }
    return bound;
  }
}

/**
 * Iterative deepening. With `doubles`, each bound is chosen to double the work (Sarkar et al. 1991), and the
 * last iteration is a branch and bound. Otherwise each bound is the least `f` that was pruned.
 */
export async function deepen(
  context: SearchContext,
  { doubles }: { doubles: boolean },
  iterate: (iteration: Iteration) => Promise<StopReason | undefined>,
): Promise<Outcome> {
  const { counts } = context;
  let iteration = new Iteration(context, context.start.h, { cost: context.upperBound });
  for (;;) {
    const before = counts.expanded;
    const stoppedBy = await iterate(iteration);
    const { bound, best, leastPruned } = iteration;
    const expanded = counts.expanded - before;
    counts.layers.push({ bound, expanded });
    if (!stoppedBy) context.raiseLowerBound(Math.min(leastPruned, best.cost));
    if (stoppedBy || iteration.isSettled) return { path: best.path, stoppedBy };
    iteration = new Iteration(context, doubles ? iteration.boundAdmitting(expanded) : leastPruned, best);
  }
}
