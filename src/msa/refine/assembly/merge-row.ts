// One row of the table that merges two parts. The low two bits of a value name the move that it ends in,
// so a plain maximum picks both the best value and its origin, without a branch.

const SECOND: i64 = 0;
const FIRST: i64 = 1;
const BOTH: i64 = 2;
const MOVE_BITS: i64 = 3;
const UNREACHED: i64 = -(1 << 60);

/** One column of a gap profile, with penalties shifted past the move bits, and its cell in the latest row. */
@unmanaged
class Column {
  letters: i64;
  keptLetters: i64;
  gapOpen: i64;
  gapPrice: i64;
  keptOpen: i64;
  insertOpen: i64;
  insertPrice: i64;
  /** Whether the column before has another profile. */
  differs: i64;
  both: i64;
  first: i64;
  second: i64;
}

function columnAt(columns: usize, index: i32): Column {
  return changetype<Column>(columns + index * offsetof<Column>());
}

function field(profile: usize, size: i32, which: i32, index: i32): i64 {
  return <i64>load<f64>(profile + ((which * size + index) << 3));
}

function ending(value: i64, move: i64): i64 {
  return (value & ~MOVE_BITS) | move;
}

/** `profile` holds the fields of a gap profile one after another, `size` numbers each. */
export function loadColumns(columns: usize, profile: usize, size: i32): void {
  for (let index = 0; index < size; index++) {
    const column = columnAt(columns, index);
    column.letters = field(profile, size, 0, index);
    column.keptLetters = field(profile, size, 1, index);
    column.gapOpen = field(profile, size, 2, index) << 2;
    column.gapPrice = field(profile, size, 3, index) << 2;
    column.keptOpen = field(profile, size, 4, index) << 2;
    column.insertOpen = field(profile, size, 5, index) << 2;
    column.insertPrice = field(profile, size, 6, index) << 2;
    column.differs =
      index == 0
        ? 1
        : memory.compare(
            changetype<usize>(column),
            changetype<usize>(columnAt(columns, index - 1)),
            offsetof<Column>('differs'),
          );
    column.both = column.first = column.second = UNREACHED;
  }
}

/**
 * Fills cells [from, to) of row a, and returns the best value of the last one. A move pays for its whole
 * column, and the move before it decides the refund. `moves[b]` gets those earlier moves, two bits each.
 */
export function fillMergeRow(
  firstColumns: usize,
  secondColumns: usize,
  matches: usize,
  moves: usize,
  a: i32,
  from: i32,
  to: i32,
  previousFrom: i32,
): f64 {
  const own = columnAt(firstColumns, a);
  let diagonalBoth = a == 0 ? BOTH : UNREACHED;
  let diagonalFirst = UNREACHED;
  let diagonalSecond = UNREACHED;
  if (from > previousFrom) {
    const diagonal = columnAt(secondColumns, from - 1);
    diagonalBoth = diagonal.both;
    diagonalFirst = diagonal.first;
    diagonalSecond = diagonal.second;
  }
  let both = UNREACHED;
  let first = UNREACHED;
  let second = UNREACHED;

  for (let b = from; b < to;) {
    // Most columns come in runs with one profile, and so with the same prices.
    let other = columnAt(secondColumns, b);
    const firstRefund = own.keptLetters * (own.keptOpen + other.gapOpen);
    const secondRefund = other.keptLetters * (other.keptOpen + own.gapOpen);
    const bothRefund = (own.keptLetters + other.keptLetters) * (own.keptOpen + other.keptOpen);
    const firstRunRefund = own.keptLetters * (own.keptOpen + other.insertOpen);
    const secondRunRefund = other.keptLetters * (other.keptOpen + own.insertOpen);
    const firstPrice = own.letters * (own.gapPrice + other.insertPrice);
    const secondPrice = other.letters * (other.gapPrice + own.insertPrice);
    const bothPrice = (own.letters + other.letters) * (own.gapPrice + other.gapPrice);
    do {
      const beforeSecond = max(max(both + secondRefund, first), second + secondRunRefund);
      second = ending(beforeSecond, SECOND) - secondPrice;

      const beforeBoth = max(
        max(diagonalBoth + bothRefund, diagonalFirst + firstRefund),
        diagonalSecond + secondRefund,
      );
      both = ending(beforeBoth, BOTH) - bothPrice;
      both += (<i64>load<f64>(matches + (b << 3))) << 2;

      diagonalBoth = other.both;
      diagonalFirst = other.first;
      diagonalSecond = other.second;
      const beforeFirst = max(
        max(diagonalBoth + firstRefund, diagonalSecond),
        diagonalFirst + firstRunRefund,
      );
      first = ending(beforeFirst, FIRST) - firstPrice;

      other.both = both;
      other.first = first;
      other.second = second;
      const origins =
        (beforeSecond & MOVE_BITS) | ((beforeFirst & MOVE_BITS) << 2) | ((beforeBoth & MOVE_BITS) << 4);
      store<u8>(moves + b, <u8>origins);
      other = columnAt(secondColumns, ++b);
    } while (b < to && other.differs == 0);
  }
  return <f64>max(both, max(first, second));
}
