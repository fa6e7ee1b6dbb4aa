// The cube's geometry. A piece's place is the facelet that its first sticker lies on:
// `position * twists + twist`, from 0 to 23 for corners and for edges alike.

type Vector = readonly number[];
type Rotation = (vector: Vector) => Vector;

export const PLACES = 24;

/** Opposite faces are neighbours here. Move `3 * face + n` is `n + 1` clockwise quarter turns. */
export const FACES = 'UDRLFB';
export const TURNS_PER_FACE = 3;
export const MOVES = TURNS_PER_FACE * FACES.length;

const NORMALS: Record<string, Vector> = {
  U: [0, 1, 0],
  D: [0, -1, 0],
  R: [1, 0, 0],
  L: [-1, 0, 0],
  F: [0, 0, 1],
  B: [0, 0, -1],
};

export interface PieceKind {
  name: string;
  positions: number;
  twists: number;
  /** `turns[move * PLACES + place]` is the place after the move. */
  turns: Uint8Array;
  /** The place after the whole cube is turned upside down. It swaps the first half of the positions with the rest. */
  upsideDown: Uint8Array;
}

const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** Clockwise, as seen from the tip of `axis`. */
function quarterTurns(axis: Vector, count: number): Rotation {
  const turn: Rotation = (vector) =>
    axis.map((along, x) => {
      const [y, z] = [(x + 1) % 3, (x + 2) % 3];
      return along * dot(axis, vector) + vector[y] * axis[z] - vector[z] * axis[y];
    });
  return (vector) => Array.from({ length: count }).reduce(turn, vector);
}

/** Each position lists its faces, and those of a corner run clockwise. */
function pieceKind(name: string, positions: string[]): PieceKind {
  const twists = positions[0].length;
  const facelets = positions.flatMap((faces) => {
    const normals = [...faces].map((face) => NORMALS[face]);
    const centre = normals.reduce((sum, normal) => sum.map((value, axis) => value + normal[axis]));
    return normals.map((normal) => ({ centre, normal }));
  });
  const placesAfter = (rotate: Rotation, isMoved: (centre: Vector) => boolean): number[] =>
    facelets.map(({ centre, normal }, place) => {
      if (!isMoved(centre)) return place;
      const [toCentre, toNormal] = [rotate(centre), rotate(normal)];
      return facelets.findIndex(
        (to) => dot(to.centre, toCentre) === twists && dot(to.normal, toNormal) === 1,
      );
    });
  const turns = Array.from({ length: MOVES }, (_, move) => {
    const axis = NORMALS[FACES[faceOf(move)]];
    return placesAfter(quarterTurns(axis, (move % TURNS_PER_FACE) + 1), (centre) => dot(centre, axis) > 0);
  });
  return {
    name,
    positions: positions.length,
    twists,
    turns: Uint8Array.from(turns.flat()),
    upsideDown: Uint8Array.from(placesAfter(quarterTurns(NORMALS.R, 2), () => true)),
  };
}

export const faceOf = (move: number): number => (move / TURNS_PER_FACE) | 0;

export const inverseOf = (move: number): number => move + 2 - 2 * (move % TURNS_PER_FACE);

/** The place of the sticker that comes `by` after this one on the same piece. */
export const twisted = ({ twists }: PieceKind, place: number, by: number): number =>
  place - (place % twists) + ((place + by) % twists);

export const CORNERS = pieceKind('corners', ['URF', 'UFL', 'ULB', 'UBR', 'DFR', 'DLF', 'DBL', 'DRB']);
export const EDGES = pieceKind('edges', 'UR UF UL UB FR FL DR DF DL DB BL BR'.split(' '));
