import type { Objective } from '../scoring/objective.js';

/** How many letters the pairs leave over, if each matches all of its shorter sequence. */
function surplusLetters(lengths: readonly number[]): number {
  const rising = Float64Array.from(lengths).sort();
  return rising.reduce((sum, length, rank) => sum + length * (2 * rank + 1 - rising.length), 0);
}

/**
 * No alignment earns more points, which may end in a half. It reads each letter once: a match earns at most the mean of its two letters'
 * best matches, and what one sequence has over another stands against gaps.
 */
export function cheapestBound(objective: Objective): number {
  const { lengths, gaps } = objective;
  const matches = lengths.reduce((total, length, i) => {
    let sum = 0;
    for (let x = 0; x < length; x++) sum += objective.bestMatch(i, x);
    return total + sum;
  }, 0);
  const extensions = surplusLetters(lengths) * Math.min(gaps.extend, gaps.endExtend);
  return (matches / 2) * (lengths.length - 1) - extensions;
}
