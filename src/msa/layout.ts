import { GAP } from '../sequence.js';

/** An alignment without its letters: `columns[i][x]` is the column of letter x of sequence i. */
export interface Layout {
  width: number;
  columns: Int32Array[];
}

export function layoutOfRows(rows: readonly string[]): Layout {
  const columns = rows.map((row) => {
    const filled: number[] = [];
    for (let column = 0; column < row.length; column++) if (row[column] !== GAP) filled.push(column);
    return Int32Array.from(filled);
  });
  return { width: rows[0]?.length ?? 0, columns };
}

export function rowsOfLayout(layout: Layout, sequences: readonly string[]): string[] {
  const [row, decoder] = [new Uint8Array(layout.width), new TextDecoder()];
  return sequences.map((letters, i) => {
    const columns = layout.columns[i];
    row.fill(GAP.charCodeAt(0));
    for (let x = 0; x < columns.length; x++) row[columns[x]] = letters.charCodeAt(x);
    return decoder.decode(row);
  });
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
