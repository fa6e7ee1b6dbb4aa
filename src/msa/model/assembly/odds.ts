// The odds of every match in a band: e to the dot product of the two columns' embeddings.
import { intAt } from '../../assembly/structs';
import { exp } from './exp';
import { addTile, rounded, VALUE_BITS } from './network';

/** Lays the second embeddings out by 8 cells, then by two dimensions, each times its gate. Cell y matches column y - 1. */
export function packSecond(
  packed: usize,
  embeddings: usize,
  gates: usize,
  columns: usize,
  dimensions: usize,
): void {
  for (let y: usize = 1; y <= columns; y++) {
    let target = packed + (((y & ~7) * dimensions) << 1) + ((y & 7) << 2);
    for (let offset: usize = 0; offset < dimensions << 2; offset += 16, target += 64, embeddings += 8) {
      const gated = rounded(f32x4.convert_i32x4_s(v128.load16x4_s(embeddings)), v128.load(gates + offset));
      const narrow = i16x8.narrow_i32x4_s(gated, gated);
      v128.store32_lane(target, narrow, 0);
      v128.store32_lane(target, narrow, 1, 32);
    }
  }
}

/**
 * Fills the cells `from` to `to`, multiples of 8, of the four rows from x. `rowStarts` has the place of each
 * row's cell 0, and row x matches the embedding at `first` + x.
 */
export function fillOdds(
  odds: usize,
  rowStarts: usize,
  first: usize,
  packed: usize,
  dimensions: usize,
  x: usize,
  from: usize,
  to: usize,
): void {
  const rowBytes = (to - from) << 2;
  const start = odds + ((intAt(rowStarts, x) + from) << 2);
  const size = dimensions << 1;
  memory.fill(start, 0, 4 * rowBytes);
  for (let y = from; y < to; y += 8)
    addTile(start + ((y - from) << 2), rowBytes, first + x * size, dimensions, packed + y * size, 32);
  const step = f32x4.splat(<f32>1 / <f32>(1 << (2 * VALUE_BITS)));
  for (let cell = start; cell < start + 4 * rowBytes; cell += 16) {
    v128.store(cell, exp(f32x4.mul(f32x4.convert_i32x4_s(v128.load(cell)), step)));
  }
  closeEdges(start, rowBytes, x, from);
}

/** Only the corner, where every path starts, is entered without a letter. */
export function closeEdges(start: usize, rowBytes: usize, x: usize, from: usize): void {
  if (from == 0) for (let row: usize = 0; row < 4; row++) store<f32>(start + row * rowBytes, 0);
  if (x > 0) return;
  memory.fill(start, 0, rowBytes);
  store<f32>(start, 1);
}
