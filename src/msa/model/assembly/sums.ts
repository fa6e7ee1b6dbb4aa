// Match probabilities for two sequences or profiles, by the forward and backward sums over all their alignments.
// Cell (x, y) has x letters of the first sequence behind it and y of the second. A path enters it by a match, or by
// a gap going down or across. A gap is short or long, and nucleotides have both kinds again in steps of a codon.
// Four cells of a row go at once, in 32 bits. wide-sums.ts takes the tables that need more range.
import { at, intAt } from '../../assembly/structs';
import { Match } from '../../profile/assembly/chain';
import { afterOne, afterThree, beforeOne, beforeThree, plus, sumOfLanes, times } from './lanes';
import { carryBack, carryBackByCodons, carryOn, carryOnByCodons } from './scans';

/** Added to every match, so that no sum underflows and none of the backward pass overflows. */
const FLOOR: f32 = 1e-20;

/** Of a short and a long gap, for four sites or for one in every lane. The first four are the letter's before it. */
@unmanaged
export class Gaps {
  shortStart: v128;
  longStart: v128;
  shortExtend: v128;
  longExtend: v128;
  shortOpen: v128;
  longOpen: v128;
  shortStay: v128;
  longStay: v128;
}

/** The sums of a short and a long gap in four cells. Only counting needs those across. */
@unmanaged
export class GapSums {
  shortDown: v128;
  longDown: v128;
  /** Forward, the paths that may go on into a gap down. Backward, those that do. */
  opensDown: v128;
  /** Forward, all paths into the cell. Backward, those that enter it by a match. The codons' is unused. */
  diagonal: v128;
  shortAcross: v128;
  longAcross: v128;
  opensAcross: v128;
}

export let rows: usize;
export let columns: usize;
/** By row: the first cell of the band, the one after its last, and the place of cell 0 in the table. */
export let bandFrom: usize;
export let bandTo: usize;
export let rowStarts: usize;
export let odds: usize;
export let matchSums: usize;
export let scales: usize;
/** 1, or 2 where a second set of `Gaps` and `GapSums` follows each, for the codons. */
export let sets: usize;
/** By site. */
export let firstGaps: usize;
/** By four sites. */
export let secondGaps: usize;
/** Room for the first's weights at one site. */
export let rowGaps: usize;
/** Rows of `GapSums`, which take turns unless all are kept for counting. */
let forwardRows: usize;
let backwardRows: usize;
let keepsAll: bool;
let oddsFactor: f32;
/** The inverse of the last forward row's sum, which scales the next. */
let nextScale: f32;

export function setTable(
  rowCount: usize,
  columnCount: usize,
  setCount: usize,
  band: usize,
  first: usize,
  second: usize,
  oddsAt: usize,
  sums: usize,
  scalesAt: usize,
): void {
  rows = rowCount;
  columns = columnCount;
  sets = setCount;
  bandFrom = band;
  bandTo = band + (rowCount << 2);
  rowStarts = band + (rowCount << 3);
  firstGaps = first;
  secondGaps = second;
  odds = oddsAt;
  matchSums = sums;
  scales = scalesAt;
}

/** `factor` multiplies the odds of every match. */
export function startSums(
  forward: usize,
  backward: usize,
  spare: usize,
  keepsAllRows: bool,
  factor: f32,
): void {
  forwardRows = forward;
  backwardRows = backward;
  rowGaps = spare;
  keepsAll = keepsAllRows;
  oddsFactor = factor;
  memory.fill(forward, 0, 4 * rowBytes());
  memory.fill(backward, 0, 4 * rowBytes());
}

function rowBytes(): usize {
  return ((columns >> 2) + 2) * sets * offsetof<GapSums>();
}

/** Three rows of zeros come before row 0. */
export function forwardRowAt(x: usize): usize {
  return forwardRows + (keepsAll ? x + 3 : (x + 3) & 3) * rowBytes();
}

export function backwardRowAt(x: usize): usize {
  return backwardRows + (x & 3) * rowBytes();
}

/** The scales of the three rows that a codon gap passes on its way to row x. */
export function codonScaleOf(x: usize): f32 {
  const scale = scales + (x << 2);
  return x < 3 ? 0 : load<f32>(scale) * load<f32>(scale - 4) * load<f32>(scale - 8);
}

/** Fills `rowGaps` for row x. Its scale goes into the weights of going down. */
function spreadRowGaps(x: usize): void {
  const source = firstGaps + x * sets * 32;
  for (let n: usize = 0; n < 8 * sets; n++)
    v128.store(rowGaps + (n << 4), v128.load32_splat(source + (n << 2)));
  for (let set: usize = 0; set < sets; set++) {
    const own = at<Gaps>(rowGaps, set);
    const scale = f32x4.splat(set == 0 ? load<f32>(scales + (x << 2)) : codonScaleOf(x));
    own.shortExtend = times(own.shortExtend, scale);
    own.longExtend = scale;
  }
}

/** Sums the paths into the cells of these rows, which come in rising order. */
export function forward(from: usize, to: usize): void {
  for (let x = from; x < to; x++) {
    store<f32>(scales + (x << 2), x == 0 ? 1 : nextScale);
    spreadRowGaps(x);
    if (sets == 1) forwardRow<u8>(x);
    else forwardRow<u16>(x);
  }
}

/** Takes both kinds of gap one step down, and gives their sum. */
function stepDown(sums: GapSums, above: GapSums, own: Gaps, other: Gaps): v128 {
  const short = plus(above.shortDown, times(above.opensDown, times(own.shortStart, other.shortOpen)));
  const long = plus(above.longDown, times(above.opensDown, times(own.longStart, other.longOpen)));
  const shortDown = times(short, times(own.shortExtend, other.shortStay));
  const longDown = times(long, times(own.longExtend, other.longStay));
  sums.shortDown = shortDown;
  sums.longDown = longDown;
  return plus(shortDown, longDown);
}

/** The size of `Sets` is their number, so that the compiler leaves the codons out for proteins. */
function forwardRow<Sets>(x: usize): void {
  const sets = sizeof<Sets>();
  const own = at<Gaps>(rowGaps, 0);
  const ownCodon = at<Gaps>(rowGaps, 1);
  const from = intAt(bandFrom, x) >> 2;
  const row = intAt(rowStarts, x) + (from << 2);
  const scale = f32x4.splat(oddsFactor * load<f32>(scales + (x << 2)));
  const skipped = from * sets * offsetof<GapSums>();
  const step = sets * offsetof<GapSums>();
  let sumsAt = forwardRowAt(x) + skipped;
  let aboveAt = forwardRowAt(x - 1) + skipped;
  let codonAboveAt = forwardRowAt(x - 3) + skipped;
  let otherAt = secondGaps + from * sets * offsetof<Gaps>();
  const sumsFromOdds = matchSums - odds;
  const isCounted = keepsAll;

  // These are of the four cells to the left.
  const zero = f32x4.splat(0);
  let diagonal = x == 0 ? f32x4(0, 0, 0, 1) : zero;
  if (x > 0 && from > intAt(bandFrom, x - 1) >> 2) diagonal = changetype<GapSums>(aboveAt - step).diagonal;
  let opensAcross = zero;
  let short = zero;
  let long = zero;
  let shortCodon = zero;
  let longCodon = zero;
  let rowSum = zero;
  const end = odds + ((intAt(rowStarts, x) + intAt(bandTo, x)) << 2);
  for (let cell = odds + (row << 2); cell < end; cell += 16) {
    const sums = changetype<GapSums>(sumsAt);
    const above = changetype<GapSums>(aboveAt);
    const other = changetype<Gaps>(otherAt);
    const match = plus(
      times(times(v128.load(cell), scale), beforeOne(diagonal, above.diagonal)),
      f32x4.splat(FLOOR),
    );
    diagonal = above.diagonal;
    v128.store(cell + sumsFromOdds, match);
    let notAcross = plus(match, stepDown(sums, above, own, other));
    if (sets == 2)
      notAcross = plus(
        notAcross,
        stepDown(at<GapSums>(sumsAt, 1), at<GapSums>(codonAboveAt, 1), ownCodon, at<Gaps>(otherAt, 1)),
      );

    const opener = beforeOne(opensAcross, notAcross);
    short = carryOn(
      short,
      times(opener, times(other.shortStart, own.shortOpen)),
      times(other.shortExtend, own.shortStay),
    );
    long = carryOn(long, times(opener, times(other.longStart, own.longOpen)), own.longStay);
    let across = plus(short, long);
    if (sets == 2) {
      const codon = at<Gaps>(otherAt, 1);
      const codonOpener = beforeThree(opensAcross, notAcross);
      shortCodon = carryOnByCodons(
        shortCodon,
        times(codonOpener, times(codon.shortStart, ownCodon.shortOpen)),
        times(codon.shortExtend, ownCodon.shortStay),
      );
      longCodon = carryOnByCodons(
        longCodon,
        times(codonOpener, times(codon.longStart, ownCodon.longOpen)),
        ownCodon.longStay,
      );
      across = plus(across, plus(shortCodon, longCodon));
      at<GapSums>(sumsAt, 1).opensDown = plus(match, across);
      if (isCounted) keepAcross(at<GapSums>(sumsAt, 1), shortCodon, longCodon, notAcross);
    }
    if (isCounted) keepAcross(sums, short, long, notAcross);
    opensAcross = notAcross;
    sums.opensDown = plus(match, across);
    sums.diagonal = plus(notAcross, across);
    rowSum = plus(rowSum, plus(notAcross, across));
    sumsAt += step;
    aboveAt += step;
    codonAboveAt += step;
    otherAt += sets * offsetof<Gaps>();
  }
  nextScale = 1 / sumOfLanes(rowSum);
}

function keepAcross(sums: GapSums, short: v128, long: v128, opens: v128): void {
  sums.shortAcross = short;
  sums.longAcross = long;
  sums.opensAcross = opens;
}

function diagonalAt(row: usize, y: usize): usize {
  return row + (y >> 2) * sets * offsetof<GapSums>() + offsetof<GapSums>('diagonal') + ((y & 3) << 2);
}

/**
 * Sums the paths out of the cells of these rows, which come in falling order. It lists the matches of at least
 * probability `least` backwards from `matches`, and returns where the list now starts.
 */
export function backward(from: usize, to: usize, matches: usize, least: f32): usize {
  if (to == rows)
    store<f32>(
      diagonalAt(backwardRowAt(rows), columns),
      1 / load<f32>(diagonalAt(forwardRowAt(rows - 1), columns - 1)),
    );
  for (let x = to; x-- > from;) {
    spreadRowGaps(x);
    matches = sets == 1 ? backwardRow<u8>(x, matches, least) : backwardRow<u16>(x, matches, least);
  }
  return matches;
}

/** After both passes, the share of the sum that is real paths from the corner. The rest began in the floor. */
export function shareOfRealPaths(): f32 {
  return load<f32>(diagonalAt(backwardRowAt(0), 0));
}

/** Takes both kinds of gap one step up. */
function stepUp(sums: GapSums, below: GapSums, own: Gaps, other: Gaps, notDown: v128): void {
  const short = times(plus(below.shortDown, notDown), times(own.shortExtend, other.shortStay));
  const long = times(plus(below.longDown, notDown), times(own.longExtend, other.longStay));
  sums.shortDown = short;
  sums.longDown = long;
  sums.opensDown = plus(
    times(short, times(own.shortStart, other.shortOpen)),
    times(long, times(own.longStart, other.longOpen)),
  );
}

function openingAcross(short: v128, long: v128, own: Gaps, other: Gaps): v128 {
  return plus(
    times(short, times(other.shortStart, own.shortOpen)),
    times(long, times(other.longStart, own.longOpen)),
  );
}

function backwardRow<Sets>(x: usize, matches: usize, least: f32): usize {
  const sets = sizeof<Sets>();
  const own = at<Gaps>(rowGaps, 0);
  const ownCodon = at<Gaps>(rowGaps, 1);
  const to = (intAt(bandTo, x) + 3) >> 2;
  const rowOdds = odds + (intAt(rowStarts, x) << 2);
  const scale = f32x4.splat(oddsFactor * load<f32>(scales + (x << 2)));
  const step = sets * offsetof<GapSums>();
  let sumsAt = backwardRowAt(x) + to * step;
  let belowAt = backwardRowAt(x + 1) + to * step;
  let codonBelowAt = backwardRowAt(x + 3) + to * step;
  let otherAt = secondGaps + to * sets * offsetof<Gaps>();
  const sumsFromOdds = matchSums - odds;
  const isCounted = keepsAll;

  // These are of the four cells to the right.
  const zero = f32x4.splat(0);
  let diagonal =
    x == rows - 1 || to << 2 < intAt(bandTo, x + 1) ? changetype<GapSums>(belowAt).diagonal : zero;
  let opening = zero;
  let codonOpening = zero;
  let short = zero;
  let long = zero;
  let shortCodon = zero;
  let longCodon = zero;
  const start = rowOdds + ((intAt(bandFrom, x) & ~3) << 2);
  for (let cell = rowOdds + (to << 4); cell > start;) {
    cell -= 16;
    sumsAt -= step;
    belowAt -= step;
    codonBelowAt -= step;
    otherAt -= sets * offsetof<Gaps>();
    const sums = changetype<GapSums>(sumsAt);
    const below = changetype<GapSums>(belowAt);
    const codonBelow = at<GapSums>(codonBelowAt, 1);
    const other = changetype<Gaps>(otherAt);
    const codon = at<Gaps>(otherAt, 1);
    const byMatch = plus(afterOne(below.diagonal, diagonal), f32x4.splat(FLOOR));
    diagonal = below.diagonal;
    let notAcross = plus(byMatch, below.opensDown);
    if (sets == 2) notAcross = plus(notAcross, codonBelow.opensDown);

    short = carryBack(short, notAcross, times(other.shortExtend, own.shortStay));
    long = carryBack(long, notAcross, own.longStay);
    const openingHere = openingAcross(short, long, own, other);
    let opensAcross = afterOne(openingHere, opening);
    opening = openingHere;
    if (sets == 2) {
      shortCodon = carryBackByCodons(shortCodon, notAcross, times(codon.shortExtend, ownCodon.shortStay));
      longCodon = carryBackByCodons(longCodon, notAcross, ownCodon.longStay);
      const codonOpeningHere = openingAcross(shortCodon, longCodon, ownCodon, codon);
      opensAcross = plus(opensAcross, afterThree(codonOpeningHere, codonOpening));
      codonOpening = codonOpeningHere;
      stepUp(at<GapSums>(sumsAt, 1), codonBelow, ownCodon, codon, plus(byMatch, opensAcross));
      if (isCounted) keepAcross(at<GapSums>(sumsAt, 1), shortCodon, longCodon, zero);
    }
    stepUp(sums, below, own, other, plus(byMatch, opensAcross));
    if (isCounted) keepAcross(sums, short, long, zero);
    const afterMatch = plus(notAcross, opensAcross);
    sums.diagonal = times(times(v128.load(cell), scale), afterMatch);

    // The forward sums have served, and the probabilities take their place.
    v128.store(cell + sumsFromOdds, times(v128.load(cell + sumsFromOdds), afterMatch));
  }
  return x == 0 ? matches : listMatches(x, rowOdds + sumsFromOdds, matches, least);
}

function listMatches(x: usize, probabilities: usize, matches: usize, least: f32): usize {
  const from = intAt(bandFrom, x) & ~3;
  for (let left = (intAt(bandTo, x) + 3) & ~3; left > from;) {
    left -= 4;
    let lanes = i32x4.bitmask(f32x4.ge(v128.load(probabilities + (left << 2)), f32x4.splat(least)));
    while (lanes != 0) {
      const lane = 31 - clz(lanes);
      lanes ^= 1 << lane;
      const y = left + lane;
      // Sums that have overflowed could fill the list.
      if (y - 1 >= columns - 1 || matches < scales + (rows << 2) + offsetof<Match>()) continue;
      matches -= offsetof<Match>();
      const match = changetype<Match>(matches);
      match.x = <i32>x - 1;
      match.y = <i32>y - 1;
      match.weight = load<f32>(probabilities + (y << 2));
    }
  }
  return matches;
}

/** Lays `count` sites' weights out by four sites, with zeros after the last. */
export function packGaps(target: usize, source: usize, count: usize, weights: usize): void {
  memory.fill(target + (count >> 2) * (weights << 4), 0, weights << 4);
  for (let site: usize = 0; site < count; site++) {
    let lane = target + (site >> 2) * (weights << 4) + ((site & 3) << 2);
    for (let n: usize = 0; n < weights; n++, lane += 16, source += 4) store<f32>(lane, load<f32>(source));
  }
}

/** Scales the weights of opening a gap between two of `letters`. */
export function scaleOpenings(gaps: usize, letters: usize, weights: usize, short: f32, long: f32): void {
  const factors = f32x4(short, long, 1, 1);
  for (let site = gaps + (weights << 2); site < gaps + letters * (weights << 2); site += 32) {
    v128.store(site, times(v128.load(site, 16), factors), 16);
  }
}
