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

  /** The number that the row's cell at position 0 would have. */
  base(row: number): number {
    return this.starts[row] - this.from[row];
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

/** Whether `left` covers the slacks that a pair's two sequences have with each third one, when they are in tile (a, b). */
function hasRoom(left: number, a: number, b: number, thirds: readonly Tiles[][]): boolean {
  for (let n = 0; n < thirds.length && left >= 0; n++) {
    // The third sequence may stand anywhere.
    const [one, other] = [thirds[n][0][a], thirds[n][1][b]];
    let least = MAX_LOSS;
    for (let c = 0; c < one.length; c++) if (one[c] + other[c] < least) least = one[c] + other[c];
    left -= least;
  }
  return left >= 0;
}

export interface Slacks {
  /** What the pairs' optima have to spare. If it is negative, they rule out every alignment. */
  allowance: number;
  /** `tiles[i][j]` has sequence i down and j across. */
  tiles: Tiles[][];
}

/** For the alignments that earn `least` points or more. */
export function* measureSlacks(family: Family, least: number): Check<Slacks> {
  const { members } = family;
  const cells = [...pairsOf(members.length)].map(
    ([i, j]) => (members[i].length + 1) * (members[j].length + 1),
  );
  if (Math.max(...cells) > MAX_PAIR_CELLS || sum(cells) > MAX_CELLS) throw tooLarge('its pair tables');
  const slacks: Slacks = { allowance: -least, tiles: members.map(() => []) };
  yield* eachPair(family, function* (i, j) {
    const { optimum, tiles } = yield* measureSlack(family, i, j);
    slacks.tiles[i][j] = tiles;
    slacks.tiles[j][i] = range(tiles[0].length).map((b) =>
      new Int32Array(tiles.length).map((_, a) => tiles[a][b]),
    );
    slacks.allowance += optimum;
  });
  return slacks;
}

/** The cells of a pair that such an alignment may visit. */
export function pairBand({ members }: Family, { allowance, tiles }: Slacks, i: number, j: number): Band {
  const thirds = range(members.length)
    .filter((h) => h !== i && h !== j)
    .map((h) => [tiles[i][h], tiles[j][h]]);
  const spans = tiles[i][j].map((row, a) => {
    const passes = (slack: number, b: number): boolean => hasRoom(allowance - slack, a, b, thirds);
    return [Math.max(row.findIndex(passes), 0) << TILE_BITS, (row.findLastIndex(passes) + 1) << TILE_BITS];
  });
  const rows = new Int32Array(members[i].length + 1);
  return new Band(
    rows.map((_, x) => spans[x >> TILE_BITS][0]),
    rows.map((_, x) => Math.min(spans[x >> TILE_BITS][1], members[j].length + 1)),
  );
}
