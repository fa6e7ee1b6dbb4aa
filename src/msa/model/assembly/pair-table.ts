// Match probabilities for two sequences or profiles, by the forward and backward sums over all their alignments.
// Cell (x, y) has x letters of the first sequence behind it and y of the second. A path enters it by a
// match, or by a gap going down or across. The two lanes of a gap's vector are the short and the long kind.
import { at, intAt } from '../../assembly/structs';

/** Added to every match, so that no sum underflows and none of the backward pass overflows. */
const FLOOR: f64 = 1e-250;

/** The gap weights, or the expected uses of them, at one letter and at the site after it. */
@unmanaged
class Gaps {
  start: v128;
  extend: v128;
  open: v128;
  stay: v128;
}

/** What one column hands to the next row. */
@unmanaged
class Edge {
  down: v128;
  opener: f64;
  diagonal: f64;
}

/** The forward sums of a cell's gaps. Only counting needs them. */
@unmanaged
class GapSums {
  down: v128;
  across: v128;
}

@unmanaged
class Match {
  x: i32;
  y: i32;
  probability: f32;
}

function total(lanes: v128): f64 {
  return f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1);
}

function plus(lanes: v128, term: f64): v128 {
  return f64x2.add(lanes, f64x2.splat(term));
}

function times(lanes: v128, factor: f64): v128 {
  return f64x2.mul(lanes, f64x2.splat(factor));
}

let rows: usize;
let columns: usize;
/** By row: the first cell of the band, the one after its last, and the place of cell 0 in the table. */
let bandFrom: usize;
let bandTo: usize;
let rowStarts: usize;
let firstGaps: usize;
let secondGaps: usize;
let odds: usize;
let matchSums: usize;
let scales: usize;
let edges: usize;
/** Zero, unless the uses of the gap weights are counted. */
let gapSums: usize;
let firstUses: usize;
let secondUses: usize;
/** The inverse of the last forward row's sum, which scales the next. */
let nextScale: f64;

export function setTable(
  rowCount: usize,
  columnCount: usize,
  band: usize,
  first: usize,
  second: usize,
  oddsAt: usize,
  sums: usize,
  scalesAt: usize,
  edgesAt: usize,
): void {
  rows = rowCount;
  columns = columnCount;
  bandFrom = band;
  bandTo = band + (rowCount << 2);
  rowStarts = band + (rowCount << 3);
  firstGaps = first;
  secondGaps = second;
  odds = oddsAt;
  matchSums = sums;
  scales = scalesAt;
  edges = edgesAt;
  gapSums = 0;
}

/** With room for the sums, the backward pass adds the expected uses of each gap weight. The band must be whole. */
export function setGapUses(sums: usize, first: usize, second: usize): void {
  gapSums = sums;
  firstUses = first;
  secondUses = second;
}

/** Scales the weights of opening a gap between two of `letters`. */
export function scaleOpenings(gaps: usize, letters: usize, short: f64, long: f64): void {
  for (let site: usize = 1; site < letters; site++) {
    at<Gaps>(gaps, site).open = f64x2.mul(at<Gaps>(gaps, site).open, f64x2(short, long));
  }
}

/** Sums the paths into the cells of row x. Rows come in rising order. */
export function forward(x: usize): void {
  if (x == 0) memory.fill(edges, 0, columns * offsetof<Edge>());
  const scale = x == 0 ? 1 : nextScale;
  const own = at<Gaps>(firstGaps, x);
  const start = own.start;
  const extend = times(own.extend, scale);
  const open = own.open;
  const stay = own.stay;
  const from = intAt(bandFrom, x);
  const to = intAt(bandTo, x);
  let diagonal: f64 = x == 0 ? 1 : from > intAt(bandFrom, x - 1) ? at<Edge>(edges, from - 1).diagonal : 0;
  let across = f64x2.splat(0);
  let opener: f64 = 0;
  let rowSum: f64 = 0;
  const row = intAt(rowStarts, x);
  const rowOdds = odds + (row << 2);
  const rowSums = matchSums + (row << 3);
  const otherGaps = secondGaps;
  const rowEdges = edges;
  const counted = gapSums;
  for (let y = from; y < to; y++) {
    const other = at<Gaps>(otherGaps, y);
    const edge = at<Edge>(rowEdges, y);
    const match = <f64>load<f32>(rowOdds + (y << 2)) * scale * diagonal + FLOOR;
    const openedDown = times(f64x2.mul(start, other.open), edge.opener);
    const down = f64x2.mul(f64x2.add(edge.down, openedDown), f64x2.mul(extend, other.stay));
    const openedAcross = times(f64x2.mul(other.start, open), opener);
    across = f64x2.mul(f64x2.add(across, openedAcross), f64x2.mul(other.extend, stay));

    const acrossSum = total(across);
    opener = match + total(down);
    diagonal = edge.diagonal;
    edge.down = down;
    edge.opener = match + acrossSum;
    edge.diagonal = opener + acrossSum;
    rowSum += opener + acrossSum;
    store<f64>(rowSums + (y << 3), match);
    if (counted) {
      at<GapSums>(counted, row + y).down = down;
      at<GapSums>(counted, row + y).across = across;
    }
  }
  store<f64>(scales + (x << 3), scale);
  nextScale = 1 / rowSum;
}

/**
 * Sums the paths out of the cells of row x; rows come in falling order. It lists the matches of at least
 * probability `least` backwards from `matches`, and returns where the list now starts.
 */
export function backward(x: usize, matches: usize, least: f64): usize {
  const to = intAt(bandTo, x);
  let diagonal: f64 = 0;
  if (x == rows - 1) {
    diagonal = 1 / at<Edge>(edges, columns - 1).diagonal;
    memory.fill(edges, 0, columns * offsetof<Edge>());
  } else if (to < intAt(bandTo, x + 1)) diagonal = at<Edge>(edges, to).diagonal;
  const own = at<Gaps>(firstGaps, x);
  const scale = load<f64>(scales + (x << 3));
  const start = own.start;
  const extend = times(own.extend, scale);
  const open = own.open;
  const stay = own.stay;
  let across = f64x2.splat(0);
  let opensAcross: f64 = 0;
  const row = intAt(rowStarts, x);
  const rowOdds = odds + (row << 2);
  const rowSums = matchSums + (row << 3);
  const otherGaps = secondGaps;
  const rowEdges = edges;
  const counted = gapSums;
  for (let y = to, from = intAt(bandFrom, x); y-- > from;) {
    const other = at<Gaps>(otherGaps, y);
    const edge = at<Edge>(rowEdges, y);
    const afterMatch = diagonal + edge.opener + opensAcross + FLOOR;
    const afterDown = plus(edge.down, diagonal + opensAcross);
    const afterAcross = plus(across, diagonal + edge.opener);

    const down = f64x2.mul(afterDown, f64x2.mul(extend, other.stay));
    across = f64x2.mul(afterAcross, f64x2.mul(other.extend, stay));
    const openingDown = f64x2.mul(down, f64x2.mul(start, other.open));
    const openingAcross = f64x2.mul(across, f64x2.mul(other.start, open));
    opensAcross = total(openingAcross);
    diagonal = edge.diagonal;
    edge.down = down;
    edge.opener = total(openingDown);
    edge.diagonal = <f64>load<f32>(rowOdds + (y << 2)) * scale * afterMatch;

    const probability = load<f64>(rowSums + (y << 3)) * afterMatch;
    if (probability >= least && x > 0 && y > 0) {
      matches -= offsetof<Match>();
      const match = changetype<Match>(matches);
      match.x = <i32>x - 1;
      match.y = <i32>y - 1;
      match.probability = <f32>probability;
    }
    if (!counted) continue;
    const sums = at<GapSums>(counted, row + y);
    const ownUses = at<Gaps>(firstUses, x);
    const otherUses = at<Gaps>(secondUses, y);
    if (x > 0) {
      const above = intAt(rowStarts, x - 1) + y;
      const opener = load<f64>(matchSums + (above << 3)) + total(at<GapSums>(counted, above).across);
      countGap(ownUses, otherUses, times(openingDown, opener), f64x2.mul(sums.down, afterDown));
    }
    if (y > 0) {
      const left = row + y - 1;
      const opener = load<f64>(matchSums + (left << 3)) + total(at<GapSums>(counted, left).down);
      countGap(otherUses, ownUses, times(openingAcross, opener), f64x2.mul(sums.across, afterAcross));
    }
  }
  return matches;
}

function countGap(letter: Gaps, site: Gaps, opened: v128, unmatched: v128): void {
  letter.start = f64x2.add(letter.start, opened);
  letter.extend = f64x2.add(letter.extend, unmatched);
  site.open = f64x2.add(site.open, opened);
  site.stay = f64x2.add(site.stay, unmatched);
}
