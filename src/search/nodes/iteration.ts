import { costBelow } from '../costs.js';
import type { Domain } from '../domain.js';

/** Bins are the top bits of a float, so there are eight to each doubling of the excess over the bound. */
const BIN_SHIFT = 20;
const BINS = 1 << (31 - BIN_SHIFT);

/** The cheapest solution so far. Without a path, the cost is the caller's upper bound. */
export interface Incumbent {
  cost: number;
  path?: Uint32Array[];
}

/** What an iteration pruned, as plain data. */
export interface Pruned {
  leastF: number;
  bars: { greatestF: number; nodes: number }[];
}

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
    private readonly domain: Domain,
    readonly bound: number,
    /** No solution costs less. */
    readonly lowerBound: number,
    public best: Incumbent,
  ) {
    this.usefulF = costBelow(domain, best.cost);
  }

  /** Whether the best solution is known to be optimal, so that the iteration can end. */
  get isSettled(): boolean {
    return this.best.cost <= this.lowerBound;
  }

  get pruned(): Pruned {
    const bars: Pruned['bars'] = [];
    for (let bin = 0; bin < BINS; bin++) {
      if (this.counts[bin] > 0) bars.push({ greatestF: this.greatest[bin], nodes: this.counts[bin] });
    }
    return { leastF: this.leastPruned, bars };
  }

  prune(f: number, nodes = 1): void {
    if (f < this.leastPruned) this.leastPruned = f;
    this.excess[0] = f - this.bound;
    const bin = this.excessBits[0] >> BIN_SHIFT;
    this.counts[bin] += nodes;
    if (f > this.greatest[bin]) this.greatest[bin] = f;
  }

  /** Takes in what a part of this iteration pruned elsewhere. */
  absorb({ leastF, bars }: Pruned): void {
    for (const { greatestF, nodes } of bars) this.prune(greatestF, nodes);
    this.leastPruned = Math.min(this.leastPruned, leastF);
  }

  improve(cost: number, path: Uint32Array[]): void {
    this.best = { cost, path };
    this.usefulF = costBelow(this.domain, cost);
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
