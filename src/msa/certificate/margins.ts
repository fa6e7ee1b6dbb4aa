// A column's margin is what the best alignment without it loses. The checker's search lists every alignment within
// some reach of the optimum, and a pass each way over them gives the best one through each of their columns.
import { pricingsOf } from '../../verify/branches.js';
import { type Claim, type Cut, Refusal, tooLarge } from '../../verify/certificate.js';
import { type Check, columnPoints, type Family, type Place, pointsOf } from '../../verify/family.js';
import { mostPointsWithout, readOverlap } from '../../verify/pieces.js';
import { type Lattice, type Node, placeOf, search } from '../../verify/search.js';
import { fillTables } from '../../verify/tables.js';
import type { Layout } from '../layout.js';
import { fillPricedPairs } from './priced-pairs.js';

/** What is known of the loss of the best alignment without each column. A last entry is for any other alignment. */
export interface Losses {
  atLeast: Float64Array;
  atMost: Float64Array;
}

/** The reach is widened until about a second of this work is spent. It counts cells, and each factor of an edge as ten. */
export const WIDENING_WORK = 4e6;
const WORK_PER_FACTOR = 10;
/** Tables of four times the reach have up to about this many times the cells. */
const REFILL_GROWTH = 16;
/** A search gives up here. */
const [MAX_EDGES, MAX_SEARCH_WORK] = [2e6, 2e8];
const BYTES_PER_EDGE = 100;

export const unknownLosses = ({ width }: Layout): Losses => ({
  atLeast: new Float64Array(width + 1),
  atMost: new Float64Array(width + 1).fill(Infinity),
});

function rowsOf({ width, columns }: Layout): Uint8Array[] {
  return columns.map((row) =>
    row.reduce((filled, column) => filled.fill(1, column, column + 1), new Uint8Array(width)),
  );
}

function sliceLayout({ columns }: Layout, from: number, to: number): Layout {
  const isInside = (column: number): boolean => column >= from && column < to;
  return {
    width: to - from,
    columns: columns.map((row) => row.filter(isInside).map((column) => column - from)),
  };
}

/** The edges that a search has met. Those that leave a node come after all that enter it. */
class Graph {
  readonly edges: { from: number; to: number }[] = [];
  private readonly numbers = new Map<Node, number>();

  add(from: Node, to: Node): void {
    this.edges.push({ from: this.numberOf(from), to: this.numberOf(to) });
  }

  /** Calls `use` on each edge that leads to the end, with the points of the best alignment through it. */
  forEachColumn(family: Family, use: (before: Place, after: Place, points: number) => void): void {
    const nodes = [...this.numbers.keys()];
    const placeAt = (number: number): Place => placeOf(nodes[number]);
    const isEnd = (node: Node): boolean =>
      placeOf(node).every((code, i) => code >> 1 === family.members[i].length);
    const rest = Float64Array.from(nodes, (node) => (isEnd(node) ? 0 : -Infinity));
    const live: { from: number; to: number; points: number }[] = [];
    for (const { from, to } of this.edges.toReversed()) {
      if (rest[to] === -Infinity) continue;
      const points = columnPoints(family, placeAt(from), placeAt(to));
      rest[from] = Math.max(rest[from], points + rest[to]);
      live.push({ from, to, points });
    }
    const soFar = new Float64Array(nodes.length).fill(-Infinity).fill(0, 0, 1);
    for (const { from, to, points } of live.reverse()) {
      soFar[to] = Math.max(soFar[to], soFar[from] + points);
      use(placeAt(from), placeAt(to), soFar[from] + points + rest[to]);
    }
  }

  private numberOf(node: Node): number {
    if (!this.numbers.has(node)) this.numbers.set(node, this.numbers.size);
    return this.numbers.get(node)!;
  }
}

/** Enters the alignments that a search finds in `atMost`, and returns the work that it took. */
function* findRivals(
  family: Family,
  layout: Layout,
  lattice: Lattice,
  limits: Limits,
  atMost: Float64Array,
): Check<number> {
  const graph = new Graph();
  const workPerEdge = WORK_PER_FACTOR * lattice.factors.length;
  const maxEdges = Math.min(MAX_EDGES, MAX_SEARCH_WORK / workPerEdge, limits.bytes / BYTES_PER_EDGE);
  yield* search(lattice, {
    onEdge(from, to) {
      graph.add(from, to);
      if (graph.edges.length > maxEdges) throw tooLarge('its search');
    },
  });
  const rows = rowsOf(layout);
  const best = yield* pointsOf(family, rows);
  const lower = (entry: number, points: number): number =>
    (atMost[entry] = Math.min(atMost[entry], best - points));
  graph.forEachColumn(family, (before, after, points) => {
    // The layout's columns that its letters come from.
    const sources = after.flatMap((code, i) => (code % 2 === 1 ? layout.columns[i][before[i] >> 1] : []));
    const [column] = sources;
    const isSame =
      sources.every((each) => each === column) && rows.every((row, i) => row[column] === after[i] % 2);
    if (!isSame) for (const source of sources) lower(source, points);
    const isEarlier = (i: number, x: number): boolean => layout.columns[i][x] < column;
    const isInPlace = before.every(
      (code, i) => !isEarlier(i, code >> 1) && (code < 2 || isEarlier(i, (code >> 1) - 1)),
    );
    if (!isSame || !isInPlace) lower(layout.width, points);
  });
  return graph.edges.length * workPerEdge;
}

/** Tables for all alignments that earn `least` points or more. Each lies in one of the lattices. */
function* eachLattice(
  family: Family,
  claim: Claim,
  least: number,
  maxBytes: number,
  use: (lattice: Lattice) => Check,
): Check {
  if ('snapshots' in claim) yield* use((yield* fillTables(family, claim, least, { maxBytes }))!);
  if ('tree' in claim)
    for (const pricing of pricingsOf(claim.tree))
      yield* use(yield* fillPricedPairs(family, pricing, least, maxBytes));
}

/** Ties come first, since they settle uniqueness. The work grows steeply with the reach, so a dear search is widened less. */
const widened = (reach: number, isDear: boolean): number =>
  reach === 0 ? 1 : Math.ceil(reach * (isDear ? 1.25 : 2)) + 2;

/** Tables are dear, so each set serves searches of growing reach. The first is for the dearest edge of a pair. */
function* measureWhole(family: Family, claim: Claim, layout: Layout, limits: Limits, losses: Losses): Check {
  const best = yield* pointsOf(family, rowsOf(layout));
  let [spent, reached] = [0, 0];
  const isDone = (reach: number): boolean =>
    reach >= limits.reach || losses.atMost.every((loss) => loss <= reach);
  for (let widest = limits.firstReach; ; widest *= 4) {
    // An alignment within a reach loses less than that.
    let common = widest;
    yield* eachLattice(family, claim, best - widest + 1, limits.bytes, function* (lattice) {
      spent += REFILL_GROWTH * lattice.cells;
      let done = reached;
      try {
        for (let work = 0; done < common && work < WIDENING_WORK && !isDone(done);) {
          const reach = Math.min(widened(done, work > WIDENING_WORK / 8), common);
          const target = lattice.target + (widest - reach) * lattice.unit;
          spent += work = yield* findRivals(family, layout, { ...lattice, target }, limits, losses.atMost);
          done = reach;
        }
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
      }
      common = done;
    });
    losses.atLeast.set(losses.atMost.map((loss) => Math.min(loss, common)));
    reached = common;
    if (reached < widest || spent > limits.work || isDone(reached)) return;
  }
}

/**
 * An alignment with an anchor loses what it loses in the two pieces together, and lacks a column only if one of them
 * does. Any other loses at least what the test of the overlap has to spare.
 */
function* measurePieces(family: Family, cut: Cut, layout: Layout, limits: Limits, losses: Losses): Check {
  const { anchors, pieces } = yield* readOverlap(family, cut);
  const held = anchors.filter(
    ({ letters }) => new Set(letters.map((x, i) => layout.columns[i][x])).size === 1,
  );
  const [first, last] = [anchors[0], anchors.at(-1)];
  if (!held.includes(first) || !held.includes(last)) return;
  const best = yield* pointsOf(family, rowsOf(layout));
  const spare = Math.max(0, best - (yield* mostPointsWithout(family, held)));
  const [start, end] = [first, last].map(({ letters }) => layout.columns[0][letters[0]]);
  const spans = [
    [0, end + 1],
    [start, layout.width],
  ];
  const atLeast = new Float64Array(layout.width + 1).fill(spare);
  for (const [side, [from, to]] of spans.entries()) {
    const part = sliceLayout(layout, from, to);
    const found = unknownLosses(part);
    const share = { ...limits, reach: Math.min(limits.reach, spare), work: limits.work / 2 };
    yield* measureLosses(pieces[side], cut.pieces[side], part, share, found);
    found.atLeast.forEach((_, entry) => {
      const whole = entry === part.width ? layout.width : from + entry;
      atLeast[whole] = Math.min(atLeast[whole], found.atLeast[entry]);
      losses.atMost[whole] = Math.min(losses.atMost[whole], found.atMost[entry]);
    });
  }
  losses.atLeast.set(atLeast);
}

interface Limits {
  /** In points: how far the first tables reach, and beyond which nothing need be known. */
  firstReach: number;
  reach: number;
  /** What may be spent before wider tables are given up. The pieces of a family share it. */
  work: number;
  /** For the tables, and as much again for a search's edges. */
  bytes: number;
}

/** Fills in `losses`, which are true at every moment. The layout must be optimal. */
export function* measureLosses(
  family: Family,
  claim: Claim,
  layout: Layout,
  limits: Limits,
  losses: Losses,
): Check {
  try {
    if ('overlap' in claim) yield* measurePieces(family, claim, layout, limits, losses);
    else yield* measureWhole(family, claim, layout, limits, losses);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
  }
}
