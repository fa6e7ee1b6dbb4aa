// Where a good alignment can go, by its pairs alone (Carrillo and Lipman 1988). A pair's slack at a place is how much
// less than its optimum it earns if it passes there. The slacks of distinct pairs add up, and must fit in an allowance.
import { pairsOf, range, sum, tooLarge } from './certificate.js';
import { type Check, eachPair, type Family } from './family.js';
import { fillPair, reversed } from './pair.js';

/** Slack is kept for tiles of 4 by 4 cells. */
const TILE_BITS = 2;
/** Of one pair, at 12 bytes each, and of all. The prover has room for no more. */
const [MAX_PAIR_CELLS, MAX_CELLS] = [2 ** 27, 2 ** 28];
/** A slack or a loss is cut off here, which only makes it say less. */
export const MAX_LOSS = 2 ** 28;

/** For each row, the positions from `from[row]` up to `to[row]`. Its cells are numbered row by row. */
export class Band {
  readonly starts: Int32Array;
  readonly size: number = 0;

  constructor(
    readonly from: Int32Array,
    readonly to: Int32Array,
  ) {
    this.starts = new Int32Array(from.length + 1);
    for (let row = 0; row < from.length; row++)
      this.starts[row + 1] = this.size += Math.max(to[row] - from[row], 0);
    if (this.size >= 2 ** 31) throw tooLarge('its tables');
  }

  /** The cell's number, or -1 if the band does not hold it. */
  cell(row: number, position: number): number {
    const isInside =
      row >= 0 && row < this.from.length && position >= this.from[row] && position < this.to[row];
    return isInside ? this.starts[row] + position - this.from[row] : -1;
  }

  forEach(use: (row: number, position: number, cell: number) => void): void {
    for (let row = 0, cell = 0; row < this.from.length; row++)
      for (let position = this.from[row]; position < this.to[row]; position++) use(row, position, cell++);
  }
}

type Tiles = Int32Array[];

function* measureSlack(family: Family, i: number, j: number): Check<{ optimum: number; tiles: Tiles }> {
  const [first, second] = [family.members[i], family.members[j]];
  const [rows, columns] = [first.length + 1, second.length + 1];
  // No pair of this size earns 2^30, and raising what the rest earns only lowers a slack.
  const rest = new Int32Array(3 * rows * columns);
  const optimum = yield* fillPair(family, reversed(first), reversed(second), {
    onRow: (x, { best, down, across }) =>
      [best, down, across].forEach((row, kind) => {
        const start = (3 * (first.length - x) + kind) * columns;
        for (let y = 0; y < columns; y++) rest[start + y] = row[y] > -(2 ** 30) ? row[y] : -(2 ** 30);
      }),
  });
  const tiles = range((first.length >> TILE_BITS) + 1).map(() =>
    new Int32Array((second.length >> TILE_BITS) + 1).fill(MAX_LOSS),
  );
  yield* fillPair(family, first, second, {
    onRow(x, { best, down, across }) {
      const slack = tiles[x >> TILE_BITS];
      for (let y = 0, at = 3 * x * columns + second.length; y < columns; y++, at--) {
        // A gap that runs through the cell was opened on both sides of it.
        const descending = down[y] + rest[at + columns] + second.opens[y];
        const crossing = across[y] + rest[at + 2 * columns] + first.opens[x];
        const loss = optimum - Math.max(best[y] + rest[at], descending, crossing);
        if (loss < slack[y >> TILE_BITS]) slack[y >> TILE_BITS] = Math.max(loss, 0);
      }
    },
  });
  return { optimum, tiles };
}

/** The cells of the tiles from the first to the last that pass a test. */
function spanOf(tiles: number, passes: (tile: number) => boolean): [number, number] {
  let [from, to] = [0, tiles];
  while (from < to && !passes(from)) from++;
  while (from < to && !passes(to - 1)) to--;
  return [from << TILE_BITS, to << TILE_BITS];
}

export class PairRegion {
  /** `slack[i][j]` has sequence i down and j across. */
  private readonly slack: Tiles[][];
  /** For i < j, the least slack of an alignment through each tile, over the pairs that hold i or j. */
  private readonly total: Tiles[][];
  allowance = 0;

  constructor(private readonly family: Family) {
    [this.slack, this.total] = [family.members.map(() => []), family.members.map(() => [])];
  }

  /** Returns false if the pairs alone show that no alignment earns `least` points. */
  *measure(least: number): Check<boolean> {
    const { members } = this.family;
    const cells = [...pairsOf(members.length)].map(
      ([i, j]) => (members[i].length + 1) * (members[j].length + 1),
    );
    if (Math.max(...cells) > MAX_PAIR_CELLS || sum(cells) > MAX_CELLS) throw tooLarge('its pair tables');
    this.allowance = -least;
    yield* eachPair(this.family, (i, j) => this.measurePair(i, j));
    return this.allowance >= 0;
  }

  /** The cells of a pair that such an alignment may visit. */
  pairBand(i: number, j: number): Band {
    const { members } = this.family;
    const thirds = range(members.length).filter((h) => h !== i && h !== j);
    this.total[i][j] = this.slack[i][j].map((row, a) =>
      row.map((slack, b) => {
        for (let n = 0; n < thirds.length && slack <= this.allowance; n++)
          slack += this.slackVia(i, j, thirds[n], a, b);
        return Math.min(slack, MAX_LOSS);
      }),
    );
    const spans = this.total[i][j].map((row) => spanOf(row.length, (b) => row[b] <= this.allowance));
    const rows = new Int32Array(members[i].length + 1);
    return new Band(
      rows.map((_, x) => spans[x >> TILE_BITS][0]),
      rows.map((_, x) => Math.min(spans[x >> TILE_BITS][1], members[j].length + 1)),
    );
  }

  /** For each position of i and j, those of h that go with it. Needs the three pairs' bands. */
  thirdSpans(i: number, j: number, h: number): (x: number, y: number) => [number, number] {
    const { slack, allowance } = this;
    const [outsideIJ, outsideIH, outsideJH] = [
      this.outside(i, j, h),
      this.outside(i, h, j),
      this.outside(j, h, i),
    ];
    const spans = slack[i][j].map((row, a) =>
      Array.from(row, (own, b) =>
        spanOf(outsideIJ[a][b] > allowance ? 0 : slack[i][h][a].length, (c) => {
          // The three outside slacks have pairs in common, so only the largest counts.
          const outside = Math.max(outsideIJ[a][b], outsideIH[a][c], outsideJH[b][c]);
          return own + slack[i][h][a][c] + slack[j][h][b][c] + outside <= allowance;
        }),
      ),
    );
    return (x, y) => spans[x >> TILE_BITS][y >> TILE_BITS];
  }

  private *measurePair(i: number, j: number): Check {
    const { optimum, tiles } = yield* measureSlack(this.family, i, j);
    this.slack[i][j] = tiles;
    this.slack[j][i] = range(tiles[0].length).map((b) =>
      new Int32Array(tiles.length).map((_, a) => tiles[a][b]),
    );
    this.allowance += optimum;
  }

  /** The least slack of the two pairs that h forms with i and j, wherever it stands when they are in tile (a, b). */
  private slackVia(i: number, j: number, h: number, a: number, b: number): number {
    const [one, other] = [this.slack[i][h][a], this.slack[j][h][b]];
    let least = MAX_LOSS;
    for (let c = 0; c < one.length; c++) if (one[c] + other[c] < least) least = one[c] + other[c];
    return least;
  }

  /** The part of each tile's total that comes from sequences outside the triple. */
  private outside(i: number, j: number, h: number): Tiles {
    return this.total[i][j].map((row, a) =>
      row.map((total, b) =>
        total > this.allowance ? MAX_LOSS : total - this.slack[i][j][a][b] - this.slackVia(i, j, h, a, b),
      ),
    );
  }
}
