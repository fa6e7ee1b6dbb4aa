import type { Domain, Successors } from '../../search/domain.js';
import type { Databases } from '../databases/cache.js';
import { BLANK } from './board.js';
import { MOVES, Tiles, type TilesSettings } from './domain.js';
import { PatternHeuristic } from './patterns.js';

export interface DatabaseTilesSettings extends TilesSettings {
  cost: 'unit';
  /** Towards the goal, and also towards the start if the domain is to be reversed. */
  databases: Databases;
}

/** The sliding-tile puzzle, with additive pattern databases in place of the Manhattan distance. */
class DatabaseTiles extends Tiles {
  private readonly patterns: PatternHeuristic;
  private readonly cellOf = new Uint8Array(this.cells);

  constructor(
    protected override readonly settings: DatabaseTilesSettings,
    target?: number[],
  ) {
    super(settings, target);
    this.patterns = new PatternHeuristic(this.target, settings.databases);
  }

  override heuristic(state: Uint32Array): number {
    this.locateTiles(state);
    return this.patterns.estimate(this.cellOf);
  }

  override expand(state: Uint32Array, successors: Successors): void {
    const { cellOf } = this;
    this.locateTiles(state);
    const blank = cellOf[BLANK];
    for (let move = 0; move < MOVES; move++) {
      const from = this.neighbours[blank * MOVES + move];
      if (from < 0 || this.oppositeMove(move) === successors.move) continue;
      const tile = this.fields.get(state, from);
      cellOf[tile] = blank;
      cellOf[BLANK] = from;
      this.swap(state, tile, from, blank);
      successors.add(state, 1, this.patterns.estimate(cellOf), move);
      this.swap(state, tile, from, blank);
      cellOf[tile] = from;
    }
  }

  override reverse(): Domain {
    return new DatabaseTiles({ ...this.settings, board: this.target }, this.settings.board);
  }

  private locateTiles(state: Uint32Array): void {
    for (let cell = 0; cell < this.cells; cell++) this.cellOf[this.fields.get(state, cell)] = cell;
  }
}

export function createDomain(settings: DatabaseTilesSettings): Domain {
  return new DatabaseTiles(settings);
}
