import { layoutOfRows, type Layout } from '../msa/layout.js';
import type { Sequence } from '../sequence.js';

/** How an alignment differs from another of the same sequences. */
export interface Differences {
  /** For each column, whether the other lacks it. */
  differs: boolean[];
  /** For each column, how much further right the other has its place. */
  shifts: number[];
  /** For each row, the columns of the letters that moved. */
  moved: number[][];
}

/** A column of each alignment, and how many letters both hold. */
interface Overlap {
  columns: [number, number];
  letters: number;
}

/** Columns that share the most letters are taken as twins. A letter has moved if it is not in both of two twins. */
export function compareAlignments(first: readonly Sequence[], second: readonly Sequence[]): Differences[] {
  const layouts = [first, second].map((rows) => layoutOfRows(rows.map(({ letters }) => letters)));
  const twinsBySide = layouts.map(({ width }) => new Array<Overlap | undefined>(width).fill(undefined));
  for (const overlap of overlapsOf(layouts)) {
    const [a, b] = overlap.columns;
    if (!twinsBySide[0][a] && !twinsBySide[1][b]) twinsBySide[0][a] = twinsBySide[1][b] = overlap;
  }
  const depths = layouts.map(depthsOf);
  const isWhole = ({ columns, letters }: Overlap): boolean =>
    columns.every((column, side) => depths[side][column] === letters);
  return twinsBySide.map((twins, side) => {
    const twinOf = (column: number): number | undefined => twins[column]?.columns[1 - side];
    const otherColumns = layouts[1 - side].columns;
    let shift = 0;
    return {
      differs: twins.map((overlap) => !overlap || !isWhole(overlap)),
      shifts: twins.map((_, column) => (shift = (twinOf(column) ?? column + shift) - column)),
      moved: layouts[side].columns.map((own, row) => [
        ...own.filter((column, x) => twinOf(column) !== otherColumns[row][x]),
      ]),
    };
  });
}

/** The largest first, and of those the ones that lie closest. */
function overlapsOf([first, second]: readonly Layout[]): Overlap[] {
  const overlaps = new Map<number, Overlap>();
  first.columns.forEach((own, row) =>
    own.forEach((a, x) => {
      const b = second.columns[row][x];
      const key = a * second.width + b;
      if (!overlaps.has(key)) overlaps.set(key, { columns: [a, b], letters: 0 });
      overlaps.get(key)!.letters++;
    }),
  );
  const distance = ({ columns: [a, b] }: Overlap): number => Math.abs(a - b);
  return [...overlaps.values()].sort((p, q) => q.letters - p.letters || distance(p) - distance(q));
}

function depthsOf({ width, columns }: Layout): Uint32Array {
  const depths = new Uint32Array(width);
  for (const own of columns) for (const column of own) depths[column]++;
  return depths;
}
