import type { Databases } from '../databases/cache.js';
import { MOVES, PLACES, twisted } from './cube.js';
import type { CubeSpace } from './space.js';
import { type Cube, firstPieceOf } from './state.js';

/** A move number for leaving the cube as it is. */
const STAY = MOVES;

/**
 * Looks a cube up in a database, whatever the target. It follows the stickers that the target has where the
 * database's own pieces are at home, with the cube held upright or upside down.
 */
export class Lookup {
  private readonly distances: Uint8Array;
  /** The cube's piece that stands for each piece of the database. */
  private readonly pieces: Uint8Array;
  /** By move, piece of the database and place of its stand-in: where the database sees it after the move. */
  private readonly seenAt: Uint8Array;
  private readonly places: Uint8Array;
  private readonly found = new Int32Array(MOVES);

  constructor(
    private readonly space: CubeSpace,
    { databases, target, upsideDown }: { databases: Databases; target: Cube; upsideDown: boolean },
  ) {
    const { kind, pieces } = space;
    const seen = (place: number, sticker: number): number =>
      upsideDown ? kind.upsideDown[twisted(kind, place, sticker)] : twisted(kind, place, sticker);
    this.distances = new Uint8Array(databases[space.name]);
    this.pieces = new Uint8Array(pieces);
    this.seenAt = new Uint8Array((STAY + 1) * pieces * PLACES);
    this.places = new Uint8Array(pieces);
    for (let piece = firstPieceOf(kind); piece < firstPieceOf(kind) + kind.positions; piece++) {
      for (let sticker = 0; sticker < kind.twists; sticker++) {
        const home = seen(target[piece], sticker) / kind.twists;
        if (!Number.isInteger(home) || home >= pieces) continue;
        this.pieces[home] = piece;
        for (let move = 0; move <= STAY; move++) {
          for (let place = 0; place < PLACES; place++) {
            const turned = move === STAY ? place : kind.turns[move * PLACES + place];
            this.seenAt[(move * pieces + home) * PLACES + place] = seen(turned, sticker);
          }
        }
      }
    }
  }

  distance(cube: Cube): number {
    return this.distances[this.entryAfter(cube, STAY)];
  }

  /** Each read misses the processor's cache. In a loop of their own, the misses overlap. */
  distancesAfter(cube: Cube, moves: Uint8Array, count: number): Int32Array {
    const { found, distances } = this;
    for (let i = 0; i < count; i++) found[i] = this.entryAfter(cube, moves[i]);
    for (let i = 0; i < count; i++) found[i] = distances[found[i]];
    return found;
  }

  private entryAfter(cube: Cube, move: number): number {
    const { pieces, seenAt, places } = this;
    const count = pieces.length;
    for (let i = 0; i < count; i++) places[i] = seenAt[(move * count + i) * PLACES + cube[pieces[i]]];
    return this.space.entryOf(places);
  }
}
