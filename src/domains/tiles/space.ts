import { countBits, countBitsBelow, lowestBit } from '../../bits.js';
import type { PatternSpace } from '../databases/build.js';

const LOW_CELLS = 13;
const LOW_MASK = (1 << LOW_CELLS) - 1;

/** Sets of cells on a square board, as bits. */
class Board {
  readonly all: number;
  private readonly notLeft: number;
  private readonly notRight: number;

  constructor(readonly width: number) {
    this.all = (1 << (width * width)) - 1;
    const leftColumn = this.all / ((1 << width) - 1);
    this.notLeft = this.all ^ leftColumn;
    this.notRight = this.all ^ (leftColumn << (width - 1));
  }

  neighbours(cells: number): number {
    const { width, notLeft, notRight, all } = this;
    return (((cells & notLeft) >> 1) | ((cells & notRight) << 1) | (cells << width) | (cells >> width)) & all;
  }

  /** The cells that the blank can reach from `seed` without moving an `occupied` one. */
  region(seed: number, occupied: number): number {
    for (let region = seed; ;) {
      const grown = (region | this.neighbours(region)) & ~occupied;
      if (grown === region) return region;
      region = grown;
    }
  }
}

/** The next larger number with as many set bits. */
function nextSubset(bits: number): number {
  const carried = bits + (bits & -bits);
  return carried | ((bits ^ carried) >> (2 + lowestBit(bits)));
}

/**
 * Numbers the placings of `tiles` tiles and the blank. A block is a set of occupied cells with one of the
 * regions between them, and an entry in it is an order of the tiles. Keeping the blank's region makes the
 * heuristic consistent, which the minimum over all regions is not.
 */
export class Placings {
  private static readonly known = new Map<string, Placings>();

  static of(width: number, tiles: number): Placings {
    const key = `${width} ${tiles}`;
    if (!Placings.known.has(key)) Placings.known.set(key, new Placings(new Board(width), tiles));
    return Placings.known.get(key)!;
  }

  readonly orders: number = 1;
  /** Of each block. */
  readonly occupied: Int32Array;
  readonly regions: Int32Array;
  /** A set's rank is the sum of one entry for its low cells and one for its high cells. */
  private readonly lowRanks = new Int32Array(1 << LOW_CELLS);
  private readonly highRanks: Int32Array;
  private readonly firstBlocks: Int32Array;

  private constructor(
    readonly board: Board,
    readonly tiles: number,
  ) {
    for (let tile = 2; tile <= tiles; tile++) this.orders *= tile;
    this.highRanks = new Int32Array((board.all >> LOW_CELLS) + 1).fill(-1);
    const [occupied, regions, firstBlocks]: number[][] = [[], [], []];
    for (let cells = (1 << tiles) - 1; cells <= board.all; cells = nextSubset(cells)) {
      const high = cells >> LOW_CELLS;
      if (this.highRanks[high] < 0) this.highRanks[high] = firstBlocks.length;
      this.lowRanks[cells & LOW_MASK] = firstBlocks.length - this.highRanks[high];
      firstBlocks.push(regions.length);
      for (let free = board.all ^ cells; free !== 0; free ^= regions[regions.length - 1]) {
        occupied.push(cells);
        regions.push(board.region(free & -free, cells));
      }
    }
    this.occupied = Int32Array.from(occupied);
    this.regions = Int32Array.from(regions);
    this.firstBlocks = Int32Array.from(firstBlocks);
  }

  blockOf(occupied: number, blank: number): number {
    let block = this.firstBlocks[this.highRanks[occupied >> LOW_CELLS] + this.lowRanks[occupied & LOW_MASK]];
    while (((this.regions[block] >> blank) & 1) === 0) block++;
    return block;
  }

  /** The entry for tiles at `cells`. */
  entryOf(cells: Uint8Array, blank: number): number {
    let occupied = 0;
    let order = 0;
    for (let tile = 0; tile < this.tiles; tile++) {
      order = order * (tile + 1) + countBitsBelow(occupied, cells[tile]);
      occupied |= 1 << cells[tile];
    }
    return this.blockOf(occupied, blank) * this.orders + order;
  }
}

/** Every order of `tiles` tiles, as `entryOf` numbers them: each is the tiles as they lie along the board. */
function ordersOf(tiles: number): number[][] {
  if (tiles === 0) return [[]];
  return ordersOf(tiles - 1).flatMap((order) =>
    Array.from({ length: tiles }, (_, at) => order.toSpliced(at, 0, tiles - 1)),
  );
}

/** Map `from * tiles + to` takes the tile that is `from`-th along the board, and makes it `to`-th. */
function reorderings(tiles: number): Int32Array[] {
  const orders = ordersOf(tiles);
  const numbers = new Map(orders.map((order, number) => [order.join(), number]));
  return Array.from({ length: tiles * tiles }, (_, map) => {
    const [from, to] = [Math.floor(map / tiles), map % tiles];
    return Int32Array.from(orders, (order) =>
      numbers.get(order.toSpliced(from, 1).toSpliced(to, 0, order[from]).join())!,
    );
  });
}

/** Tiles whose goal is `cells`, in rising order. Only their own moves count, so disjoint patterns add up. */
export class TileSpace implements PatternSpace {
  readonly name: string;
  readonly blocks: number;
  readonly blockSize: number;
  readonly goal: number;
  readonly placings: Placings;
  private maps?: Int32Array[];

  constructor(width: number, cells: readonly number[], blank: number) {
    this.placings = Placings.of(width, cells.length);
    this.blocks = this.placings.regions.length;
    this.blockSize = this.placings.orders;
    this.goal = this.placings.entryOf(Uint8Array.from(cells), blank);
    const region = this.placings.regions[Math.floor(this.goal / this.blockSize)];
    this.name = `tiles-${width}x${width}-${cells.join('.')}-blank-${lowestBit(region)}`;
  }

  moves(block: number, visit: (target: number, map: Int32Array) => void): void {
    const { placings } = this;
    const { board, tiles } = placings;
    const maps = (this.maps ??= reorderings(tiles));
    const occupied = placings.occupied[block];
    for (let tile = 0, rest = occupied; tile < tiles; tile++, rest &= rest - 1) {
      const from = rest & -rest;
      for (let free = board.neighbours(from) & placings.regions[block]; free !== 0; free &= free - 1) {
        const to = free & -free;
        const moved = occupied ^ from ^ to;
        visit(placings.blockOf(moved, lowestBit(from)), maps[tile * tiles + countBits(moved & (to - 1))]);
      }
    }
  }
}
