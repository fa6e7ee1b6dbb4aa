// Rubik's cube in the half-turn metric, with Korf's (1997) corner and edge databases.
import { InputError } from '../../errors.js';
import { type Domain, NO_MOVE, type Successors } from '../../search/domain.js';
import type { Databases } from '../databases/cache.js';
import { CORNERS, EDGES, faceOf, inverseOf, MOVES, type PieceKind, PLACES, twisted } from './cube.js';
import { CubeSpace } from './space.js';

export interface RubikSettings {
  scramble: number[];
  /** How many pieces each database follows. Seven corners fix the eighth. */
  corners: number;
  edges: number;
  databases: Databases;
}

/** A cube is the places of its corners and then of its edges. */
type Cube = Uint8Array;

const PIECES = CORNERS.positions + EDGES.positions;
const firstPieceOf = (kind: PieceKind): number => (kind === CORNERS ? 0 : CORNERS.positions);
const kindOf = (piece: number): PieceKind => (piece < CORNERS.positions ? CORNERS : EDGES);

/** A state leaves out the first corner and the last edge, which the other pieces fix. */
const STATE_WORDS = 3;
const PLACES_PER_WORD = 6;
const PLACE_BITS = 5;
const PLACE_MASK = 31;

/** No cube needs more (Rokicki, Kociemba, Davidson and Dethridge 2013). */
const MOST_MOVES = 20;

const SOLVED: Cube = Uint8Array.from({ length: PIECES }, (_, piece) => {
  const kind = kindOf(piece);
  return (piece - firstPieceOf(kind)) * kind.twists;
});

function turn(cube: Cube, move: number, turned: Cube): void {
  const [cornerTurns, edgeTurns, at] = [CORNERS.turns, EDGES.turns, move * PLACES];
  for (let piece = 0; piece < CORNERS.positions; piece++) turned[piece] = cornerTurns[at + cube[piece]];
  for (let piece = CORNERS.positions; piece < PIECES; piece++) turned[piece] = edgeTurns[at + cube[piece]];
}

function pack(cube: Cube, state: Uint32Array): void {
  for (let word = 0, piece = 1; word < STATE_WORDS; word++) {
    let bits = 0;
    for (let field = 0; field < PLACES_PER_WORD; field++) bits = (bits << PLACE_BITS) | cube[piece++];
    state[word] = bits;
  }
}

/** Every position is taken once, and the twists of a kind add up to whole turns. */
function placeLeftOut({ positions, twists }: PieceKind, cube: Cube, firstKnown: number): number {
  let position = (positions * (positions - 1)) / 2;
  let sum = 0;
  for (let piece = firstKnown; piece < firstKnown + positions - 1; piece++) {
    position -= (cube[piece] / twists) | 0;
    sum += cube[piece];
  }
  return position * twists + ((twists - (sum % twists)) % twists);
}

function unpack(state: Uint32Array, cube: Cube): void {
  for (let word = 0, piece = 1; word < STATE_WORDS; word++) {
    for (let field = PLACES_PER_WORD - 1; field >= 0; field--) {
      cube[piece++] = (state[word] >>> (field * PLACE_BITS)) & PLACE_MASK;
    }
  }
  cube[0] = placeLeftOut(CORNERS, cube, 1);
  cube[PIECES - 1] = placeLeftOut(EDGES, cube, CORNERS.positions);
}

/**
 * Looks a cube up in a database, whatever the target. It follows the stickers that the target has where the
 * database's own pieces are at home, with the cube held upright or upside down.
 */
class Lookup {
  private readonly distances: Uint8Array;
  private readonly pieces: Uint8Array;
  /** `seenAt[i * PLACES + place]` is the place of the database's piece `i` when `pieces[i]` is at `place`. */
  private readonly seenAt: Uint8Array;
  private readonly places: Uint8Array;

  constructor(
    private readonly space: CubeSpace,
    { databases, target, upsideDown }: { databases: Databases; target: Cube; upsideDown: boolean },
  ) {
    const { kind, pieces } = space;
    const held = (place: number): number => (upsideDown ? kind.upsideDown[place] : place);
    this.distances = new Uint8Array(databases[space.name]);
    this.pieces = new Uint8Array(pieces);
    this.seenAt = new Uint8Array(pieces * PLACES);
    this.places = new Uint8Array(pieces);
    for (let piece = firstPieceOf(kind); piece < firstPieceOf(kind) + kind.positions; piece++) {
      for (let sticker = 0; sticker < kind.twists; sticker++) {
        const home = held(twisted(kind, target[piece], sticker)) / kind.twists;
        if (!Number.isInteger(home) || home >= pieces) continue;
        this.pieces[home] = piece;
        for (let place = 0; place < PLACES; place++) {
          this.seenAt[home * PLACES + place] = held(twisted(kind, place, sticker));
        }
      }
    }
  }

  distance(cube: Cube): number {
    const { pieces, seenAt, places } = this;
    for (let i = 0; i < pieces.length; i++) places[i] = seenAt[i * PLACES + cube[pieces[i]]];
    return this.distances[this.space.entryOf(places)];
  }
}

type Pieces = Pick<RubikSettings, 'corners' | 'edges'>;

/** Up to this many turns, the search with small databases is over before the large ones could be built. */
const SHORT_SCRAMBLE = 10;
const MOST_EDGES = 7;

export function choosePieces(turns: number, edges?: number): Pieces {
  if (edges === undefined)
    return turns <= SHORT_SCRAMBLE ? { corners: 5, edges: 4 } : { corners: 7, edges: 6 };
  if (edges > MOST_EDGES)
    throw new InputError(`a database can follow at most ${MOST_EDGES} edges, not ${edges}`);
  return { corners: 7, edges };
}

export function rubikSpaces({ corners, edges }: Pieces): CubeSpace[] {
  return [new CubeSpace(CORNERS, corners), new CubeSpace(EDGES, edges)];
}

/** Two turns of a face are one turn, and turns of opposite faces commute, so one order of them is enough. */
function mayFollow(move: number, previous: number): boolean {
  if (previous === NO_MOVE) return true;
  const [face, previousFace] = [faceOf(move), faceOf(previous)];
  return face >> 1 !== previousFace >> 1 || face > previousFace;
}

class Rubik implements Domain {
  readonly stateWords = STATE_WORDS;
  readonly integerCosts = true;
  readonly moveBits = 5;
  readonly maxCost: number;
  private readonly lookups: Lookup[];
  private readonly cube: Cube = new Uint8Array(PIECES);
  private readonly turned: Cube = new Uint8Array(PIECES);

  constructor(
    private readonly settings: RubikSettings,
    private readonly from: Cube,
    private readonly target: Cube,
  ) {
    const { databases, scramble } = settings;
    this.maxCost = Math.min(scramble.length, MOST_MOVES);
    const [corners, edges] = rubikSpaces(settings);
    this.lookups = [
      new Lookup(corners, { databases, target, upsideDown: false }),
      new Lookup(edges, { databases, target, upsideDown: false }),
      new Lookup(edges, { databases, target, upsideDown: true }),
    ];
  }

  start(state: Uint32Array): number {
    pack(this.from, state);
    return this.estimate(this.from, Infinity);
  }

  isGoal(state: Uint32Array): boolean {
    unpack(state, this.turned);
    return this.turned.every((place, piece) => place === this.target[piece]);
  }

  heuristic(state: Uint32Array): number {
    unpack(state, this.turned);
    return this.estimate(this.turned, Infinity);
  }

  expand(state: Uint32Array, successors: Successors): void {
    const { cube, turned } = this;
    const { g, move: previous, maxF } = successors;
    const maxH = maxF - g - 1;
    unpack(state, cube);
    for (let move = 0; move < MOVES; move++) {
      if (!mayFollow(move, previous)) continue;
      turn(cube, move, turned);
      const h = this.estimate(turned, maxH);
      if (h > maxH) {
        successors.skip(g + 1 + h);
      } else {
        pack(turned, state);
        successors.add(state, 1, h, move);
      }
    }
  }

  undo(state: Uint32Array, move: number): void {
    unpack(state, this.turned);
    turn(this.turned, inverseOf(move), this.turned);
    pack(this.turned, state);
  }

  oppositeMove(move: number): number {
    return inverseOf(move);
  }

  reverse(): Domain {
    return new Rubik(this.settings, this.target, this.from);
  }

  /** The greatest of the distances, or the first that is above `limit`. */
  private estimate(cube: Cube, limit: number): number {
    let h = 0;
    for (let i = 0; i < this.lookups.length && h <= limit; i++)
      h = Math.max(h, this.lookups[i].distance(cube));
    return h;
  }
}

export function createDomain(settings: RubikSettings): Domain {
  const scrambled = SOLVED.slice();
  for (const move of settings.scramble) turn(scrambled, move, scrambled);
  return new Rubik(settings, scrambled, SOLVED);
}
