// Rubik's cube in the half-turn metric, with Korf's (1997) corner and edge databases.
import { InputError } from '../../errors.js';
import { type Domain, NO_MOVE, type Successors } from '../../search/domain.js';
import type { Databases } from '../databases/cache.js';
import { CORNERS, EDGES, faceOf, inverseOf, MOVES } from './cube.js';
import { Lookup } from './lookup.js';
import { CubeSpace } from './space.js';
import { type Cube, pack, PIECES, SOLVED, STATE_WORDS, turn, unpack } from './state.js';

export interface RubikSettings {
  scramble: number[];
  /** How many pieces each database follows. Seven corners fix the eighth. */
  corners: number;
  edges: number;
  databases: Databases;
}

/** No cube needs more (Rokicki, Kociemba, Davidson and Dethridge 2013). */
const MOST_MOVES = 20;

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
  /** The moves that no database has ruled out yet, and their estimates so far. */
  private readonly moves = new Uint8Array(MOVES);
  private readonly estimates = new Uint8Array(MOVES);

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
    return this.heuristic(state);
  }

  isGoal(state: Uint32Array): boolean {
    unpack(state, this.turned);
    return this.turned.every((place, piece) => place === this.target[piece]);
  }

  heuristic(state: Uint32Array): number {
    unpack(state, this.turned);
    return this.lookups.reduce((h, lookup) => Math.max(h, lookup.distance(this.turned)), 0);
  }

  expand(state: Uint32Array, successors: Successors): void {
    const { cube, turned, lookups, moves, estimates } = this;
    const { g, maxF } = successors;
    unpack(state, cube);
    let count = 0;
    for (let move = 0; move < MOVES; move++) {
      if (!mayFollow(move, successors.move)) continue;
      moves[count] = move;
      estimates[count++] = 0;
    }
    let leastSkipped = Infinity;
    for (let database = 0; database < lookups.length; database++) {
      const distances = lookups[database].distancesAfter(cube, moves, count);
      let kept = 0;
      for (let i = 0; i < count; i++) {
        if (g + 1 + distances[i] > maxF) {
          leastSkipped = Math.min(leastSkipped, g + 1 + distances[i]);
        } else {
          moves[kept] = moves[i];
          estimates[kept++] = Math.max(estimates[i], distances[i]);
        }
      }
      count = kept;
    }
    successors.skip(leastSkipped);
    for (let i = 0; i < count; i++) {
      turn(cube, moves[i], turned);
      pack(turned, state);
      successors.add(state, 1, estimates[i], moves[i]);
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
}

export function createDomain(settings: RubikSettings): Domain {
  const scrambled = SOLVED.slice();
  for (const move of settings.scramble) turn(scrambled, move, scrambled);
  return new Rubik(settings, scrambled, SOLVED);
}
