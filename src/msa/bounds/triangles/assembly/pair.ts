import { allocate, create } from '../../assembly/memory';
import { family, Member, pointsWith } from './family';
import { Chance, Label, LAST_LABEL, Row } from './row';

/** A label with less is left out of the chances. */
const FAINT: f64 = 2e-4;

@unmanaged
export class SparsePair {
  /** The cost of its cheapest alignment under the cuts' prices, in their units. */
  optimum: i64;
  down: Member;
  across: Member;
  /** Room for new labels. */
  spare: usize;
  spareCount: i32;
  labelCount: i32;
  chances: Chance;
  chanceCapacity: i32;

  @inline row(x: i32): Row {
    return family.rows[family.rowNumber(this.down.index, x, this.across.index)];
  }

  /**
   * The letters across that no row matches lie between two rows' labels, so their gap costs are the difference of
   * two shares, and a pair costs the sum of its labels and a constant.
   */
  labelCost(x: i32, value: i32): i32 {
    const y = value >> 1;
    const own = value & 1 ? -pointsWith(this.row(x), this.across.firstLetter + y) : this.across.gapCost(y);
    return own + this.down.gapCost(x) * y - this.down.gapCost(x + 1) * ((value + 1) >> 1);
  }

  /** A new label starts with no chance. */
  addLabel(x: i32, value: i32): void {
    const row = this.row(x);
    let before = LAST_LABEL;
    let next = row.labels;
    for (; next.value < value; next = next.next) before = next;
    if (next.value == value) return;
    const label = changetype<Label>(this.spare);
    this.spare += LABEL_BYTES;
    this.spareCount--;
    this.labelCount++;
    label.value = value;
    label.next = next;
    label.atLeast = row.labels == LAST_LABEL ? 1 : next.atLeast;
    inheritPrices(before, label, next);
    label.cost = this.labelCost(x, value);
    label.variable = 0;
    label.uses = 0;
    label.isNew = true;
    if (row.labels != LAST_LABEL) atomic.add<i32>(family.loads.address(row.letter), 1);
    if (before == LAST_LABEL) row.labels = label;
    else before.next = label;
  }

  /** The solution has now seen every label, so none stays new. */
  listChances(): void {
    let chance = this.chances;
    for (let x = 0; x < this.down.length; x++) {
      this.row(x).chances = chance;
      for (let label = this.row(x).labels; label != LAST_LABEL; label = label.next) {
        label.isNew = false;
        if (abs(label.atLeast - label.next.atLeast) >= FAINT) chance = chance.copy(label);
      }
      chance = chance.copy(LAST_LABEL);
    }
  }
}

function gapCostBetween(low: Label, high: Label): f64 {
  return family.extend * (((high.value + 1) >> 1) - ((low.value + 1) >> 1));
}

/**
 * The gap costs of a distant path fall on its first and last rows, and the solver would be slow to pass them along
 * the rows between. So a new label starts with the prices that do.
 */
function inheritPrices(before: Label, label: Label, next: Label): void {
  const isFirst = before == LAST_LABEL;
  label.pathPrice = isFirst ? 0 : gapCostBetween(before, label);
  label.rowPrice = 0;
  if (next == LAST_LABEL) return;
  if (isFirst) {
    next.pathPrice += gapCostBetween(label, next);
    return;
  }
  label.pathPrice *= min(next.pathPrice / max(gapCostBetween(before, next), 1), 1);
  next.pathPrice -= label.pathPrice;
  label.rowPrice = before.rowPrice;
}

const LABEL_BYTES: usize = (offsetof<Label>() + 7) & ~7;

/** The first sequence is the earlier. */
export function createSparsePair(down: Member, across: Member): SparsePair {
  const pair = create<SparsePair>();
  pair.down = down;
  pair.across = across;
  return pair;
}

/** Makes room for one new label in every row. */
export function reserveLabels(pair: SparsePair): void {
  if (pair.spareCount >= pair.down.length) return;
  pair.spareCount = 3 * pair.down.length;
  pair.spare = allocate(pair.spareCount, LABEL_BYTES);
  const chances = pair.labelCount + pair.spareCount + pair.down.length;
  if (chances <= pair.chanceCapacity) return;
  pair.chanceCapacity = max(chances, 2 * pair.chanceCapacity);
  pair.chances = changetype<Chance>(allocate(pair.chanceCapacity, offsetof<Chance>()));
}

/** Starts each row with its label in the best alignment. */
export function startRows(pair: SparsePair): void {
  const across = pair.across;
  const acrossColumns = family.columns.from(across.firstLetter);
  let y = 0;
  for (let x = 0; x < pair.down.length; x++) {
    const row = pair.row(x);
    const letter = pair.down.firstLetter + x;
    row.priceSteps = 0;
    row.labels = LAST_LABEL;
    row.letter = letter;
    row.linksFrom = firstLinkFrom(letter, across.firstLetter);
    row.linksTo = firstLinkFrom(letter, across.firstLetter + across.length);
    const column = family.columns[letter];
    while (y < across.length && acrossColumns[y] < column) y++;
    pair.addLabel(x, 2 * y + i32(y < across.length && acrossColumns[y] == column));
  }
}

function firstLinkFrom(letter: i32, partner: i32): i32 {
  let low = family.starts[letter];
  for (let high = family.starts[letter + 1]; low < high;) {
    const middle = (low + high) >>> 1;
    if (family.partners[middle] < partner) low = middle + 1;
    else high = middle;
  }
  return low;
}
