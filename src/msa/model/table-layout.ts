// What the tables of all models share: where their cells lie, and the sums in 64 bits.
import type { ScratchModule } from '../../runtime/scratch-module.js';
import type { Band } from '../profile/band.js';
import type { Matches } from '../profile/matches.js';

export interface WideKernels {
  setTable(...sizesAndAddresses: number[]): void;
  wideForward(x: number, edges: number): void;
  wideBackward(x: number, matches: number, least: number): number;
}

/** Per column: `start`, `extend`, `open` and `stay`, each for short and for long gaps. */
export const GAP_WEIGHTS = 8;
/** Where the weights of the site after a column, `open` and `stay`, begin among them. */
export const SITE_WEIGHTS = 4;
const MATCH_BYTES = 12;

export interface TableLayout {
  band: Band;
  /** The band's ends, and then the place of each row's cell 0. */
  index: Int32Array;
  cells: number;
}

/** Four rows share a range of whole tiles. */
export function layOut(band: Band): TableLayout {
  const { from, to } = band;
  const rows = from.length;
  const index = new Int32Array(3 * rows + 3);
  index.set(from);
  index.set(to, rows);
  let cells = 0;
  for (let x = 0; x < rows; x += 4) {
    const [first, last] = [from[x] & ~7, (to[Math.min(x + 3, rows - 1)] + 7) & ~7];
    for (let row = x; row < x + 4; row++, cells += last - first) index[2 * rows + row] = cells - first;
  }
  return { band, index, cells };
}

/** Calls `fill` for each four rows, with the first of them and their range. */
export function forEachStrip(
  { from, to }: Band,
  fill: (x: number, first: number, last: number) => void,
): void {
  for (let x = 0; x < from.length; x += 4)
    fill(x, from[x] & ~7, (to[Math.min(x + 3, from.length - 1)] + 7) & ~7);
}

/** The regions that every table has. The list of matches grows down from the odds, towards the scales. */
export function tableRegions(
  { band, index, cells }: TableLayout,
  least: number,
): Record<'band' | 'scales' | 'matches' | 'odds', number> {
  const rows = band.from.length;
  // The probabilities of one column's matches add up to at most 1.
  const matches = MATCH_BYTES * Math.min(cells, rows * Math.ceil(1 / least + 1));
  return { band: index.byteLength, scales: 8 * rows, matches, odds: 4 * cells };
}

export function matchesBetween(buffer: ArrayBuffer, start: number, end: number): Matches {
  const list = buffer.slice(start, end);
  return {
    count: list.byteLength / MATCH_BYTES,
    places: new Int32Array(list),
    probabilities: new Float32Array(list),
  };
}

/** The regions that `wideMatches` needs besides. */
export const wideRegions = (
  { band: { from, to }, cells }: TableLayout,
  sets: number,
): Record<'matchSums' | 'firstGaps' | 'secondGaps' | 'edges', number> => ({
  matchSums: 8 * cells,
  firstGaps: 8 * GAP_WEIGHTS * sets * from.length,
  secondGaps: 8 * GAP_WEIGHTS * sets * to.at(-1),
  edges: 4 * 32 * to.at(-1),
});

/** The probable matches of a table whose band and odds are filled in, given the gap weights of both sides. */
export function wideMatches(
  { kernels, buffer }: ScratchModule<WideKernels>,
  { table, wide }: { table: ReturnType<typeof tableRegions>; wide: ReturnType<typeof wideRegions> },
  { from, to }: Band,
  [first, second]: readonly (Float32Array | Float64Array)[],
  least: number,
): Matches {
  const rows = from.length;
  new Float64Array(buffer, wide.firstGaps).set(first);
  new Float64Array(buffer, wide.secondGaps).set(second);
  const sets = first.length / rows / GAP_WEIGHTS;
  kernels.setTable(
    rows,
    to[rows - 1],
    sets,
    table.band,
    wide.firstGaps,
    wide.secondGaps,
    table.odds,
    wide.matchSums,
    table.scales,
  );
  let start = table.odds;
  for (let x = 0; x < rows; x++) kernels.wideForward(x, wide.edges);
  for (let x = rows - 1; x >= 0; x--) start = kernels.wideBackward(x, start, least) >>> 0;
  return matchesBetween(buffer, start, table.odds);
}
