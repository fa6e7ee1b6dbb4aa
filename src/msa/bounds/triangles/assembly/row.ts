// A row is one letter against one later sequence. It takes one label: 2y + 1 if the letter is matched to letter y,
// and 2y if it stands in the gap before that. The labels of a pair's rows are its alignment.
import { family } from './family';

/** A label that the program may use. A row lists them in rising order. */
@unmanaged
export class Label {
  value: i32;
  next: Label;
  /** The program's variable: the chance that the row takes this label or a higher one. */
  atLeast: f64;
  /** The multiplier that keeps `atLeast` above the next label's. */
  rowPrice: f64;
  /** The multiplier that keeps the next row's label from lying before this one. */
  pathPrice: f64;
  cost: i32;
  /** Where the solver holds `atLeast`, or 0 if that is constant. */
  variable: usize;
  /** New cuts that hold it, in this round. */
  uses: i32;
}

/** What a cut adds to the cost of every label from a threshold on. */
@unmanaged
export class Toll {
  amount: i64;
  threshold: i32;
  next: usize;
}

@unmanaged
export class Row {
  tolls: usize;
  labels: Label;
  letter: i32;
  /** The letter's links into the other sequence. */
  linksFrom: i32;
  linksTo: i32;

  /** Its `atLeast` is the chance of a label of `threshold` or more. */
  @inline labelFrom(threshold: i32): Label {
    let label = this.labels;
    while (label.value < threshold) label = label.next;
    return label;
  }

  pointsWith(partner: i32): i32 {
    for (let link = this.linksFrom; link < this.linksTo; link++) {
      if (family.partners[link] == partner) return <i32>family.weights[link];
    }
    return 0;
  }
}

/** Ends every row's list. No row takes it. */
export const LAST_LABEL = changetype<Label>(1536);

export function initLastLabel(): void {
  memory.fill(changetype<usize>(LAST_LABEL), 0, offsetof<Label>());
  LAST_LABEL.value = i32.MAX_VALUE;
}

/** The chance that letter x of sequence i stands no later than letter y of sequence j. */
export function chanceOfOrder(i: i32, x: i32, j: i32, y: i32): f64 {
  if (i > j) return family.rows[family.rowNumber(j, y, i)].labelFrom(2 * x + 1).atLeast;
  return 1 - family.rows[family.rowNumber(i, x, j)].labelFrom(2 * y + 2).atLeast;
}
