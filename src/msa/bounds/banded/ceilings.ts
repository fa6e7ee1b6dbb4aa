import type { Objective } from '../../scoring/objective.js';

/** Bounds that need no table: a match earns at most the mean of its two letters' best matches. */
export class Ceilings {
  private readonly sums = new Map<number, Float64Array>();

  constructor(private readonly objective: Objective) {}

  /** The pair's part of `cheapestBound`. */
  cheapest(i: number, j: number): number {
    const { lengths, gaps } = this.objective;
    const extensions = Math.abs(lengths[i] - lengths[j]) * Math.min(gaps.extend, gaps.endExtend);
    return (this.sumsOf(i)[lengths[i]] + this.sumsOf(j)[lengths[j]]) / 2 - extensions;
  }

  /** The most points of an alignment that leaves `unmatched` letters of the shorter sequence, or more, in gaps. */
  pair(i: number, j: number, unmatched: number): number {
    const { lengths, gaps } = this.objective;
    const matches = Math.min(lengths[i], lengths[j]) - unmatched;
    if (matches < 0) return -Infinity;
    const extensions = (lengths[i] + lengths[j] - 2 * matches) * Math.min(gaps.extend, gaps.endExtend);
    return Math.floor((this.sumsOf(i)[matches] + this.sumsOf(j)[matches]) / 2) - extensions;
  }

  /** Entry n adds up the n highest best matches in the sequence. */
  private sumsOf(i: number): Float64Array {
    let sums = this.sums.get(i);
    if (sums) return sums;
    const best = new Int32Array(this.objective.lengths[i])
      .map((_, x) => this.objective.bestMatch(i, x))
      .sort();
    this.sums.set(i, (sums = new Float64Array(best.length + 1)));
    for (let n = 0; n < best.length; n++) sums[n + 1] = sums[n] + best[best.length - 1 - n];
    return sums;
  }
}
