import { exp } from './exp';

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

/** Copies `count` numbers, with 0 for the negative ones. */
export function rectify(target: usize, source: usize, count: usize): void {
  for (let offset: usize = 0; offset < count << 2; offset += 16) {
    v128.store(target + offset, f32x4.pmax(v128.load(source + offset), f32x4.splat(0)));
  }
}

function logistic(logits: v128): v128 {
  return f32x4.div(f32x4.splat(1), f32x4.add(f32x4.splat(1), exp(f32x4.neg(logits))));
}

/** Turns rows of 8 logits into gap weights. A long gap's further letters all weigh `longStay`. */
export function weighGaps(gaps: usize, logits: usize, rows: usize, longStay: f64): void {
  for (let row: usize = 0; row < rows; row++, gaps += 64, logits += 32) {
    const letter = logistic(v128.load(logits));
    const site = logistic(v128.load(logits, 16));
    v128.store(gaps, f64x2.promote_low_f32x4(letter));
    store<f64>(gaps, f32x4.extract_lane(letter, 2), 16);
    store<f64>(gaps, 1, 24);
    v128.store(gaps, f64x2.promote_low_f32x4(site), 32);
    store<f64>(gaps, f32x4.extract_lane(site, 2), 48);
    store<f64>(gaps, longStay, 56);
  }
}
