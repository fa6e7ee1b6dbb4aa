// Additive pattern databases for sliding tiles (Korf and Felner 2002).
import type { Databases } from '../databases/cache.js';
import { BLANK } from './board.js';
import { TileSpace } from './space.js';

/**
 * The tiles that the target has on cells with one letter form a pattern. The centre of the 5x5 board joins
 * the area that has the blank. With the blank in the corner that gives 4-4, 6-6-3 and 6-6-6-6.
 */
const AREAS: Record<number, string> = {
  3: 'aaa aab bbb',
  4: 'aaaa bbcc bbcc bbcc',
  5: 'aaabb aaabb cc*bb ccddd ccddd',
};

const [TRANSPOSED, HALF_TURNED] = [1, 6];

/** The eight symmetries of the board, each as the image of every cell. */
function symmetriesOf(width: number): number[][] {
  return Array.from({ length: 8 }, (_, symmetry) =>
    Array.from({ length: width * width }, (_, cell) => {
      let [row, column] = [Math.floor(cell / width), cell % width];
      if (symmetry & 1) [row, column] = [column, row];
      if (symmetry & 2) row = width - 1 - row;
      if (symmetry & 4) column = width - 1 - column;
      return row * width + column;
    }),
  );
}

interface Pattern {
  space: TileSpace;
  /** In the order of the database's own tiles. */
  tiles: Uint8Array;
  /** Where the database sees each cell. */
  view: Uint8Array;
}

/** A database knows cells and not the numbers on the tiles, so all images of an area share one. */
function patternOn(cells: number[], target: readonly number[]): Pattern {
  const width = Math.sqrt(target.length);
  const images = symmetriesOf(width).map((view) => {
    const ordered = cells.toSorted((a, b) => view[a] - view[b]);
    const seen = ordered.map((cell) => view[cell]);
    return {
      space: new TileSpace(width, seen, view[target.indexOf(BLANK)]),
      tiles: Uint8Array.from(ordered, (cell) => target[cell]),
      view: Uint8Array.from(view),
    };
  });
  return images.reduce((first, image) => (image.space.name < first.space.name ? image : first));
}

/** Two partitions of the tiles, one the other's reflection. `target` is the tile on each cell. */
function partitionsFor(target: readonly number[]): Pattern[][] {
  const width = Math.sqrt(target.length);
  const symmetries = symmetriesOf(width);
  const letters = AREAS[width].replaceAll(' ', '');
  const blank = target.indexOf(BLANK);
  return [symmetries[0], symmetries[TRANSPOSED]].map((view) => {
    // The layouts have a cell to spare at the top, which is the best place for the blank.
    if (2 * view[blank] >= target.length) view = view.map((cell) => symmetries[HALF_TURNED][cell]);
    const areas = view.map((cell) => letters[cell].replace('*', letters[view[blank]]));
    const cells = [...target.keys()].filter((cell) => cell !== blank);
    return [...new Set(cells.map((cell) => areas[cell]))].map((area) =>
      patternOn(
        cells.filter((cell) => areas[cell] === area),
        target,
      ),
    );
  });
}

export function tileSpaces(target: readonly number[]): TileSpace[] {
  return partitionsFor(target).flatMap((patterns) => patterns.map(({ space }) => space));
}

/** A pattern's database, and its latest answer. */
class Lookup {
  distance = 0;
  /** The pattern's tiles, as bits. */
  private readonly members: number;
  /** The blank may move within these cells, as the database sees them, without changing the answer. */
  private region = 0;
  private readonly distances: Uint8Array;
  private readonly seen: Uint8Array;

  constructor(
    private readonly pattern: Pattern,
    databases: Databases,
  ) {
    this.members = pattern.tiles.reduce((bits, tile) => bits | (1 << tile), 0);
    this.distances = new Uint8Array(databases[pattern.space.name]);
    this.seen = new Uint8Array(pattern.tiles.length);
  }

  update(cellOf: Uint8Array, movedTiles: number): void {
    const { seen } = this;
    const { tiles, view, space } = this.pattern;
    const blank = view[cellOf[BLANK]];
    if ((movedTiles & this.members) === 0 && (this.region >> blank) & 1) return;
    for (let i = 0; i < tiles.length; i++) seen[i] = view[cellOf[tiles[i]]];
    const entry = space.placings.entryOf(seen, blank);
    this.region = space.placings.regions[(entry / space.blockSize) | 0];
    this.distance = this.distances[entry];
  }
}

/** The greater of two sums of databases. Boards asked about in turn are alike, so most lookups are spared. */
export class PatternHeuristic {
  private readonly partitions: Lookup[][];
  private readonly previous: Uint8Array;

  constructor(target: readonly number[], databases: Databases) {
    this.partitions = partitionsFor(target).map((patterns) =>
      patterns.map((pattern) => new Lookup(pattern, databases)),
    );
    this.previous = new Uint8Array(target.length);
  }

  /** A lower bound on the moves to the target from the board with each tile at `cellOf[tile]`. */
  estimate(cellOf: Uint8Array): number {
    const { partitions, previous } = this;
    let movedTiles = 0;
    for (let tile = 1; tile < previous.length; tile++) {
      movedTiles |= (-(previous[tile] ^ cellOf[tile]) >>> 31) << tile;
      previous[tile] = cellOf[tile];
    }
    let h = 0;
    for (let partition = 0; partition < partitions.length; partition++) {
      const lookups = partitions[partition];
      let sum = 0;
      for (let i = 0; i < lookups.length; i++) {
        lookups[i].update(cellOf, movedTiles);
        sum += lookups[i].distance;
      }
      h = Math.max(h, sum);
    }
    return h;
  }
}
