import { CORNERS, EDGES, type PieceKind, PLACES } from './cube.js';

/** A cube is the places of its corners and then of its edges. */
export type Cube = Uint8Array;

export const PIECES = CORNERS.positions + EDGES.positions;
export const firstPieceOf = (kind: PieceKind): number => (kind === CORNERS ? 0 : CORNERS.positions);
const kindOf = (piece: number): PieceKind => (piece < CORNERS.positions ? CORNERS : EDGES);

/** A state leaves out the first corner and the last edge, which the other pieces fix. */
export const STATE_WORDS = 3;
const PLACES_PER_WORD = 6;
const PLACE_BITS = 5;
const PLACE_MASK = 31;

export const SOLVED: Cube = Uint8Array.from({ length: PIECES }, (_, piece) => {
  const kind = kindOf(piece);
  return (piece - firstPieceOf(kind)) * kind.twists;
});

export function turn(cube: Cube, move: number, turned: Cube): void {
  const [cornerTurns, edgeTurns, at] = [CORNERS.turns, EDGES.turns, move * PLACES];
  for (let piece = 0; piece < CORNERS.positions; piece++) turned[piece] = cornerTurns[at + cube[piece]];
  for (let piece = CORNERS.positions; piece < PIECES; piece++) turned[piece] = edgeTurns[at + cube[piece]];
}

export function pack(cube: Cube, state: Uint32Array): void {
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

export function unpack(state: Uint32Array, cube: Cube): void {
  for (let word = 0, piece = 1; word < STATE_WORDS; word++) {
    for (let field = PLACES_PER_WORD - 1; field >= 0; field--) {
      cube[piece++] = (state[word] >>> (field * PLACE_BITS)) & PLACE_MASK;
    }
  }
  cube[0] = placeLeftOut(CORNERS, cube, 1);
  cube[PIECES - 1] = placeLeftOut(EDGES, cube, CORNERS.positions);
}
