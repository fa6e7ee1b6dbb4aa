import { decodeAscii } from '#host';
import { lateRow } from '../late-rows.js';
import { GAP, type Sequence } from '../sequence.js';

/** An alignment without its letters: `columns[i][x]` is the column of letter x of sequence i. */
export interface Layout {
  width: number;
  columns: Int32Array[];
}

/** An alignment of some of the sequences: `columns[r]` belongs to sequence `members[r]`. */
export interface Subalignment extends Layout {
  members: number[];
}

const GAP_CODE = GAP.charCodeAt(0);

export function letterCount(layout: Layout): number {
  return layout.columns.reduce((sum, columns) => sum + columns.length, 0);
}

export function lettersBefore(columns: Int32Array, column: number): number {
  let [low, high] = [0, columns.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (columns[middle] < column) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function layoutOfRows(rows: readonly string[]): Layout {
  const columns = rows.map((row) => {
    const filled = new Int32Array(row.length);
    let count = 0;
    for (let column = 0; column < row.length; column++)
      if (row.charCodeAt(column) !== GAP_CODE) filled[count++] = column;
    return count === row.length ? filled : filled.slice(0, count);
  });
  return { width: rows[0]?.length ?? 0, columns };
}

/**
 * Where the run of letters in adjacent columns ends that starts with letter `start`, at `limit` at the latest.
 * Columns rise, so the run can be found by doubling, and a row costs its gaps rather than its letters.
 */
export function endOfRun(columns: Int32Array, start: number, limit = columns.length): number {
  const shift = columns[start] - start;
  let [last, step] = [start, 1];
  for (; last + step < limit && columns[last + step] === last + step + shift; step *= 2) last += step;
  while ((step >>= 1) > 0)
    if (last + step < limit && columns[last + step] === last + step + shift) last += step;
  return last + 1;
}

/** Shorter runs of letters are quicker copied one by one. */
const LONG_RUN = 32;

/** Copies the letters, which lie in `bytes` from `source`, to their columns in the row that starts at `row`. */
function spread(bytes: Uint8Array, source: number, row: number, columns: Int32Array): void {
  for (let start = 0, limit = 0, end; start < columns.length; start = end) {
    end = start + 1;
    if (columns[start] < 0) continue;
    if (start + LONG_RUN >= columns.length || columns[start + LONG_RUN] !== columns[start] + LONG_RUN) {
      bytes[row + columns[start]] = bytes[source + start];
      continue;
    }
    if (limit <= start) limit = (columns.indexOf(-1, start) + 1 || columns.length + 1) - 1;
    end = endOfRun(columns, start, limit);
    bytes.copyWithin(row + columns[start], source + start, source + end);
  }
}

/** Rows are parts of strings of about so many letters. */
const BLOCK_LETTERS = 1 << 22;

/** A letter in column -1 is left out. */
export function rowsOfLayout({ width, columns }: Layout, sequences: readonly string[]): string[] {
  const perBlock = Math.min(sequences.length, Math.ceil(BLOCK_LETTERS / width));
  const longest = sequences.reduce((most, { length }) => Math.max(most, length), 0);
  const source = perBlock * width;
  const bytes = new Uint8Array(source + longest);
  const [encoder, letterBytes] = [new TextEncoder(), bytes.subarray(source)];
  const rows: string[] = [];
  for (let first = 0; first < sequences.length; first += perBlock) {
    const some = sequences.slice(first, first + perBlock);
    const block = bytes.subarray(0, some.length * width).fill(GAP_CODE);
    some.forEach((letters, n) => {
      encoder.encodeInto(letters, letterBytes);
      spread(bytes, source, n * width, columns[first + n]);
    });
    const text = decodeAscii(block);
    for (let n = 0; n < some.length; n++) rows.push(text.slice(n * width, (n + 1) * width));
  }
  return rows;
}

/** The records as the rows of a layout. Without room to hold them all, they are late rows. */
export function alignedRecords(records: readonly Sequence[], layout: Layout, hasRoom = true): Sequence[] {
  const sequences = records.map(({ letters }) => letters);
  if (hasRoom) return rowsOfLayout(layout, sequences).map((letters, i) => ({ ...records[i], letters }));
  const spell = (i: number): string =>
    rowsOfLayout({ ...layout, columns: [layout.columns[i]] }, [sequences[i]])[0];
  return records.map((record, i) => lateRow(record, () => spell(i)));
}

/** A path lists, from the start to the end, how many letters of each sequence lie before each column. */
export function layoutOfPath(path: readonly (readonly number[])[]): Layout {
  const width = path.length - 1;
  const columns = path[width].map((length, i) => {
    const row = new Int32Array(length);
    for (let column = 0; column < width; column++) {
      if (path[column + 1][i] > path[column][i]) row[path[column][i]] = column;
    }
    return row;
  });
  return { width, columns };
}
