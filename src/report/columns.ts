import { GAP, type Sequence } from '../sequence.js';

/** For each column, whether another alignment of the same sequences lacks it. */
export function differingColumns(rows: readonly Sequence[], other: readonly Sequence[]): boolean[] {
  const width = rows[0].letters.length;
  const depths = new Uint32Array(width);
  const otherDepths = new Uint32Array(other[0].letters.length);
  // The other's column that has the first letter of each of ours, and how many of our letters it has.
  const twins = new Int32Array(width).fill(-1);
  const common = new Uint32Array(width);
  rows.forEach(({ letters }, row) => {
    const otherLetters = other[row].letters;
    for (let column = 0, twin = 0; column < width; column++) {
      if (letters[column] === GAP) continue;
      while (otherLetters[twin] === GAP) twin++;
      if (depths[column]++ === 0) twins[column] = twin;
      if (twins[column] === twin) common[column]++;
      otherDepths[twin++]++;
    }
  });
  return Array.from(
    depths,
    (depth, column) => common[column] < depth || otherDepths[twins[column]] !== depth,
  );
}
