import { scratchKernels } from '../../../scratch.js';

interface Kernels {
  multiply(...addressesAndSizes: number[]): void;
}

/** A matrix. Rows may overlap, which makes each a window that slides along the values. */
export interface Grid {
  values: Float32Array;
  rows: number;
  columns: number;
  rowStep: number;
  columnStep: number;
}

export function gridOf(
  rows: number,
  columns: number,
  values: Float32Array = new Float32Array(rows * columns),
): Grid {
  return { values, rows, columns, rowStep: columns, columnStep: 1 };
}

/** Adds left times right to the target. `right` is row after row, each a multiple of 8 long. */
export function addProduct(target: Grid, left: Grid, right: Float32Array): Grid {
  const scratch = scratchKernels<Kernels>();
  const at = scratch.reserve({
    // The kernel works on four rows at once.
    target: target.values.byteLength + 16 * target.rowStep,
    left: left.values.byteLength + 16 * left.rowStep,
    right: right.byteLength,
  });
  const { kernels, buffer } = scratch;
  const sums = new Float32Array(buffer, at.target, target.values.length);
  sums.set(target.values);
  new Float32Array(buffer).fill(0, at.left / 4, at.right / 4).set(left.values, at.left / 4);
  new Float32Array(buffer, at.right).set(right);
  const { rows, columns: inner, rowStep, columnStep } = left;
  kernels.multiply(
    at.target,
    target.rowStep,
    at.left,
    rowStep,
    columnStep,
    at.right,
    rows,
    inner,
    target.columns,
  );
  target.values.set(sums);
  return target;
}
