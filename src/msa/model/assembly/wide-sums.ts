// The sums of sums.ts in 64 bits, one cell at a time, for tables in which the right path falls far behind another
// before it wins, as in long repeats. The two lanes of a gap's vector are the short and the long kind.
import { at, intAt } from '../../assembly/structs';
import { Match } from '../../profile/assembly/chain';
import {
  bandFrom,
  bandTo,
  columns,
  firstGaps,
  matchSums,
  odds,
  rows,
  rowStarts,
  scales,
  secondGaps,
  sets,
} from './sums';

/** Added to every match, so that no sum underflows and none of the backward pass overflows. */
const FLOOR: f64 = 1e-250;

/** The gap weights at one letter and at the site after it. */
@unmanaged
class Gaps {
  start: v128;
  extend: v128;
  open: v128;
  stay: v128;
}

/** Stands for `Gaps` where a second set follows, for the codon gaps that have a step end at the letter. */
@unmanaged
class GapsWithCodons extends Gaps {
  codonStart: v128;
  codonExtend: v128;
  codonOpen: v128;
  codonStay: v128;
}

function codonGaps(gaps: Gaps): Gaps {
  return changetype<Gaps>(changetype<usize>(gaps) + offsetof<Gaps>());
}

/** Known to the compiler, so that proteins pay nothing for codons. */
function hasCodons<Weights>(): bool {
  return offsetof<Weights>() > offsetof<Gaps>();
}

/** What one column hands to the next row, or by a codon gap to the third. */
@unmanaged
class Edge {
  down: v128;
  opener: f64;
  diagonal: f64;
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

/** One row of them, and with codons three more, which take turns. */
let edges: usize;
/** The inverse of the last forward row's sum, which scales the next. */
let nextScale: f64;

function clearEdges(): void {
  memory.fill(edges, 0, (sets == 2 ? 4 : 1) * columns * offsetof<Edge>());
}

function codonEdgesOf(x: usize): usize {
  return edges + (1 + (x % 3)) * columns * offsetof<Edge>();
}

/** The scales of the three rows that a codon gap passes on its way to row x. */
function codonScaleOf(x: usize): f64 {
  const scale = scales + (x << 3);
  return x < 3 ? 0 : load<f64>(scale) * load<f64>(scale - 8) * load<f64>(scale - 16);
}

/** The sum of a gap after one more step, from that before it and that of the paths which may open it. */
function stepped(gap: v128, opener: f64, opening: v128, going: v128): v128 {
  return f64x2.mul(f64x2.add(gap, times(opening, opener)), going);
}

/** Sums the paths into the cells of row x. Rows come in rising order. */
export function wideForward(x: usize, edgesAt: usize): void {
  edges = edgesAt;
  if (sets == 2) forwardRow<GapsWithCodons>(x);
  else forwardRow<Gaps>(x);
}

function forwardRow<Weights extends Gaps>(x: usize): void {
  if (x == 0) clearEdges();
  const scale = x == 0 ? 1 : nextScale;
  store<f64>(scales + (x << 3), scale);
  const own = at<Weights>(firstGaps, x);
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

  const ownCodon = codonGaps(own);
  const codonExtend = times(ownCodon.extend, codonScaleOf(x));
  const codonEdges = codonEdgesOf(x);
  // Those of the cells one, two and three places to the left.
  let codon1 = across;
  let codon2 = across;
  let codon3 = across;
  let opener2: f64 = 0;
  let opener3: f64 = 0;
  for (let y = from; y < to; y++) {
    const other = at<Weights>(otherGaps, y);
    const edge = at<Edge>(rowEdges, y);
    const match = <f64>load<f32>(rowOdds + (y << 2)) * scale * diagonal + FLOOR;
    const down = stepped(edge.down, edge.opener, f64x2.mul(start, other.open), f64x2.mul(extend, other.stay));
    across = stepped(across, opener, f64x2.mul(other.start, open), f64x2.mul(other.extend, stay));
    let allDown = down;
    let allAcross = across;
    const codonEdge = at<Edge>(codonEdges, y);
    if (hasCodons<Weights>()) {
      const codon = codonGaps(other);
      const codonDown = stepped(
        codonEdge.down,
        codonEdge.opener,
        f64x2.mul(ownCodon.start, codon.open),
        f64x2.mul(codonExtend, codon.stay),
      );
      const codonAcross = stepped(
        codon3,
        opener3,
        f64x2.mul(codon.start, ownCodon.open),
        f64x2.mul(codon.extend, ownCodon.stay),
      );
      codonEdge.down = codonDown;
      codon3 = codon2;
      codon2 = codon1;
      codon1 = codonAcross;
      opener3 = opener2;
      opener2 = opener;
      allDown = f64x2.add(down, codonDown);
      allAcross = f64x2.add(across, codonAcross);
    }

    const acrossSum = total(allAcross);
    opener = match + total(allDown);
    diagonal = edge.diagonal;
    edge.down = down;
    edge.opener = match + acrossSum;
    edge.diagonal = opener + acrossSum;
    if (hasCodons<Weights>()) codonEdge.opener = match + acrossSum;
    rowSum += opener + acrossSum;
    store<f64>(rowSums + (y << 3), match);
  }
  nextScale = 1 / rowSum;
}

/**
 * Sums the paths out of the cells of row x; rows come in falling order. It lists the matches of at least
 * probability `least` backwards from `matches`, and returns where the list now starts.
 */
export function wideBackward(x: usize, matches: usize, least: f64): usize {
  return sets == 2 ? backwardRow<GapsWithCodons>(x, matches, least) : backwardRow<Gaps>(x, matches, least);
}

function backwardRow<Weights extends Gaps>(x: usize, matches: usize, least: f64): usize {
  const to = intAt(bandTo, x);
  let diagonal: f64 = 0;
  if (x == rows - 1) {
    diagonal = 1 / at<Edge>(edges, columns - 1).diagonal;
    clearEdges();
  } else if (to < intAt(bandTo, x + 1)) diagonal = at<Edge>(edges, to).diagonal;
  const own = at<Weights>(firstGaps, x);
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

  const ownCodon = codonGaps(own);
  const codonExtend = times(ownCodon.extend, codonScaleOf(x));
  const codonEdges = codonEdgesOf(x);
  // Those of the cells one, two and three places to the right.
  let codon1 = across;
  let codon2 = across;
  let codon3 = across;
  let opensCodon1: f64 = 0;
  let opensCodon2: f64 = 0;
  for (let y = to, from = intAt(bandFrom, x); y-- > from;) {
    const other = at<Weights>(otherGaps, y);
    const edge = at<Edge>(rowEdges, y);
    const codonEdge = at<Edge>(codonEdges, y);
    const opensDown = hasCodons<Weights>() ? edge.opener + codonEdge.opener : edge.opener;
    const notDown = diagonal + opensAcross;
    const notAcross = diagonal + opensDown;
    const afterMatch = notAcross + opensAcross + FLOOR;
    const afterDown = plus(edge.down, notDown);
    const afterAcross = plus(across, notAcross);

    const down = f64x2.mul(afterDown, f64x2.mul(extend, other.stay));
    across = f64x2.mul(afterAcross, f64x2.mul(other.extend, stay));
    const openingDown = f64x2.mul(down, f64x2.mul(start, other.open));
    const openingAcross = f64x2.mul(across, f64x2.mul(other.start, open));
    opensAcross = total(openingAcross);
    diagonal = edge.diagonal;
    edge.down = down;
    edge.opener = total(openingDown);
    edge.diagonal = <f64>load<f32>(rowOdds + (y << 2)) * scale * afterMatch;

    if (hasCodons<Weights>()) {
      const codon = codonGaps(other);
      const afterCodonDown = plus(codonEdge.down, notDown);
      const afterCodonAcross = plus(codon3, notAcross);
      const codonDown = f64x2.mul(afterCodonDown, f64x2.mul(codonExtend, codon.stay));
      codon3 = codon2;
      codon2 = codon1;
      codon1 = f64x2.mul(afterCodonAcross, f64x2.mul(codon.extend, ownCodon.stay));
      const openingCodonDown = f64x2.mul(codonDown, f64x2.mul(ownCodon.start, codon.open));
      const openingCodonAcross = f64x2.mul(codon1, f64x2.mul(codon.start, ownCodon.open));
      opensAcross += opensCodon2;
      opensCodon2 = opensCodon1;
      opensCodon1 = total(openingCodonAcross);
      codonEdge.down = codonDown;
      codonEdge.opener = total(openingCodonDown);
    }

    const probability = load<f64>(rowSums + (y << 3)) * afterMatch;
    if (probability >= least && x > 0 && y > 0) {
      matches -= offsetof<Match>();
      const match = changetype<Match>(matches);
      match.x = <i32>x - 1;
      match.y = <i32>y - 1;
      match.weight = <f32>probability;
    }
  }
  return matches;
}
