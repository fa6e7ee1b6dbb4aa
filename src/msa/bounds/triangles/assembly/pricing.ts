// Aligns each pair alone, under the cuts' prices. That gives the bound, and the labels that the program lacks.
import { create, createList, List, thread } from '../../assembly/memory';
import { UNITS_PER_POINT } from './cut';
import { family } from './family';
import { SparsePair } from './pair';
import { LAST_LABEL, Row, PriceStep } from './row';

const UNREACHED: i64 = 1 << 61;
/** A pair's second alignment lies this near its labels, and pays so much for each that the first has added. */
const SECOND_MARGIN: i32 = 4;
const NEW_LABEL_PRICE: i64 = 3 * UNITS_PER_POINT;
// How a cell was reached. The third way is by a match.
const FROM_LEFT: u8 = 0;
const UNMATCHED: u8 = 1;

/** One thread's table. */
@unmanaged
class Table {
  /** Row x covers the positions `from[x]` to `to[x]`. */
  from: List<i32>;
  to: List<i32>;
  /** The least cost of the rows so far, if they end at or before a position. */
  best: List<i64>;
  /** How much more each label of the row costs than the one before. */
  steps: List<i64>;
  moves: List<u8>;
}

export function createPricingTables(threads: i32, cells: f64): List<Table> {
  const tables = createList<Table>(threads);
  for (let index = 0; index < threads; index++) {
    const table = (tables[index] = create<Table>());
    table.from = createList<i32>(family.longest);
    table.to = createList<i32>(family.longest);
    table.best = createList<i64>(family.longest + 1);
    table.steps = createList<i64>(2 * family.longest + 2);
    table.moves = createList<u8>(<u64>cells);
  }
  return tables;
}

/** Covers `margin` positions to either side of the rows' labels. */
function chooseBand(pair: SparsePair, table: Table, margin: i32): void {
  const rows = pair.down.length;
  for (let x = 0, to = 0; x < rows; x++) {
    let label = pair.row(x).labels;
    table.from[x] = max((label.value >> 1) - margin, 0);
    while (label.next != LAST_LABEL) label = label.next;
    table.to[x] = to = max(to, min(((label.value + 1) >> 1) + margin, pair.across.length));
  }
  for (let x = rows - 2; x >= 0; x--) table.from[x] = min(table.from[x], table.from[x + 1]);
}

/** Adds to the cost of every label from `value` on. */
function addStep(steps: List<i64>, from: i32, to: i32, value: i32, amount: i64): void {
  if (value <= 2 * to) steps[max(value, 2 * from)] += amount;
}

/** The steps of `labelCost` and the cuts' prices, but for the constant step between unmatched and matched. */
function fillSteps(pair: SparsePair, x: i32, steps: List<i64>, from: i32, to: i32): void {
  const row = pair.row(x);
  const slope = UNITS_PER_POINT * (pair.down.gapCost(x) - pair.down.gapCost(x + 1));
  for (let y = from; y <= to; y++) v128.store(steps.address(2 * y), i64x2(slope, 0));
  steps[2 * from] = slope * from + UNITS_PER_POINT * family.extend;
  const atEnd = UNITS_PER_POINT * (family.endExtend - family.extend);
  addStep(steps, from, to, 0, atEnd);
  addStep(steps, from, to, 1, -atEnd);
  addStep(steps, from, to, 2 * pair.across.length, atEnd);
  for (let link = row.linksFrom; link < row.linksTo; link++) {
    const value = 2 * (family.partners[link] - pair.across.firstLetter) + 1;
    const points = UNITS_PER_POINT * <i64>family.weights[link];
    addStep(steps, from, to, value, -points);
    addStep(steps, from, to, value + 1, points);
  }
  for (let address = row.priceSteps; address != 0; address = changetype<PriceStep>(address).next) {
    addStep(steps, from, to, changetype<PriceStep>(address).threshold, changetype<PriceStep>(address).amount);
  }
}

function tollNewLabels(row: Row, steps: List<i64>, from: i32, to: i32): void {
  for (let label = row.labels; label != LAST_LABEL; label = label.next) {
    if (!label.isNew) continue;
    addStep(steps, from, to, label.value, NEW_LABEL_PRICE);
    addStep(steps, from, to, label.value + 1, -NEW_LABEL_PRICE);
  }
}

function fillRow(best: List<i64>, steps: List<i64>, moves: List<u8>, count: i32, matchSaving: i64): void {
  let cost: i64 = 0;
  let left = UNREACHED;
  let matched = UNREACHED;
  let y = 0;
  do {
    const above = best[y];
    cost += steps[2 * y];
    const unmatched = above + cost;
    const downward = min(matched, unmatched);
    moves[y] = u8(downward <= left) << u8(matched <= unmatched);
    best[y] = left = min(left, downward);
    cost += steps[2 * y + 1];
    matched = above + cost - matchSaving;
  } while (++y < count);
}

/** Adds the labels of the pair's cheapest alignment within `margin` of those it has, and returns its cost. */
function addCheapest(pair: SparsePair, table: Table, margin: i32, shunsNewLabels: bool): i64 {
  const best = table.best;
  const rows = pair.down.length;
  chooseBand(pair, table, margin);
  let moves = table.moves;
  let end = 0;
  best[0] = 0;
  for (let x = 0; x < rows; x++) {
    const from = table.from[x];
    const to = table.to[x];
    best.fill(best[end], end + 1, to + 1);
    end = to;
    fillSteps(pair, x, table.steps, from, to);
    if (shunsNewLabels) tollNewLabels(pair.row(x), table.steps, from, to);
    const matchSaving = UNITS_PER_POINT * (family.extend + pair.down.gapCost(x + 1));
    fillRow(best.from(from), table.steps.from(2 * from), moves, to + 1 - from, matchSaving);
    moves = moves.from(to + 1 - from);
  }
  const cost = best[end] + UNITS_PER_POINT * pair.down.gapCost(rows) * pair.across.length;

  for (let x = rows - 1, y = end; x >= 0; x--) {
    const from = table.from[x];
    moves = moves.from(from - table.to[x] - 1);
    y = min(y, table.to[x]);
    while (moves[y - from] == FROM_LEFT) y--;
    pair.addLabel(x, moves[y - from] == UNMATCHED ? 2 * y : 2 * --y + 1);
  }
  return cost;
}

/** Finds the pair's optimum, and takes the cuts' prices off. Missing labels are what holds the bound up, so it looks twice. */
export function pricePair(pair: SparsePair, tables: List<Table>, margin: i32, looksTwice: bool): void {
  const known = pair.labelCount;
  pair.optimum = addCheapest(pair, tables[thread], margin, false);
  if (looksTwice && pair.labelCount > known && pair.spareCount >= pair.down.length) {
    addCheapest(pair, tables[thread], min(margin, SECOND_MARGIN), true);
  }
  for (let x = 0; x < pair.down.length; x++) pair.row(x).priceSteps = 0;
}

/**
 * The pairs' optima and the cuts' constants, as points. A cut that holds adds nothing positive to an alignment's
 * cost, so after pricing without a band no alignment earns more. It is rounded up to a 1,024th.
 */
export function mostPoints(pairs: List<SparsePair>, count: i32): f64 {
  let cost: i64 = 0;
  for (let index = 0; index < count; index++) cost += pairs[index].optimum;
  for (let i = 0; i < family.count; i++) cost += family.members[i].tollConstant;
  return -(<f64>(cost >> 10)) / <f64>(UNITS_PER_POINT >> 10);
}
