import { MatrixObjective } from '../../scoring/matrix-objective.js';
import type { Objective } from '../../scoring/objective.js';
import { SparseObjective } from '../../scoring/sparse-objective.js';

/** Gives the most points that a match of letter x of sequence i earns, and at least 0. */
export function bestMatches(objective: Objective): (i: number, x: number) => number {
  if (objective instanceof MatrixObjective) {
    const byCode = objective.points.map((row) => Math.max(0, ...row));
    return (i, x) => byCode[objective.codes[i][x]];
  }
  if (!(objective instanceof SparseObjective)) return () => objective.top;
  const { starts, weights } = objective.links;
  return (i, x) => {
    const letter = objective.first[i] + x;
    let best = 0;
    for (let entry = starts[letter]; entry < starts[letter + 1]; entry++)
      best = Math.max(best, weights[entry]);
    return best;
  };
}

/** Bounds that need no table: a match earns at most the mean of its two letters' best matches. */
export class Ceilings {
  /** `sums[i][n]` adds up the n highest best matches in sequence i. */
  private readonly sums: Float64Array[];

  constructor(private readonly objective: Objective) {
    const bestMatch = bestMatches(objective);
    this.sums = objective.lengths.map((length, i) => {
      const best = new Int32Array(length);
      for (let x = 0; x < length; x++) best[x] = bestMatch(i, x);
      const sums = new Float64Array(best.length + 1);
      best.sort().reverse();
      for (let n = 0; n < best.length; n++) sums[n + 1] = sums[n] + best[n];
      return sums;
    });
  }

  /** Two sequences together never earn more points than their two shares. */
  share(i: number): number {
    return Math.ceil(this.sums[i][this.objective.lengths[i]] / 2);
  }

  /** The most points of an alignment that leaves `unmatched` letters of the shorter sequence, or more, in gaps. */
  pair(i: number, j: number, unmatched: number): number {
    const { lengths, gaps } = this.objective;
    const matches = Math.min(lengths[i], lengths[j]) - unmatched;
    if (matches < 0) return -Infinity;
    const extensions = (lengths[i] + lengths[j] - 2 * matches) * Math.min(gaps.extend, gaps.endExtend);
    return Math.floor((this.sums[i][matches] + this.sums[j][matches]) / 2) - extensions;
  }
}
