// Products in floating point, for training and for the older models.

function addTimes(sum: v128, factor: v128, term: v128): v128 {
  return f32x4.add(sum, f32x4.mul(factor, term));
}

/**
 * Adds left times right to the target, in tiles of 4 rows by 8 columns that stay in registers. Steps are in
 * numbers. `columns` is a multiple of 8, and the target and left have room for whole tiles.
 */
export function multiply(
  target: usize,
  targetRowStep: usize,
  left: usize,
  leftRowStep: usize,
  leftColumnStep: usize,
  right: usize,
  rows: usize,
  inner: usize,
  columns: usize,
): void {
  for (let row: usize = 0; row < rows; row += 4) {
    for (let column: usize = 0; column < columns; column += 8) {
      addTile(
        target + ((row * targetRowStep + column) << 2),
        targetRowStep << 2,
        left + ((row * leftRowStep) << 2),
        leftRowStep << 2,
        leftColumnStep << 2,
        right + (column << 2),
        columns << 2,
        inner,
      );
    }
  }
}

/** One tile of a product. Steps are in bytes. */
export function addTile(
  tile: usize,
  tileStep: usize,
  left: usize,
  leftRowStep: usize,
  leftColumnStep: usize,
  right: usize,
  rightStep: usize,
  inner: usize,
): void {
  let low0 = v128.load(tile);
  let high0 = v128.load(tile, 16);
  let low1 = v128.load(tile + tileStep);
  let high1 = v128.load(tile + tileStep, 16);
  let low2 = v128.load(tile + 2 * tileStep);
  let high2 = v128.load(tile + 2 * tileStep, 16);
  let low3 = v128.load(tile + 3 * tileStep);
  let high3 = v128.load(tile + 3 * tileStep, 16);
  for (const end = right + inner * rightStep; right < end; right += rightStep, left += leftColumnStep) {
    const low = v128.load(right);
    const high = v128.load(right, 16);
    let factor = v128.load32_splat(left);
    low0 = addTimes(low0, factor, low);
    high0 = addTimes(high0, factor, high);
    factor = v128.load32_splat(left + leftRowStep);
    low1 = addTimes(low1, factor, low);
    high1 = addTimes(high1, factor, high);
    factor = v128.load32_splat(left + 2 * leftRowStep);
    low2 = addTimes(low2, factor, low);
    high2 = addTimes(high2, factor, high);
    factor = v128.load32_splat(left + 3 * leftRowStep);
    low3 = addTimes(low3, factor, low);
    high3 = addTimes(high3, factor, high);
  }
  v128.store(tile, low0);
  v128.store(tile, high0, 16);
  v128.store(tile + tileStep, low1);
  v128.store(tile + tileStep, high1, 16);
  v128.store(tile + 2 * tileStep, low2);
  v128.store(tile + 2 * tileStep, high2, 16);
  v128.store(tile + 3 * tileStep, low3);
  v128.store(tile + 3 * tileStep, high3, 16);
}
