// A long RNA, such as a ribosome's, is a conserved core with helices that vary in length. Comparing all pairs would be
// slow for the whole, and pays only in those helices. The numbers were tuned on small-subunit ribosomal RNA.
import type { Layout } from '../layout.js';
import { LONGEST_FOLDED } from '../model/depth.js';
import type { Range } from '../model/features.js';
import { rowsByColumn } from './regions.js';

/** A core is so many columns in a row that nearly all rows have. Half of it goes with the region before it. */
const CORE_COLUMNS = 30;
/** Columns are ragged between these shares of the rows, and a region needs so many of them. */
const [RARE_SHARE, FULL_SHARE, LEAST_RAGGED] = [0.1, 0.9, 5];

export function variableRegions(layout: Layout): Range[] {
  const rows = rowsByColumn(layout);
  const count = layout.columns.length;
  const regions: Range[] = [];
  for (let column = 0, full = 0, ragged = 0, from = 0; column < rows.length; column++) {
    const isFull = rows[column] >= FULL_SHARE * count;
    if (!isFull && rows[column] > RARE_SHARE * count && ragged++ === 0)
      from = Math.max(0, column - CORE_COLUMNS / 2);
    full = isFull ? full + 1 : 0;
    if (full < CORE_COLUMNS) continue;
    const to = column + 1 - CORE_COLUMNS / 2;
    if (ragged >= LEAST_RAGGED && to - from <= LONGEST_FOLDED) regions.push([from, to]);
    ragged = 0;
  }
  return regions;
}
