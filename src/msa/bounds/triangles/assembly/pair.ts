import { allocate, create } from '../../assembly/memory';
import { family, Member, pointsWith } from './family';
import { Label, LAST_LABEL, Row } from './row';

@unmanaged
export class SparsePair {
  /** The cost of its cheapest alignment under the tolls, in their units. */
  optimum: i64;
  down: Member;
  across: Member;
  /** Room for new labels. */
  spare: usize;
  spareCount: i32;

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
    let link = changetype<usize>(row) + offsetof<Row>('labels');
    while (load<Label>(link).value < value) link = load<usize>(link) + offsetof<Label>('next');
    const next = load<Label>(link);
    if (next.value == value) return;
    const label = changetype<Label>(this.spare);
    this.spare += LABEL_BYTES;
    this.spareCount--;
    label.value = value;
    label.next = next;
    label.atLeast = row.labels == LAST_LABEL ? 1 : next.atLeast;
    label.rowPrice = label.pathPrice = 0;
    label.cost = this.labelCost(x, value);
    label.variable = label.uses = 0;
    if (row.labels != LAST_LABEL) atomic.add<i32>(family.loads.address(row.letter), 1);
    store<Label>(link, label);
  }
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
  pair.spareCount = (pair.spare == 0 ? 3 : 2) * pair.down.length;
  pair.spare = allocate(pair.spareCount, LABEL_BYTES);
}

/** Starts each row with its label in the best alignment. */
export function startRows(pair: SparsePair): void {
  const across = pair.across;
  const acrossColumns = family.columns.from(across.firstLetter);
  let y = 0;
  for (let x = 0; x < pair.down.length; x++) {
    const row = pair.row(x);
    const letter = pair.down.firstLetter + x;
    row.tolls = 0;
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
