// The triples' tables under their shares. An alignment earns `unit` times its points in all triples together, so the
// triples' optima add up to a bound. Its loss in a triple is what it earns there below that triple's optimum, and its
// losses must fit in the gap between the bound and the points in question.
import { pairsOf, range, type Shifts, sum, tooLarge } from './certificate.js';
import { type Check, eachPair, type Family } from './family.js';
import { measureLosses } from './losses.js';
import { Band, PairRegion } from './region.js';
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
/** A cell of a pair's band takes some bytes once, and some in each triple. A triple's takes more if it is kept. */
const BYTES = { pairCell: 45, pairCellPerTriple: 20, passingCell: 4, keptCell: 4 * SLOTS };

interface Table extends Triple {
  /** The numbers of its sequences. */
  indices: number[];
  pairs: Pair[];
  /** For each pair, the least loss in this triple of an alignment through each cell. */
  losses: Int32Array[];
}

const PAIRS_OF_TRIPLE = [...pairsOf(3)];

/** Of the sequences outside a pair, the triple's third one is the n-th. */
const sharesOf = ({ pairs, indices: [i, j, h] }: Table): Int32Array[] =>
  [h - 2, j - 1, i].map((n, side) => pairs[side].share(n));

const cellsOf = (tables: readonly Table[]): number => sum(tables.map(({ region }) => region.size));

function planTable(
  family: Family,
  region: PairRegion,
  indices: number[],
  pairs: Pair[],
  scale: number,
): Table {
  const [xy, xz, yz] = pairs.map(({ band }) => band);
  const [from, to] = [new Int32Array(xy.size), new Int32Array(xy.size)];
  const spanAt = region.thirdSpans(indices[0], indices[1], indices[2]);
  xy.forEach((x, y, row) => {
    const span = spanAt(x, y);
    from[row] = Math.max(span[0], xz.from[x], yz.from[y]);
    to[row] = Math.min(span[1], xz.to[x], yz.to[y]);
  });
  const members = indices.map((n) => family.members[n]);
  return { indices, members, scale, pairs, bands: [xy, xz, yz], region: new Band(from, to), losses: [] };
}

/** Also returns the bytes that are left for the tables' own cells. */
function* planTables(
  family: Family,
  region: PairRegion,
  { scale, shifts }: Shifts,
  roomBytes: number,
): Check<[Table[], number]> {
  const count = family.members.length;
  const pairs: Pair[][] = range(count).map(() => []);
  let next = 0;
  yield* eachPair(family, (i, j) => {
    const band = region.pairBand(i, j);
    roomBytes -= band.size * (BYTES.pairCell + BYTES.pairCellPerTriple * (count - 2));
    if (roomBytes < 0) throw tooLarge('its tables');
    pairs[i][j] = new Pair(family, [i, j], band, scale, shifts[next++]);
  });
  const tables: Table[] = [];
  yield* eachPair(family, (i, j) => {
    for (let h = j + 1; h < count; h++)
      tables.push(planTable(family, region, [i, j, h], [pairs[i][j], pairs[i][h], pairs[j][h]], scale));
  });
  return [tables, roomBytes];
}

/** Drops the cells where an alignment's losses cannot fit in the gap. */
function narrow(tables: readonly Table[], gap: number): void {
  const totals = new Map<Pair, Float64Array>();
  for (const { pairs, losses } of tables) {
    pairs.forEach((pair, side) => {
      const total = totals.get(pair) ?? new Float64Array(pair.band.size);
      for (let cell = 0; cell < total.length; cell++) total[cell] += losses[side][cell];
      totals.set(pair, total);
    });
  }
  for (const [{ dead }, total] of totals)
    for (let cell = 0; cell < total.length; cell++) if (total[cell] > gap) dead[cell] = 1;
  for (const table of tables) {
    const [xy, xz, yz] = table.bands;
    const [inXY, inXZ, inYZ] = table.losses;
    const [allXY, allXZ, allYZ] = table.pairs.map((pair) => totals.get(pair)!);
    const { from, to } = table.region;
    const isOut = (row: number, xzCell: number, yzCell: number): boolean => {
      // The other triples of its three pairs are all distinct, and its own loss counts once.
      const others = allXY[row] - inXY[row] + allXZ[xzCell] - inXZ[xzCell] + allYZ[yzCell] - inYZ[yzCell];
      return others + Math.max(inXY[row], inXZ[xzCell], inYZ[yzCell]) > gap;
    };
    xy.forEach((x, y, row) => {
      if (allXY[row] > gap) to[row] = from[row];
      while (from[row] < to[row] && isOut(row, xz.cell(x, from[row]), yz.cell(y, from[row]))) from[row]++;
      while (from[row] < to[row] && isOut(row, xz.cell(x, to[row] - 1), yz.cell(y, to[row] - 1))) to[row]--;
    });
    table.region = new Band(from, to);
  }
}

/** Keeps the table whole, to tell a search what each move leads to. */
function factorOf(table: Table): Factor {
  const { members, bands, region, scale, indices } = table;
  const shares = sharesOf(table);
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

/** Narrows the tables round by round. Returns false if their optima add up to less than the target. */
function* narrowAll(
  tables: readonly Table[],
  { target, cap, fewCells, roomBytes }: Record<'target' | 'cap' | 'fewCells' | 'roomBytes', number>,
): Check<boolean> {
  const mostCells = tables.reduce((most, { region }) => Math.max(most, region.size), 0);
  if (mostCells * BYTES.passingCell > roomBytes) throw tooLarge('its tables');
  const rest = new Int32Array(mostCells);
  for (let round = 1, before = Infinity; ; round++) {
    const cells = cellsOf(tables);
    const isTight = 2 * cells * BYTES.keptCell > roomBytes;
    if (cells <= fewCells && !isTight) return true;
    if (cells >= (isTight ? WORTH_NARROWING_IF_TIGHT : WORTH_NARROWING) * before) return true;
    let gap = -target;
    for (const [n, table] of tables.entries()) {
      yield { stage: `three-way tables, round ${round}`, share: n / tables.length };
      const leaving = sharesOf(table);
      const entering = leaving.map((share, side) => table.pairs[side].entering(share));
      const { optimum, losses } = measureLosses(table, [leaving, entering], cap, rest);
      table.losses = losses;
      gap += optimum;
    }
    if (gap < 0) return false;
    narrow(tables, gap);
    // A round whose cap was too low says nothing of what the next one will do.
    [before, cap] = [round === 1 ? Infinity : cells, gap];
  }
}

/** Tables for a search of the alignments that earn `least` points or more, unless there are none. */
export function* fillTables(
  family: Family,
  shifts: Shifts,
  least: number,
  { fewCells = FEW_CELLS, maxBytes = MAX_BYTES } = {},
): Check<Lattice | undefined> {
  const pairRegion = new PairRegion(family);
  if (!(yield* pairRegion.measure(least))) return undefined;
  const [tables, roomBytes] = yield* planTables(family, pairRegion, shifts, Math.min(maxBytes, MAX_BYTES));
  const unit = shifts.scale * (family.members.length - 2);
  const [target, cells] = [least * unit, cellsOf(tables)];
  const cap = Math.ceil(FIRST_CAP * pairRegion.allowance * shifts.scale);
  if (!(yield* narrowAll(tables, { target, cap, fewCells, roomBytes }))) return undefined;
  if (cellsOf(tables) * BYTES.keptCell > roomBytes) throw tooLarge('its tables');
  const factors: Factor[] = [];
  for (const table of tables) {
    yield { stage: 'three-way tables', share: factors.length / tables.length };
    factors.push(factorOf(table));
  }
  return { lengths: family.members.map(({ length }) => length), factors, target, unit, cells };
}
