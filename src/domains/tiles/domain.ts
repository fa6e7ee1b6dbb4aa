import type { Domain, Successors } from '../../search/domain.js';
import type { BitFields } from '../bit-fields.js';
import { exactCost } from '../exact-cost.js';
import { BLANK, boardFields, cellDistance, goalBoard } from './board.js';

export interface TilesSettings {
  board: number[];
  /** With `sqrt`, a move costs the square root of the number on the tile. */
  cost: 'unit' | 'sqrt';
}

/** A move is the blank's direction: up, left, right or down. */
export const MOVES = 4;
const opposite = (move: number): number => MOVES - 1 - move;

/** No board of this many cells needs more moves. The first two are exact. */
const MOST_MOVES: Record<number, number> = { 9: 31, 16: 80, 25: 254 };

/** The cell that each move takes the blank to, or -1 at an edge. */
function neighbourTable(width: number): Int8Array {
  const cells = width * width;
  return Int8Array.from({ length: cells * MOVES }, (_, entry) => {
    const cell = Math.floor(entry / MOVES);
    const to = cell + [-width, -1, 1, width][entry % MOVES];
    return to >= 0 && to < cells && cellDistance(width, cell, to) === 1 ? to : -1;
  });
}

/** The sliding-tile puzzle, with the Manhattan distance weighted by each tile's cost. */
export class Tiles implements Domain {
  readonly stateWords: number;
  readonly moveBits = 2;
  readonly integerCosts: boolean;
  readonly maxCost?: number;
  protected readonly cells: number;
  protected readonly fields: BitFields;
  protected readonly neighbours: Int8Array;
  private readonly costs: Float64Array;
  /** The least cost of taking a tile from a cell to its target, at `tile * cells + cell`. */
  private readonly distances: Float64Array;
  private readonly goal: Uint32Array;

  constructor(
    protected readonly settings: TilesSettings,
    protected readonly target = goalBoard(settings.board.length),
  ) {
    const cells = (this.cells = target.length);
    const width = Math.sqrt(cells);
    this.fields = boardFields(cells);
    this.stateWords = this.fields.words;
    this.integerCosts = settings.cost === 'unit';
    if (this.integerCosts) this.maxCost = MOST_MOVES[cells];
    this.neighbours = neighbourTable(width);
    this.costs = Float64Array.from(goalBoard(cells), (tile) =>
      this.integerCosts ? Math.sign(tile) : exactCost(Math.sqrt(tile)),
    );
    this.distances = Float64Array.from({ length: cells * cells }, (_, entry) => {
      const tile = Math.floor(entry / cells);
      return this.costs[tile] * cellDistance(width, entry % cells, target.indexOf(tile));
    });
    this.goal = new Uint32Array(this.stateWords);
    this.fields.pack(target, this.goal);
  }

  start(state: Uint32Array): number {
    this.fields.pack(this.settings.board, state);
    return this.heuristic(state);
  }

  isGoal(state: Uint32Array): boolean {
    return this.goal.every((word, index) => word === state[index]);
  }

  heuristic(state: Uint32Array): number {
    const { cells, fields, distances } = this;
    let h = 0;
    for (let cell = 0; cell < cells; cell++) h += distances[fields.get(state, cell) * cells + cell];
    return h;
  }

  expand(state: Uint32Array, successors: Successors): void {
    const { cells, fields, distances } = this;
    let blank = 0;
    let h = 0;
    for (let cell = 0; cell < cells; cell++) {
      const tile = fields.get(state, cell);
      h += distances[tile * cells + cell];
      blank += cell * Number(tile === BLANK);
    }
    for (let move = 0; move < MOVES; move++) {
      const from = this.neighbours[blank * MOVES + move];
      if (from < 0 || opposite(move) === successors.move) continue;
      const tile = fields.get(state, from);
      const change = distances[tile * cells + blank] - distances[tile * cells + from];
      this.swap(state, tile, from, blank);
      successors.add(state, this.costs[tile], h + change, move);
      this.swap(state, tile, from, blank);
    }
  }

  undo(state: Uint32Array, move: number): void {
    const blank = this.fields.unpack(state).indexOf(BLANK);
    const from = this.neighbours[blank * MOVES + opposite(move)];
    this.swap(state, this.fields.get(state, from), from, blank);
  }

  oppositeMove(move: number): number {
    return opposite(move);
  }

  reverse(): Domain {
    return new Tiles({ ...this.settings, board: this.target }, this.settings.board);
  }

  /** The tiles on the last cells. The corner, which the blank visits least, is in the high bits. */
  bucketHash(state: Uint32Array): number {
    return state[this.stateWords - 1];
  }

  /** Exchanges a tile and the blank, whichever of the two cells each is on. */
  protected swap(state: Uint32Array, tile: number, a: number, b: number): void {
    this.fields.toggle(state, a, tile);
    this.fields.toggle(state, b, tile);
  }
}

export function createDomain(settings: TilesSettings): Domain {
  return new Tiles(settings);
}
