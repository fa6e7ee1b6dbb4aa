// A row is one letter against one later sequence. It takes one label: 2y + 1 if the letter is matched to letter y,
// and 2y if it stands in the gap before that. The labels of a pair's rows are its alignment.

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
  uses: i16;
  /** Whether the solver has yet to see it. */
  isNew: bool;
}

/** A label that the solution gives a chance. A row's lie side by side, so they are quicker to search than its list. */
@unmanaged
export class Chance {
  value: i32;
  atLeast: f32;

  @inline get next(): Chance {
    return changetype<Chance>(changetype<usize>(this) + offsetof<Chance>());
  }

  /** Returns the next. */
  @inline copy(label: Label): Chance {
    this.value = label.value;
    this.atLeast = <f32>label.atLeast;
    return this.next;
  }
}

/** What a cut adds to the cost of every label from a threshold on. */
@unmanaged
export class PriceStep {
  amount: i64;
  threshold: i32;
  next: usize;
}

@unmanaged
export class Row {
  priceSteps: usize;
  labels: Label;
  /** They end with a copy of the last label. */
  chances: Chance;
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

  @inline chanceFrom(threshold: i32): f64 {
    let chance = this.chances;
    while (chance.value < threshold) chance = chance.next;
    return chance.atLeast;
  }
}

/** Ends every row's list. No row takes it. */
export const LAST_LABEL = changetype<Label>(1536);

export function initLastLabel(): void {
  memory.fill(changetype<usize>(LAST_LABEL), 0, offsetof<Label>());
  LAST_LABEL.value = i32.MAX_VALUE;
}
