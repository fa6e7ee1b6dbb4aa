import { decodeAscii } from '#host';
import { GAP } from '../sequence.js';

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

/** Rows are parts of strings of about so many letters. */
const BLOCK_LETTERS = 1 << 22;

export function rowsOfLayout({ width, columns }: Layout, sequences: readonly string[]): string[] {
  const perBlock = Math.min(sequences.length, Math.ceil(BLOCK_LETTERS / width));
  const block = new Uint8Array(perBlock * width);
  const rows: string[] = [];
  for (let first = 0; first < sequences.length; first += perBlock) {
    const some = sequences.slice(first, first + perBlock);
    block.fill(GAP_CODE);
    some.forEach((letters, n) => {
      const [row, places] = [block.subarray(n * width, (n + 1) * width), columns[first + n]];
      for (let x = 0; x < places.length; x++) row[places[x]] = letters.charCodeAt(x);
    });
    const text = decodeAscii(block);
    for (let n = 0; n < some.length; n++) rows.push(text.slice(n * width, (n + 1) * width));
  }
  return rows;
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
