import { GAP, type Sequence } from '../sequence.js';

/** For each column, the share of rows that hold its commonest letter. */
export function conservationOf(rows: readonly Sequence[]): number[] {
  const upperCased = rows.map(({ letters }) => letters.toUpperCase());
  return Array.from(upperCased[0], (_, column) => {
    const counts = new Map<string, number>();
    for (const row of upperCased) counts.set(row[column], (counts.get(row[column]) ?? 0) + 1);
    counts.delete(GAP);
    return Math.max(0, ...counts.values()) / rows.length;
  });
}

/** For each column, whether another alignment of the same sequences lacks it. */
export function differingColumns(rows: readonly Sequence[], other: readonly Sequence[]): boolean[] {
  const known = new Set(columnKeys(other));
  return columnKeys(rows).map((key) => !known.has(key));
}

/** Names each column by the positions of its letters in their sequences. */
function columnKeys(rows: readonly Sequence[]): string[] {
  const positions = rows.map(() => 0);
  return Array.from(rows[0].letters, (_, column) =>
    rows.map(({ letters }, i) => (letters[column] === GAP ? 0 : ++positions[i])).join(),
  );
}
