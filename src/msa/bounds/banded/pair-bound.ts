import type { Meter } from '../../../runtime/meter.js';
import type { ColumnObjective } from '../../scoring/column-scores.js';
import type { Layout } from '../../layout.js';
import { pairPoints } from '../../scoring/sum-of-pairs.js';
import { bandCells, BandedPairs, fitsBandedPairs } from './banded-pair.js';
import { Ceilings } from './ceilings.js';

/** Rows of any width take some time. */
const CELLS_PER_ROW = 64;

/** The least whole number from 0 to `limit` that passes a test, if all above it pass too; else `limit`. */
function leastPassing(limit: number, passes: (n: number) => boolean): number {
  let [low, high] = [0, limit];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/**
 * Yields ever lower bounds on the points of any alignment, ending with the sum of every pair's optimum if
 * `cells` last that long. An alignment of a pair stays inside a band, and so under the band's optimum, or
 * leaves so many letters unmatched that a ceiling holds it. `layout` tells how wide a band has to be for
 * that ceiling not to matter; any narrower band is still valid.
 */
export async function* pairBounds(
  objective: ColumnObjective,
  layout: Layout,
  cells: number,
  meter: Meter,
): AsyncGenerator<number> {
  const { lengths } = objective;
  const ceilings = new Ceilings(objective);
  let bound = lengths.reduce((sum, _, i) => sum + (lengths.length - 1) * ceilings.share(i), 0);
  yield bound;
  if (!fitsBandedPairs(objective)) return;

  const pairs = new BandedPairs(objective, meter);
  let cellsLeft = cells;
  for (let j = 1; j < lengths.length; j++) {
    for (let i = 0; i < j && cellsLeft > 0 && !meter.aborted; i++) {
      const known = pairPoints(objective, layout, i, j);
      const cellsOf = (margin: number): number =>
        bandCells(lengths[i], lengths[j], margin) + CELLS_PER_ROW * (lengths[i] + 1);
      const margin = leastPassing(
        Math.min(lengths[i], lengths[j]),
        (n) => ceilings.pair(i, j, n + 1) <= known || cellsOf(n) > cellsLeft,
      );
      // Lengths that differ widely make even the narrowest band too dear.
      const inside = cellsOf(0) > cellsLeft ? Infinity : await pairs.mostPoints(i, j, margin);
      const most = Math.min(ceilings.pair(i, j, 0), Math.max(inside, ceilings.pair(i, j, margin + 1)));
      bound -= ceilings.share(i) + ceilings.share(j) - most;
      cellsLeft -= cellsOf(margin);
    }
    yield bound;
    if (cellsLeft <= 0 || meter.aborted) return;
  }
}
