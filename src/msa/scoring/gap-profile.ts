import { endOfRun, type Layout } from '../layout.js';
import type { GapPenalties } from './objective.js';

/**
 * What the gap penalties need to know of each column; index c describes the c-th column, from 1.
 *
 * Every letter pays every gap in its column, and is refunded the opening where both the letter's row and
 * the gap's were the same one column earlier. So a column costs
 * `letters * gapPrice - keptLetters * keptOpen`, and each factor is a sum over rows.
 */
export interface GapProfile {
  letters: Float64Array;
  /** Rows with a letter here and in the column before. */
  keptLetters: Float64Array;
  /** The opening penalties of the rows with a gap here. */
  gapOpen: Float64Array;
  /** Their opening and extension penalties. */
  gapPrice: Float64Array;
  /** The opening penalties of the rows with a gap here and in the column before. */
  keptOpen: Float64Array;
  /** As `gapOpen`, for a column of gaps inserted after this one. */
  insertOpen: Float64Array;
  /** As `gapPrice`, for a column of gaps inserted after this one. */
  insertPrice: Float64Array;
}

export function gapProfileOf(layout: Layout, gaps: GapPenalties): GapProfile {
  const size = layout.width + 1;
  const store = new Float64Array(9 * size);
  const [letters, keptLetters, gapOpen, gapPrice, keptOpen, insertOpen, insertPrice, starting, ending] =
    Array.from({ length: 9 }, (_, field) => store.subarray(field * size, (field + 1) * size));
  // At first `letters` counts the runs of letters that start in a column, and `keptLetters` those that end there.
  for (const columns of layout.columns) {
    if (columns.length === 0) continue;
    for (let start = 0, end; start < columns.length; start = end) {
      end = endOfRun(columns, start);
      letters[columns[start] + 1]++;
      keptLetters[columns[end - 1] + 1]++;
    }
    starting[columns[0] + 1]++;
    ending[columns[columns.length - 1] + 1]++;
  }
  for (let c = 1, running = 0; c < size; c++) {
    const ends = keptLetters[c];
    keptLetters[c] = running;
    letters[c] += running;
    running = letters[c] - ends;
  }

  const rows = layout.columns.length;
  const opening = (all: number, atEnd: number): number => (all - atEnd) * gaps.open + atEnd * gaps.endOpen;
  const price = (all: number, atEnd: number): number =>
    opening(all, atEnd) + (all - atEnd) * gaps.extend + atEnd * gaps.endExtend;
  if (gaps.startsAtCut) starting.fill(0);
  if (gaps.finishesAtCut) ending.fill(0);
  let outside = gaps.startsAtCut ? 0 : rows;
  insertOpen[0] = opening(rows, outside);
  insertPrice[0] = price(rows, outside);
  for (let c = 1; c < size; c++) {
    outside -= starting[c];
    gapOpen[c] = opening(rows - letters[c], outside);
    gapPrice[c] = price(rows - letters[c], outside);
    keptOpen[c] = opening(rows - letters[c] - letters[c - 1] + keptLetters[c], outside - ending[c - 1]);
    outside += ending[c];
    insertOpen[c] = opening(rows, outside);
    insertPrice[c] = price(rows, outside);
  }
  return { letters, keptLetters, gapOpen, gapPrice, keptOpen, insertOpen, insertPrice };
}

/** The gap penalties of each column, in points. */
export function gapCostsByColumn(layout: Layout, gaps: GapPenalties): Float64Array {
  const { letters, keptLetters, gapPrice, keptOpen } = gapProfileOf(layout, gaps);
  return letters.map((count, c) => count * gapPrice[c] - keptLetters[c] * keptOpen[c]).subarray(1);
}

export function gapCost(layout: Layout, gaps: GapPenalties): number {
  return gapCostsByColumn(layout, gaps).reduce((sum, cost) => sum + cost, 0);
}
