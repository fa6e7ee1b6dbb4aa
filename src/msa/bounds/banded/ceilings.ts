import type { ColumnObjective } from '../../scoring/column-scores.js';
import { MatrixObjective } from '../../scoring/matrix-objective.js';

/** For each letter of each sequence, the most points that a match of it earns, and at least 0. */
function bestMatches(objective: ColumnObjective): Int32Array[] {
  if (objective instanceof MatrixObjective) {
    const byCode = objective.points.map((row) => Math.max(0, ...row));
    return objective.codes.map((codes) => new Int32Array(codes).map((code) => byCode[code]));
  }
  const { starts, weights } = objective.links;
  return objective.lengths.map((length, i) =>
    Int32Array.from({ length }, (_, x) => {
      const letter = objective.first[i] + x;
      return weights.subarray(starts[letter], starts[letter + 1]).reduce((a, b) => Math.max(a, b), 0);
    }),
  );
}

/** Bounds that need no table: a match earns at most the mean of its two letters' best matches. */
export class Ceilings {
  /** `sums[i][n]` adds up the n highest best matches in sequence i. */
  private readonly sums: Float64Array[];

  constructor(private readonly objective: ColumnObjective) {
    this.sums = bestMatches(objective).map((best) => {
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
