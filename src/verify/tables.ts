// The triples' tables under their shares. An alignment earns `unit` times its points in all triples together, so the
// triples' optima add up to a bound. Its loss in a triple is what it earns there below that triple's optimum, and its
// losses must fit in the gap between the bound and the points in question.
import { pairsOf, range, type Shifts, sum, tooLarge } from './certificate.js';
import { type Check, eachPair, type Family } from './family.js';
import { measureLosses } from './losses.js';
import { Band, measureSlacks, pairBand, type Slacks } from './region.js';
import type { Factor, Lattice } from './search.js';
import { Pair } from './shares.js';
import { fillBackward, NEVER, SLOTS, type Triple } from './triple.js';

/** Tables of so many cells are kept whole at once. Narrowing them would take longer than it saves. */
const FEW_CELLS = 2 ** 23;
/** Before the gap is known, losses are measured up to this part of the pairs' allowance. Hard families' gaps are less. */
const FIRST_CAP = 0.2;
/** Narrowing goes on while it leaves less than this of the cells. */
const [WORTH_NARROWING, WORTH_NARROWING_IF_TIGHT] = [0.6, 0.95];
/** For all tables. A search and the certificate itself have the rest of 4 GiB. */
const MAX_BYTES = 3 * 2 ** 30;
/** The losses of a table are exact if all its values fit in this. */
const MAX_EXACT_BYTES = 2 ** 30;
/** A cell of a pair's band takes some bytes once, and some in each triple. A triple's takes more if it is kept. */
const BYTES = { pairCell: 100, pairCellPerTriple: 20, passingCell: 4, keptCell: 4 * SLOTS };

interface Table extends Triple {
  /** The numbers of its sequences. */
  indices: number[];
  pairs: Pair[];
}

const PAIRS_OF_TRIPLE = [...pairsOf(3)];

/** Of the sequences outside a pair, the triple's third one is the n-th. */
const sharesOf = ({ pairs, indices: [i, j, h] }: Table, snapshot: number): Int32Array[] =>
  [h - 2, j - 1, i].map((n, side) => pairs[side].share(snapshot, n));

const cellsOf = (tables: readonly Table[]): number => sum(tables.map(({ region }) => region.size));

/** A triple starts with the cells that lie in the bands of its three pairs. */
function planTable(family: Family, indices: number[], pairs: Pair[], scale: number): Table {
  const [xy, xz, yz] = pairs.map(({ band }) => band);
  const [from, to] = [new Int32Array(xy.size), new Int32Array(xy.size)];
  xy.forEach((x, y, row) => {
    from[row] = Math.max(xz.from[x], yz.from[y]);
    to[row] = Math.min(xz.to[x], yz.to[y]);
  });
  const members = indices.map((n) => family.members[n]);
  return { indices, members, scale, pairs, bands: [xy, xz, yz], region: new Band(from, to) };
}

/** Also returns the bytes that are left for the tables' own cells. */
function* planTables(
  family: Family,
  slacks: Slacks,
  { scale, snapshots }: Shifts,
  roomBytes: number,
): Check<[Table[], number]> {
  const count = family.members.length;
  const pairs: Pair[][] = range(count).map(() => []);
  let next = 0;
  yield* eachPair(family, (i, j) => {
    const band = pairBand(family, slacks, i, j);
    roomBytes -= band.size * (BYTES.pairCell + BYTES.pairCellPerTriple * (count - 2));
    if (roomBytes < 0) throw tooLarge('its tables');
    const own = snapshots.map((blocks) => blocks.slice(next, next + count - 3));
    pairs[i][j] = new Pair(family, [i, j], band, scale, own);
    next += count - 3;
  });
  const tables: Table[] = [];
  yield* eachPair(family, (i, j) => {
    for (let h = j + 1; h < count; h++)
      tables.push(planTable(family, [i, j, h], [pairs[i][j], pairs[i][h], pairs[j][h]], scale));
  });
  return [tables, roomBytes];
}

/** By the cell of a pair: the least that an alignment through it loses in all the pair's triples, and in all but one. */
function cellLosses(total: Float64Array, own: Int32Array, gap: number): Float64Array[] {
  const [all, others] = [0, 1].map(() => new Float64Array(total.length / 3).fill(gap + 1));
  for (let cell = 0, edge = 0; cell < all.length; cell++) {
    for (; edge < 3 * cell + 3; edge++) {
      if (total[edge] > gap) continue;
      all[cell] = Math.min(all[cell], total[edge]);
      others[cell] = Math.min(others[cell], total[edge] - own[edge]);
    }
  }
  return [all, others];
}

/** Drops the edges and cells where an alignment's losses cannot fit in the gap. `losses` go by table and by its pair. */
function narrow(tables: readonly Table[], losses: readonly Int32Array[][], gap: number): void {
  const totals = new Map<Pair, Float64Array>();
  tables.forEach(({ pairs }, n) =>
    losses[n].forEach((own, side) => {
      const total = totals.get(pairs[side]) ?? new Float64Array(own.length);
      for (let edge = 0; edge < total.length; edge++) total[edge] += own[edge];
      totals.set(pairs[side], total);
    }),
  );
  for (const [pair, total] of totals)
    for (let edge = 0; edge < total.length; edge++) if (total[edge] > gap) pair.ruleOut(edge);
  tables.forEach((table, n) => {
    const [xy, xz, yz] = table.bands;
    const [[allXY, othersXY], [allXZ, othersXZ], [allYZ, othersYZ]] = table.pairs.map((pair, side) =>
      cellLosses(totals.get(pair)!, losses[n][side], gap),
    );
    const { from, to } = table.region;
    // The other triples of its three pairs are all distinct, and its own loss counts once.
    const isOut = (row: number, xzCell: number, yzCell: number): boolean =>
      allXY[row] + othersXZ[xzCell] + othersYZ[yzCell] > gap ||
      othersXY[row] + allXZ[xzCell] + othersYZ[yzCell] > gap ||
      othersXY[row] + othersXZ[xzCell] + allYZ[yzCell] > gap;
    xy.forEach((x, y, row) => {
      if (allXY[row] > gap) to[row] = from[row];
      while (from[row] < to[row] && isOut(row, xz.cell(x, from[row]), yz.cell(y, from[row]))) from[row]++;
      while (from[row] < to[row] && isOut(row, xz.cell(x, to[row] - 1), yz.cell(y, to[row] - 1))) to[row]--;
    });
    table.region = new Band(from, to);
  });
}

/** Keeps the table whole, to tell a search what each move leads to. */
function factorOf(table: Table, snapshot: number): Factor {
  const { members, bands, region, scale, indices } = table;
  const shares = sharesOf(table, snapshot);
  const values = new Int32Array(SLOTS * (1 + region.size));
  fillBackward(table, { edges: shares, values, places: new Float64Array(members[0].length + 1).fill(SLOTS) });
  const valueAt = (x: number, y: number, z: number, move: number): number =>
    values[SLOTS * (1 + region.cell(bands[0].cell(x, y), z)) + (move % SLOTS)];
  return {
    indices,
    rate(at, last, points) {
      const cells = PAIRS_OF_TRIPLE.map(([p, q], side) => bands[side].cell(at[p], at[q]));
      points[0] = valueAt(at[0], at[1], at[2], 0);
      for (let move = 1; move < 8; move++) {
        points[move] = valueAt(at[0] + (move & 1), at[1] + ((move >> 1) & 1), at[2] + (move >> 2), move);
        for (let side = 0; side < 3; side++) {
          const [p, q] = PAIRS_OF_TRIPLE[side];
          const edge = ((move >> p) & 1) + 2 * ((move >> q) & 1);
          if (edge === 0) continue;
          points[move] += cells[side] < 0 ? NEVER : shares[side][3 * cells[side] + edge - 1];
          const gapped = edge === 1 ? q : p;
          const continues = edge < 3 && edge === ((last >> p) & 1) + 2 * ((last >> q) & 1);
          if (continues) points[move] += scale * members[gapped].opens[at[gapped]];
        }
      }
    },
  };
}

/**
 * Narrows the tables under each snapshot in turn, and then under the one that left the least gap while that pays.
 * Returns that one, unless the triples' optima add up to less than the target.
 */
function* narrowAll(
  tables: readonly Table[],
  snapshots: number,
  { target, cap, fewCells, roomBytes }: Record<'target' | 'cap' | 'fewCells' | 'roomBytes', number>,
): Check<number | undefined> {
  const mostCells = tables.reduce((most, { region }) => Math.max(most, region.size), 0);
  if (mostCells * BYTES.passingCell > roomBytes) throw tooLarge('its tables');
  const exactCells = Math.min(mostCells, Math.floor(Math.min(roomBytes, MAX_EXACT_BYTES) / BYTES.keptCell));
  const room = new Int32Array(Math.max(mostCells, SLOTS * exactCells));
  for (let round = 0, before = Infinity, best = 0, leastGap = Infinity; ; round++) {
    const cells = cellsOf(tables);
    const isTight = 2 * cells * BYTES.keptCell > roomBytes;
    const isFew = cells <= fewCells && !isTight;
    const hasStalled = cells >= (isTight ? WORTH_NARROWING_IF_TIGHT : WORTH_NARROWING) * before;
    if ((isFew || hasStalled) && (snapshots === 1 || round > snapshots)) return best;
    // The first round drops most cells, and rough losses do for that. The second has the same snapshot.
    const snapshot = round <= snapshots ? Math.max(round - 1, 0) : best;
    const rest = round === 0 ? room.subarray(0, mostCells) : room;
    const losses: Int32Array[][] = [];
    let gap = -target;
    for (const table of tables) {
      yield { stage: `three-way tables, round ${round + 1}`, share: losses.length / tables.length };
      const leaving = sharesOf(table, snapshot);
      const entering = leaving.map((share, side) => table.pairs[side].entering(share));
      const measured = measureLosses(table, [leaving, entering], cap, rest);
      losses.push(measured.losses);
      gap += measured.optimum;
    }
    if (gap < 0) return undefined;
    narrow(tables, losses, gap);
    if (gap < leastGap) [best, leastGap] = [snapshot, gap];
    // A rough round, or one under other shifts, says nothing of what the next one will do.
    [before, cap] = [round === 0 || snapshot !== best ? Infinity : cells, gap];
  }
}

/** Tables for a search of the alignments that earn `least` points or more, unless there are none. */
export function* fillTables(
  family: Family,
  shifts: Shifts,
  least: number,
  { fewCells = FEW_CELLS, maxBytes = MAX_BYTES } = {},
): Check<Lattice | undefined> {
  const slacks = yield* measureSlacks(family, least);
  if (slacks.allowance < 0) return undefined;
  const [tables, roomBytes] = yield* planTables(family, slacks, shifts, Math.min(maxBytes, MAX_BYTES));
  const unit = shifts.scale * (family.members.length - 2);
  const [target, cells] = [least * unit, cellsOf(tables)];
  const cap = Math.ceil(FIRST_CAP * slacks.allowance * shifts.scale);
  const snapshot = yield* narrowAll(tables, shifts.snapshots.length, { target, cap, fewCells, roomBytes });
  if (snapshot === undefined) return undefined;
  if (cellsOf(tables) * BYTES.keptCell > roomBytes) throw tooLarge('its tables');
  const factors: Factor[] = [];
  for (const table of tables) {
    yield { stage: 'three-way tables', share: factors.length / tables.length };
    factors.push(factorOf(table, snapshot));
  }
  return { lengths: family.members.map(({ length }) => length), factors, target, unit, cells };
}
