import type { Meter } from '../../../runtime/meter.js';
import { MatrixObjective } from '../../scoring/matrix-objective.js';
import type { Objective } from '../../scoring/objective.js';
import { ScratchModule } from '../../../runtime/scratch-module.js';

interface Kernels {
  fillPairRow(
    best: number,
    above: number,
    points: number,
    from: number,
    to: number,
    left: number,
    matchBonus: number,
    open: number,
  ): void;
}

const UNREACHED = -(2 ** 30);
/** The kernel runs this far past the end of a row. */
const OVERSHOOT = 4;
/** Four cells take one instruction, so a cell counts as less work than one of the incumbent's. */
const WORK_PER_CELL = 1 / 16;

/** Whether every cell of a pair's table has room in 32 bits. */
export function fitsBandedPairs({ lengths, top, bottom, gaps }: Objective): boolean {
  const longest = lengths.reduce((a, b) => Math.max(a, b));
  const step = top - bottom + 2 * Math.max(gaps.extend, gaps.endExtend);
  return longest * step + 4 * Math.max(gaps.open, gaps.endOpen) < -UNREACHED / 2;
}

/** About how many cells the band of two lengths has. */
export function bandCells(one: number, other: number, margin: number): number {
  return one * other - Math.max(0, Math.min(one, other) - margin) ** 2;
}

/** Scores pairs of sequences in one row of memory. Quickest when successive pairs share their second. */
export class BandedPairs {
  private readonly kernels: Kernels;
  private readonly at: Record<'best' | 'above' | 'points', number>;
  private readonly best: Int32Array;
  private readonly above: Int32Array;
  /** Under a matrix, one row of match points for each code, against the sequence `profiled`. */
  private readonly points: Int32Array[];
  private profiled = -1;

  constructor(
    private readonly objective: Objective,
    private readonly meter: Meter,
  ) {
    const scratch = new ScratchModule<Kernels>('msa');
    const size = objective.lengths.reduce((a, b) => Math.max(a, b)) + 1 + OVERSHOOT;
    const rows = objective instanceof MatrixObjective ? objective.points.length : 1;
    const at = (this.at = scratch.reserve({ best: 4 * size, above: 4 * size, points: 4 * size * rows }));
    this.kernels = scratch.kernels;
    this.best = new Int32Array(scratch.buffer, at.best, size);
    this.above = new Int32Array(scratch.buffer, at.above, size);
    this.points = Array.from(
      { length: rows },
      (_, row) => new Int32Array(scratch.buffer, at.points + 4 * (size * row + 1), size - 1),
    );
  }

  /**
   * No alignment of i and j that leaves at most `margin` letters of the shorter one unmatched earns more
   * points. Some alignment earns as many, unless an end gap can cost more than an inner one.
   * Infinity if the run is aborted.
   */
  async mostPoints(i: number, j: number, margin: number): Promise<number> {
    const { objective, meter, best, at } = this;
    const { open, extend, endOpen, endExtend } = objective.gaps;
    const [rows, columns] = [objective.lengths[i], objective.lengths[j]];
    const [below, beyond] = [margin + Math.max(0, rows - columns), margin + Math.max(0, columns - rows)];
    const endGap = (length: number): number => (length === 0 ? 0 : length * (extend - endExtend) - endOpen);
    this.above.fill(UNREACHED, 0, columns + 1);
    for (let y = 0; y <= columns; y++) best[y] = y <= beyond ? endGap(y) : UNREACHED;

    let most = best[columns] + endGap(rows);
    for (let x = 1; x <= rows; x++) {
      const [from, to] = [Math.max(1, x - below), Math.min(columns, x + beyond) + 1];
      const points = this.pointsAt(i, x - 1, j, from - 1, to - 1);
      this.kernels.fillPairRow(
        at.best,
        at.above,
        points,
        from,
        to,
        from === 1 ? endGap(x) : UNREACHED,
        2 * extend,
        open,
      );
      if (to > columns) most = Math.max(most, best[columns] + endGap(rows - x));
      await meter.spend((to - from) * WORK_PER_CELL);
      if (meter.aborted) return Infinity;
    }
    for (let y = Math.max(0, rows - below - 1); y < columns; y++)
      most = Math.max(most, best[y] + endGap(columns - y));
    return most - extend * (rows + columns);
  }

  /** The address of a row whose entry y + 1 scores letter x of i against letter y of j. */
  private pointsAt(i: number, x: number, j: number, from: number, to: number): number {
    const { objective, points } = this;
    if (!(objective instanceof MatrixObjective)) {
      objective.matchRow(i, x, j, from, to, points[0]);
      return this.at.points - 4 * from;
    }
    if (this.profiled !== j) {
      objective.points.forEach((scores, code) =>
        objective.codes[j].forEach((other, y) => (points[code][y] = scores[other])),
      );
      this.profiled = j;
    }
    return this.at.points + this.best.byteLength * objective.codes[i][x];
  }
}
