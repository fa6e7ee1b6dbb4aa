// The odds of every match in a band: e to the dot product of the two columns' embeddings.
import { intAt } from '../../../assembly/structs';
import { exp } from '../../../model/assembly/exp';
import { closeEdges } from '../../../model/assembly/odds';
import { addTile } from '../../../model/assembly/multiply';

/** Lays the second embeddings out by 8 cells, then by dimension, each times its gate. Cell y matches column y - 1. */
export function packFloatSecond(
  packed: usize,
  embeddings: usize,
  gates: usize,
  columns: usize,
  dimensions: usize,
): void {
  memory.fill(packed, 0, ((columns + 8) & ~7) * (dimensions << 2));
  for (let y: usize = 1; y <= columns; y++) {
    let target = packed + (((y & ~7) * dimensions + (y & 7)) << 2);
    for (let offset: usize = 0; offset < dimensions << 2; offset += 4, target += 32, embeddings += 4) {
      store<f32>(target, load<f32>(embeddings) * load<f32>(gates + offset));
    }
  }
}

/**
 * Fills the cells `from` to `to`, multiples of 8, of the four rows from x. `rowStarts` has the place of each
 * row's cell 0, and row x matches the embedding at `first` + x.
 */
export function fillFloatOdds(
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
  const size = dimensions << 2;
  memory.fill(start, 0, 4 * rowBytes);
  for (let y = from; y < to; y += 8) {
    addTile(
      start + ((y - from) << 2),
      rowBytes,
      first + x * size,
      size,
      4,
      packed + y * size,
      32,
      dimensions,
    );
  }
  for (let cell = start; cell < start + 4 * rowBytes; cell += 16) v128.store(cell, exp(v128.load(cell)));
  closeEdges(start, rowBytes, x, from);
}
