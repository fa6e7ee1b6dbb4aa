// The network runs in whole numbers, since a product of 16 bits does twice the work of one in floating point.
import { exp } from './exp';

/** A weight counts in steps of 2 to the minus 11, a value in those of 2 to the minus 9, and a sum in their product. */
const WEIGHT_BITS = 11;
export const VALUE_BITS = 9;
/** No gap weight is less, which keeps the table's sums clear of the slow numbers near zero. */
const LEAST_GAP_WEIGHT: f32 = 1e-4;

function addTimes(sum: v128, factors: v128, terms: v128): v128 {
  return i32x4.add(sum, i32x4.dot_i16x8_s(factors, terms));
}

/** Four numbers times a factor, as whole ones. Adding 1.5 * 2^23 is quicker than converting them. */
export function rounded(numbers: v128, factor: v128): v128 {
  const shift = f32x4.splat(12582912);
  return i32x4.sub(f32x4.add(f32x4.mul(numbers, factor), shift), shift);
}

/** Rounds a matrix of weights, and interleaves each two of its rows, as `addProduct` takes them. */
export function pairRows(target: usize, source: usize, rows: usize, columns: usize): void {
  const factor = f32x4.splat(<f32>(1 << WEIGHT_BITS));
  for (let row: usize = 0; row < rows; row += 2, source += columns << 2) {
    for (const end = source + (columns << 2); source < end; source += 16, target += 16) {
      const both = i16x8.narrow_i32x4_s(
        rounded(v128.load(source), factor),
        rounded(v128.load(source + (columns << 2)), factor),
      );
      v128.store(target, v128.shuffle<i16>(both, both, 0, 4, 1, 5, 2, 6, 3, 7));
    }
  }
}

/** Turns `count` features into values. */
export function roundFeatures(target: usize, source: usize, count: usize): void {
  const factor = f32x4.splat(<f32>(1 << VALUE_BITS));
  for (const end = source + (count << 2); source < end; source += 32, target += 16) {
    v128.store(
      target,
      i16x8.narrow_i32x4_s(rounded(v128.load(source), factor), rounded(v128.load(source, 16), factor)),
    );
  }
}

/** Turns `count` sums into values of at least `least`. */
export function roundSums(target: usize, source: usize, count: usize, least: i16): void {
  const half = i32x4.splat(1 << (WEIGHT_BITS - 1));
  for (const end = source + (count << 2); source < end; source += 32, target += 16) {
    const low = i32x4.shr_s(i32x4.add(v128.load(source), half), WEIGHT_BITS);
    const high = i32x4.shr_s(i32x4.add(v128.load(source, 16), half), WEIGHT_BITS);
    v128.store(target, i16x8.max_s(i16x8.narrow_i32x4_s(low, high), i16x8.splat(least)));
  }
}

/** Adds values times weights to the sums, in tiles of 4 rows by 8 columns. Both have room for whole tiles. */
export function addProduct(
  sums: usize,
  values: usize,
  weights: usize,
  rows: usize,
  inner: usize,
  columns: usize,
): void {
  for (let row: usize = 0; row < rows; row += 4) {
    for (let column: usize = 0; column < columns; column += 8) {
      addTile(
        sums + ((row * columns + column) << 2),
        columns << 2,
        values + ((row * inner) << 1),
        inner,
        weights + (column << 2),
        columns << 2,
      );
    }
  }
}

/** One tile of a product, which stays in registers. Steps are in bytes. */
export function addTile(
  tile: usize,
  tileStep: usize,
  left: usize,
  inner: usize,
  right: usize,
  rightStep: usize,
): void {
  let low0 = v128.load(tile);
  let high0 = v128.load(tile, 16);
  let low1 = v128.load(tile + tileStep);
  let high1 = v128.load(tile + tileStep, 16);
  let low2 = v128.load(tile + 2 * tileStep);
  let high2 = v128.load(tile + 2 * tileStep, 16);
  let low3 = v128.load(tile + 3 * tileStep);
  let high3 = v128.load(tile + 3 * tileStep, 16);
  const leftStep = inner << 1;
  for (const end = left + leftStep; left < end; left += 4, right += rightStep) {
    const low = v128.load(right);
    const high = v128.load(right, 16);
    let factors = v128.load32_splat(left);
    low0 = addTimes(low0, factors, low);
    high0 = addTimes(high0, factors, high);
    factors = v128.load32_splat(left + leftStep);
    low1 = addTimes(low1, factors, low);
    high1 = addTimes(high1, factors, high);
    factors = v128.load32_splat(left + 2 * leftStep);
    low2 = addTimes(low2, factors, low);
    high2 = addTimes(high2, factors, high);
    factors = v128.load32_splat(left + 3 * leftStep);
    low3 = addTimes(low3, factors, low);
    high3 = addTimes(high3, factors, high);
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

/**
 * Turns sums into gap weights where they lie. A long gap's `extend` is 1, and its `stay` is fixed: `longStay` for
 * each letter of its step.
 */
export function weighGaps(gaps: usize, sites: usize, sets: usize, longStay: f32): void {
  const one = f32x4.splat(1);
  const negatedStep = f32x4.splat(<f32>-1 / <f32>(1 << (WEIGHT_BITS + VALUE_BITS)));
  for (let n: usize = 0; n < 2 * sites * sets; n++, gaps += 16) {
    const against = exp(f32x4.mul(f32x4.convert_i32x4_s(v128.load(gaps)), negatedStep));
    const weights = f32x4.pmax(f32x4.div(one, f32x4.add(one, against)), f32x4.splat(LEAST_GAP_WEIGHT));
    const isCodon = sets == 2 && (n & 2) != 0;
    const fixed: f32 = (n & 1) == 0 ? 1 : isCodon ? longStay * longStay * longStay : longStay;
    v128.store(gaps, f32x4.replace_lane(weights, 3, fixed));
  }
}
