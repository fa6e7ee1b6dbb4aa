// Match probabilities for two sequences, by the forward and backward sums over all their alignments.
// Cell (x, y) has x letters of the first sequence behind it and y of the second. A path enters it by a
// match, or by a gap going down or across. The two lanes of a gap's vector are the short and the long kind.

/** Added to every match, so that no sum underflows and none of the backward pass overflows. */
const FLOOR: f64 = 1e-250;
const MAX_LOG_ODDS: f32 = 20;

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

function at<T>(array: usize, index: usize): T {
  return changetype<T>(array + index * offsetof<T>());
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

function hornerStep(sum: v128, variable: v128, coefficient: f32): v128 {
  return f32x4.add(f32x4.mul(sum, variable), f32x4.splat(coefficient));
}

/** A whole power of two times a short series for the rest; the relative error is under 0.0001. */
function exp(logs: v128): v128 {
  const clamped = f32x4.pmax(f32x4.pmin(logs, f32x4.splat(MAX_LOG_ODDS)), f32x4.splat(-MAX_LOG_ODDS));
  const twos = f32x4.nearest(f32x4.mul(clamped, f32x4.splat(Mathf.LOG2E)));
  const rest = f32x4.sub(clamped, f32x4.mul(twos, f32x4.splat(Mathf.LN2)));
  const cubic = hornerStep(hornerStep(f32x4.splat(1.0 / 24), rest, 1.0 / 6), rest, 0.5);
  const series = hornerStep(hornerStep(cubic, rest, 1), rest, 1);
  return i32x4.add(series, i32x4.shl(i32x4.trunc_sat_f32x4_s(twos), 23));
}

let rows: usize;
let columns: usize;
/** Cells from one row to the next: `columns` rounded up to a multiple of 8. */
let stride: usize;
let firstGaps: usize;
let secondGaps: usize;
let odds: usize;
let matchSums: usize;
let scales: usize;
let edges: usize;

export function setTable(rowCount: usize, columnCount: usize, cellsPerRow: usize): void {
  rows = rowCount;
  columns = columnCount;
  stride = cellsPerRow;
}

export function setRegions(
  first: usize,
  second: usize,
  oddsAt: usize,
  sums: usize,
  scalesAt: usize,
  edgesAt: usize,
): void {
  firstGaps = first;
  secondGaps = second;
  odds = oddsAt;
  matchSums = sums;
  scales = scalesAt;
  edges = edgesAt;
}

/**
 * A match's log odds are its substitution score plus the dot product of its letters' traits.
 * `profile` has a table row for each code and `secondTraits` one for each trait.
 */
export function fillOdds(
  codes: usize,
  profile: usize,
  firstTraits: usize,
  secondTraits: usize,
  traits: usize,
): void {
  const rowBytes = stride << 2;
  memory.fill(odds, 0, rowBytes);
  store<f32>(odds, 1);
  for (let x: usize = 1; x < rows; x++) {
    const scores = profile + load<u8>(codes + x - 1) * rowBytes;
    const own = firstTraits + (((x - 1) * traits) << 2);
    const ownEnd = own + (traits << 2);
    const row = odds + x * rowBytes;
    for (let offset: usize = 0; offset < rowBytes; offset += 32) {
      let low = v128.load(scores + offset);
      let high = v128.load(scores + offset, 16);
      for (let trait = own, other = secondTraits + offset; trait < ownEnd; trait += 4, other += rowBytes) {
        const factor = v128.load32_splat(trait);
        low = f32x4.add(low, f32x4.mul(factor, v128.load(other)));
        high = f32x4.add(high, f32x4.mul(factor, v128.load(other, 16)));
      }
      v128.store(row + offset, exp(low));
      v128.store(row + offset, exp(high), 16);
    }
    store<f32>(row, 0);
  }
}

/** Returns the last cell's sum. Each row is scaled by the inverse of the sum of the row before it. */
function forward(gapSums: usize): f64 {
  memory.fill(edges, 0, columns * offsetof<Edge>());
  let scale: f64 = 1;
  for (let x: usize = 0; x < rows; x++) {
    const own = at<Gaps>(firstGaps, x);
    const extend = times(own.extend, scale);
    const row = x * stride;
    let diagonal: f64 = x == 0 ? 1 : 0;
    let across = f64x2.splat(0);
    let opener: f64 = 0;
    let rowSum: f64 = 0;
    for (let y: usize = 0; y < columns; y++) {
      const other = at<Gaps>(secondGaps, y);
      const edge = at<Edge>(edges, y);
      const match = <f64>load<f32>(odds + ((row + y) << 2)) * scale * diagonal + FLOOR;
      const openedDown = times(f64x2.mul(own.start, other.open), edge.opener);
      const down = f64x2.mul(f64x2.add(edge.down, openedDown), f64x2.mul(extend, other.stay));
      const openedAcross = times(f64x2.mul(other.start, own.open), opener);
      across = f64x2.mul(f64x2.add(across, openedAcross), f64x2.mul(other.extend, own.stay));

      opener = match + total(down);
      diagonal = edge.diagonal;
      edge.down = down;
      edge.opener = match + total(across);
      edge.diagonal = opener + total(across);
      rowSum += edge.diagonal;
      store<f64>(matchSums + ((row + y) << 3), match);
      if (gapSums) {
        at<GapSums>(gapSums, row + y).down = down;
        at<GapSums>(gapSums, row + y).across = across;
      }
    }
    store<f64>(scales + (x << 3), scale);
    scale = 1 / rowSum;
  }
  return at<Edge>(edges, columns - 1).diagonal;
}

/**
 * Lists the matches of at least probability `least`, from the last cell to the first, and returns their
 * number. With room for `gapSums`, it also adds the expected uses of each gap weight to the two `uses`.
 */
export function findMatches(
  matches: usize,
  least: f64,
  gapSums: usize,
  firstUses: usize,
  secondUses: usize,
): usize {
  const end = 1 / forward(gapSums);
  let count: usize = 0;
  memory.fill(edges, 0, columns * offsetof<Edge>());
  for (let x = rows; x-- > 0;) {
    const own = at<Gaps>(firstGaps, x);
    const scale = load<f64>(scales + (x << 3));
    const extend = times(own.extend, scale);
    const row = x * stride;
    let diagonal = x == rows - 1 ? end : 0;
    let across = f64x2.splat(0);
    let opensAcross: f64 = 0;
    for (let y = columns; y-- > 0;) {
      const other = at<Gaps>(secondGaps, y);
      const edge = at<Edge>(edges, y);
      const afterMatch = diagonal + edge.opener + opensAcross + FLOOR;
      const afterDown = plus(edge.down, diagonal + opensAcross);
      const afterAcross = plus(across, diagonal + edge.opener);

      const down = f64x2.mul(afterDown, f64x2.mul(extend, other.stay));
      across = f64x2.mul(afterAcross, f64x2.mul(other.extend, own.stay));
      const openingDown = f64x2.mul(down, f64x2.mul(own.start, other.open));
      const openingAcross = f64x2.mul(across, f64x2.mul(other.start, own.open));
      opensAcross = total(openingAcross);
      diagonal = edge.diagonal;
      edge.down = down;
      edge.opener = total(openingDown);
      edge.diagonal = <f64>load<f32>(odds + ((row + y) << 2)) * scale * afterMatch;

      const probability = load<f64>(matchSums + ((row + y) << 3)) * afterMatch;
      if (probability >= least && x > 0 && y > 0) {
        const match = at<Match>(matches, count++);
        match.x = <i32>x - 1;
        match.y = <i32>y - 1;
        match.probability = <f32>probability;
      }
      if (!gapSums) continue;
      const sums = at<GapSums>(gapSums, row + y);
      const ownUses = at<Gaps>(firstUses, x);
      const otherUses = at<Gaps>(secondUses, y);
      if (x > 0) {
        const above = row + y - stride;
        const opener = load<f64>(matchSums + (above << 3)) + total(at<GapSums>(gapSums, above).across);
        countGap(ownUses, otherUses, times(openingDown, opener), f64x2.mul(sums.down, afterDown));
      }
      if (y > 0) {
        const left = row + y - 1;
        const opener = load<f64>(matchSums + (left << 3)) + total(at<GapSums>(gapSums, left).down);
        countGap(otherUses, ownUses, times(openingAcross, opener), f64x2.mul(sums.across, afterAcross));
      }
    }
  }
  return count;
}

function countGap(letter: Gaps, site: Gaps, opened: v128, unmatched: v128): void {
  letter.start = f64x2.add(letter.start, opened);
  letter.extend = f64x2.add(letter.extend, unmatched);
  site.open = f64x2.add(site.open, opened);
  site.stay = f64x2.add(site.stay, unmatched);
}
