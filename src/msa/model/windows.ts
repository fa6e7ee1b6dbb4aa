// Which parts of a pair's table the model fills. Long stretches of like letters need none, so a close pair costs
// its differences and not its length. The numbers were tuned on simulated families and on real viruses.
import { MAX_MODEL_CELLS } from '../memory.js';
import { bandThrough, fittedBand, wholeBand, type Band } from '../profile/band.js';
import { chainOf, matchCount, type Stretch } from '../profile/stretches.js';
import type { Range } from './features.js';

/** A part of the table, with the stretches in it. Their places count from its corner. */
export interface Window {
  rows: Range;
  columns: Range;
  stretches: Stretch[];
  /** Whether a settled stretch lies before it, and after it. */
  follows?: boolean;
  precedes?: boolean;
}

/** From this closeness on, the quick model in a narrow band aligns as well as the deep one in a whole table. */
export const CLOSE = 0.5;
const [CLOSE_RADIUS, DISTANT_RADIUS] = [8, 24];
/** A distant pair's band keeps to its stretches if they have so many letters, or if its table is larger than this. */
const [SURE_LETTERS, WHOLE_TABLE_CELLS] = [6, 1e6];
/** So many letters at each end of a stretch are left to the model, which may move a gap into them. */
const MARGIN = 10;
/** Fewer letters between the margins would not pay for one more window. */
const LEAST_SETTLED = 12;
/** A longer window is split at a stretch, however short. */
const LONGEST_WINDOW = 4000;
/** An end's last letters are sought so far beyond their stretch, as an exon lies beyond an intron. It bounds the work. */
const FARTHEST_END = 20000;

/** How much of the other side an overhang can still meet. A short one would find a chance match far away. */
const reachOf = (overhang: number): number => (overhang < 16 ? 64 : 2 * overhang + FARTHEST_END);

/** The whole table in rising order, as stretches that are settled and windows between them. */
export function divide(stretches: readonly Stretch[], rows: number, columns: number): (Stretch | Window)[] {
  if (stretches.length === 0) return [{ rows: [0, rows], columns: [0, columns], stretches: [] }];
  const parts: (Stretch | Window)[] = [];
  const [head, tail] = [stretches[0], stretches[stretches.length - 1]];
  let top = Math.max(0, head.x - reachOf(head.y));
  let left = Math.max(0, head.y - reachOf(head.x));
  let inside: Stretch[] = [];
  const keep = (x: number, y: number, length: number): unknown =>
    length > 0 && inside.push({ x: x - top, y: y - left, length });
  const close = (bottom: number, right: number, precedes: boolean): void => {
    if (bottom > top && right > left)
      parts.push({
        rows: [top, bottom],
        columns: [left, right],
        stretches: inside,
        follows: parts.length > 0,
        precedes,
      });
    inside = [];
  };
  for (const { x, y, length } of stretches) {
    const isOverdue = x - top + y - left > 2 * LONGEST_WINDOW && inside.length > 0;
    const margin = isOverdue ? Math.min(MARGIN, (length - 1) >> 1) : MARGIN;
    const before = x === 0 || y === 0 ? 0 : margin;
    const after = x + length === rows || y + length === columns ? 0 : margin;
    if (length - before - after < LEAST_SETTLED && !isOverdue) {
      keep(x, y, length);
      continue;
    }
    keep(x, y, before);
    close(x + before, y + before, true);
    parts.push({ x: x + before, y: y + before, length: length - before - after });
    top = x + length - after;
    left = y + length - after;
    keep(top, left, after);
  }
  const [lastX, lastY] = [tail.x + tail.length, tail.y + tail.length];
  close(
    Math.min(rows, lastX + reachOf(columns - lastY)),
    Math.min(columns, lastY + reachOf(rows - lastX)),
    false,
  );
  return parts;
}

/** The cells of a table that are worth filling. */
export function bandOf(
  stretches: readonly Stretch[],
  rows: number,
  columns: number,
  closeness: number,
): Band {
  const isTrusted = matchCount(stretches) >= (closeness < CLOSE ? SURE_LETTERS : 1);
  if (!isTrusted && rows * columns <= WHOLE_TABLE_CELLS) return wholeBand(rows, columns);
  const anchors = chainOf(stretches);
  const band = bandThrough(anchors, rows, columns, closeness < CLOSE ? DISTANT_RADIUS : CLOSE_RADIUS);
  return fittedBand(band, anchors, MAX_MODEL_CELLS);
}
