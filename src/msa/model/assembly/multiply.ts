/** Adds left times right to the target. Steps are in numbers, and `columns` is a multiple of 8. */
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
  for (let row: usize = 0; row < rows; row++) {
    for (let column: usize = 0; column < columns; column += 8) {
      const cell = target + ((row * targetRowStep + column) << 2);
      let low = v128.load(cell);
      let high = v128.load(cell, 16);
      let factor = left + ((row * leftRowStep) << 2);
      let term = right + (column << 2);
      for (let n: usize = 0; n < inner; n++, factor += leftColumnStep << 2, term += columns << 2) {
        const factors = v128.load32_splat(factor);
        low = f32x4.add(low, f32x4.mul(factors, v128.load(term)));
        high = f32x4.add(high, f32x4.mul(factors, v128.load(term, 16)));
      }
      v128.store(cell, low);
      v128.store(cell, high, 16);
    }
  }
}
