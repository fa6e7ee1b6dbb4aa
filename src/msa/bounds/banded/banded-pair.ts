// The best alignment of two sequences in linear space (Gotoh 1982; Myers and Miller 1988).
import type { Meter } from '../../../runtime/meter.js';
import { ScratchModule } from '../../../runtime/scratch-module.js';
import type { Layout } from '../../layout.js';
import { isEndGap, type PairScores } from '../../scoring/objective.js';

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

/** The alignments of i and j that leave at most `margin` letters of the shorter one unmatched lie in this band. */
export interface Band {
  i: number;
  j: number;
  margin: number;
}

/** A place in the pair's table. Outside the part at hand, a letter of i may stand against a gap there. */
interface Corner {
  x: number;
  y: number;
  isInGap: boolean;
}

/** Letter x of i is matched to letter y of j, or stands in the gap before it. */
interface Split extends Corner {
  points: number;
}

const UNREACHED = -(2 ** 30);
/** The kernel runs this far past the end of a row. */
const OVERSHOOT = 4;
const CELLS_BETWEEN_STOPS = 1e7;

/** Whether every cell of a pair's table has room in 32 bits. */
export function fitsBandedPairs({ lengths, top, bottom, gaps }: PairScores): boolean {
  const longest = lengths.reduce((a, b) => Math.max(a, b));
  const step = top - bottom + 2 * Math.max(gaps.extend, gaps.endExtend);
  return longest * step + 4 * Math.max(gaps.open, gaps.endOpen) < -UNREACHED / 2;
}

/** About how many cells the band of two lengths has. */
export function bandCells(one: number, other: number, margin: number): number {
  return one * other - Math.max(0, Math.min(one, other) - margin) ** 2;
}

/**
 * Fills the table from one corner, a row at a time. Every letter is credited the inner extension penalty, so that an
 * inner gap costs only its opening. Positions count from the corner.
 */
class Pass {
  readonly best: Int32Array;
  /** The best that a letter of i in a gap can follow, before its opening. */
  readonly above: Int32Array;
  private readonly kernels: Kernels;
  /** Under a matrix, one row of match points for each code. It is against the sequence `profiled[code]`. */
  private readonly points: Int32Array[];
  private readonly profiled: number[] = [];

  constructor(
    private readonly objective: PairScores,
    private readonly meter: Meter,
    private readonly direction: 1 | -1,
    kernels: Kernels,
    [best, above, ...points]: Int32Array[],
  ) {
    [this.kernels, this.best, this.above, this.points] = [kernels, best, above, points];
  }

  /** Takes so many letters of i, against up to `width` letters of j. */
  async fill({ i, j, margin }: Band, corner: Corner, rows: number, width: number): Promise<void> {
    const { objective, best, above, direction } = this;
    const { lengths, gaps } = objective;
    const surplus = direction * (lengths[j] - lengths[i]);
    const diagonal = direction * (corner.y - corner.x);
    const [below, beyond] = [
      margin + Math.max(0, -surplus) + diagonal,
      margin + Math.max(0, surplus) - diagonal,
    ];
    const along = gapAt(objective, i, corner.x);
    const [near, far] = [gapAt(objective, j, corner.y), gapAt(objective, j, corner.y + direction * width)];
    for (let y = 0; y <= width; y++)
      best[y] = y === 0 ? 0 : y <= beyond ? y * along.credit - along.open : UNREACHED;
    above.fill(UNREACHED, 0, width + 1);
    // The outer columns may hold end gaps, so they are kept out of the kernel.
    let [nearGap, farGap] = [corner.isInGap ? near.open : 0, UNREACHED];
    let [from, cells] = [1, 0];
    for (let row = 1; row <= rows; row++) {
      from = Math.max(1, row - below);
      const to = Math.min(width, row + beyond) + 1;
      nearGap = row <= below ? nearGap + near.credit : UNREACHED;
      farGap = Math.max(farGap, best[width]) + far.credit;
      best[width] = above[width] = UNREACHED;
      const points = this.pointsAt(
        i,
        direction > 0 ? corner.x + row - 1 : corner.x - row,
        j,
        corner.y,
        from,
        to,
      );
      const left = nearGap - near.open;
      this.kernels.fillPairRow(
        best.byteOffset,
        above.byteOffset,
        points,
        from,
        to,
        left,
        2 * gaps.extend,
        gaps.open,
      );
      for (let y = to; y < to + OVERSHOOT; y++) best[y] = above[y] = UNREACHED;
      if (width > 0) best[width] = Math.max(best[width], farGap - far.open);
      if ((cells += to - from) < CELLS_BETWEEN_STOPS) continue;
      await this.meter.spendOrStop(cells / 2);
      cells = 0;
    }
    above[width] = farGap;
    best.fill(UNREACHED, 0, from - 1);
    above.fill(UNREACHED, 0, from);
    above[0] = nearGap;
  }

  /** The address of a row whose entry n scores letter x of i against the n-th letter of j from position y. */
  private pointsAt(i: number, x: number, j: number, y: number, from: number, to: number): number {
    const { objective, points, direction } = this;
    const matrix = objective.asMatrix();
    if (!matrix) {
      const first = direction > 0 ? y + from - 1 : y - to + 1;
      objective.matchRow(i, x, j, first, first + to - from, points[0]);
      if (direction < 0) points[0].subarray(0, to - from).reverse();
      return points[0].byteOffset - 4 * from;
    }
    const code = matrix.codes[i][x];
    const others = matrix.codes[j];
    if (this.profiled[code] !== j) {
      const [row, scores] = [points[code], matrix.points[code]];
      for (let n = 0; n < others.length; n++)
        row[direction > 0 ? n + 1 : others.length - n] = scores[others[n]];
      this.profiled[code] = j;
    }
    return points[code].byteOffset + 4 * (direction > 0 ? y : others.length - y);
  }
}

/** The penalties of a gap after so many letters of a sequence. `credit` is what each letter saves on an inner gap's. */
function gapAt(
  { lengths, gaps }: PairScores,
  sequence: number,
  position: number,
): { open: number; credit: number } {
  return isEndGap(gaps, position, lengths[sequence])
    ? { open: gaps.endOpen, credit: gaps.extend - gaps.endExtend }
    : { open: gaps.open, credit: 0 };
}

/** Aligns pairs within bands. Quickest when successive pairs share their second. Throws `Interrupted`. */
export class BandedPairs {
  private readonly forward: Pass;
  private readonly backward: Pass;

  /** No second sequence is longer than `width`. */
  constructor(
    private readonly objective: PairScores,
    private readonly meter: Meter,
    width: number,
  ) {
    const scratch = new ScratchModule<Kernels>('msa');
    const size = width + 1 + OVERSHOOT;
    const length = 2 + (objective.asMatrix()?.points.length ?? 1);
    const at = scratch.reserve({ forward: 4 * size * length, backward: 4 * size * length });
    const rowsAt = (address: number): Int32Array[] =>
      Array.from({ length }, (_, row) => new Int32Array(scratch.buffer, address + 4 * size * row, size));
    this.forward = new Pass(objective, meter, 1, scratch.kernels, rowsAt(at.forward));
    this.backward = new Pass(objective, meter, -1, scratch.kernels, rowsAt(at.backward));
  }

  /** The points of the best alignment in the band. */
  async mostPoints(band: Band): Promise<number> {
    const { lengths, gaps } = this.objective;
    const { points } = await this.split(band, ...this.cornersOf(band));
    return points - gaps.extend * (lengths[band.i] + lengths[band.j]);
  }

  /** The best alignment in the band, with i as its first row. */
  async align(band: Band): Promise<Layout> {
    const columns = [band.i, band.j].map((sequence) => new Int32Array(this.objective.lengths[sequence]));
    let [width, y] = [0, 0];
    const place = (x: number, { y: position, isInGap }: Corner): void => {
      while (y < position) columns[1][y++] = width++;
      if (!isInGap) columns[1][y++] = width;
      columns[0][x] = width++;
    };
    const alignBetween = async (start: Corner, end: Corner): Promise<void> => {
      if (start.x === end.x || start.y === end.y) {
        for (let x = start.x; x < end.x; x++) place(x, { ...start, isInGap: true });
        return;
      }
      const middle = await this.split(band, start, end);
      await alignBetween(start, middle);
      place(middle.x, middle);
      await alignBetween({ ...middle, x: middle.x + 1, y: middle.y + (middle.isInGap ? 0 : 1) }, end);
    };
    await alignBetween(...this.cornersOf(band));
    while (y < columns[1].length) columns[1][y++] = width++;
    return { width, columns };
  }

  private cornersOf({ i, j }: Band): [Corner, Corner] {
    const { lengths } = this.objective;
    return [
      { x: 0, y: 0, isInGap: false },
      { x: lengths[i], y: lengths[j], isInGap: false },
    ];
  }

  /** Where the best way between two corners puts the middle letter of i. */
  private async split(band: Band, start: Corner, end: Corner): Promise<Split> {
    const { objective, forward, backward } = this;
    const [x, width] = [(start.x + end.x) >> 1, end.y - start.y];
    await forward.fill(band, start, x - start.x, width);
    await backward.fill(band, end, end.x - x - 1, width);
    const split = { x, y: 0, isInGap: true, points: -Infinity };
    for (let before = 0, after = width; after >= 0; before++, after--) {
      const y = start.y + before;
      const { open, credit } = gapAt(objective, band.j, y);
      const aroundGap =
        Math.max(forward.best[before], forward.above[before]) +
        Math.max(backward.best[after], backward.above[after]);
      const inGap = aroundGap + credit - open;
      const matched =
        after === 0
          ? -Infinity
          : forward.best[before] +
            backward.best[after - 1] +
            objective.match(band.i, x, band.j, y) +
            2 * objective.gaps.extend;
      if (Math.max(inGap, matched) <= split.points) continue;
      [split.y, split.isInGap, split.points] = [y, inGap > matched, Math.max(inGap, matched)];
    }
    await this.meter.spendOrStop(10 * (width + end.x - start.x));
    return split;
  }
}
