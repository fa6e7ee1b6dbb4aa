import { countBits, lowestBit } from '../../bits.js';
import type { PatternSpace } from '../databases/build.js';
import { MOVES, type PieceKind, PLACES } from './cube.js';

/** For sets of up to 12 positions. */
const BIT_COUNTS = Uint8Array.from({ length: 1 << 12 }, (_, bits) => countBits(bits));

/** The first few pieces of one kind. Their positions choose the block, and their twists the entry in it. */
export class CubeSpace implements PatternSpace {
  readonly name: string;
  readonly blocks: number = 1;
  readonly blockSize: number;
  readonly goal = 0;
  private readonly positionOf: Uint8Array;
  private readonly twistOf: Uint8Array;
  private readonly places: Uint8Array;
  private readonly turned: Uint8Array;
  /** By the entry that a move makes of entry 0, which says how much it twists each piece. */
  private readonly maps: (Int32Array | undefined)[];

  constructor(
    readonly kind: PieceKind,
    readonly pieces: number,
  ) {
    this.name = `rubik-${pieces}-${kind.name}`;
    for (let piece = 0; piece < pieces; piece++) this.blocks *= kind.positions - piece;
    this.blockSize = kind.twists ** pieces;
    this.positionOf = Uint8Array.from({ length: PLACES }, (_, place) => place / kind.twists);
    this.twistOf = Uint8Array.from({ length: PLACES }, (_, place) => place % kind.twists);
    this.places = new Uint8Array(pieces);
    this.turned = new Uint8Array(pieces);
    this.maps = Array.from({ length: this.blockSize });
  }

  /** The entry for the pieces at `places`. */
  entryOf(places: Uint8Array): number {
    const { pieces, positionOf, twistOf } = this;
    const { positions, twists } = this.kind;
    let block = 0;
    let entry = 0;
    for (let piece = 0, taken = 0; piece < pieces; piece++) {
      const position = positionOf[places[piece]];
      block = block * (positions - piece) + position - BIT_COUNTS[taken & ((1 << position) - 1)];
      entry = entry * twists + twistOf[places[piece]];
      taken |= 1 << position;
    }
    return block * this.blockSize + entry;
  }

  moves(block: number, visit: (target: number, map: Int32Array) => void): void {
    const { pieces, places, turned, blockSize } = this;
    const { turns } = this.kind;
    this.placeUntwisted(block);
    for (let move = 0; move < MOVES; move++) {
      for (let piece = 0; piece < pieces; piece++) turned[piece] = turns[move * PLACES + places[piece]];
      const entry = this.entryOf(turned);
      const target = (entry / blockSize) | 0;
      const twists = entry - target * blockSize;
      visit(target, (this.maps[twists] ??= this.mapAdding(twists)));
    }
  }

  private placeUntwisted(block: number): void {
    const { positions, twists } = this.kind;
    for (let piece = 0, free = -1, weight = this.blocks; piece < this.pieces; piece++) {
      weight /= positions - piece;
      let candidates = free;
      for (; block >= weight; block -= weight) candidates &= candidates - 1;
      free ^= candidates & -candidates;
      this.places[piece] = lowestBit(candidates) * twists;
    }
  }

  /** Adds `added` to each entry, digit by digit and without carry. */
  private mapAdding(added: number): Int32Array {
    const { twists } = this.kind;
    const map = new Int32Array(this.blockSize);
    for (let unit = 1; unit < this.blockSize; unit *= twists) {
      const by = Math.floor(added / unit);
      for (let digit = twists - 1; digit >= 0; digit--) {
        const value = ((digit + by) % twists) * unit;
        for (let lower = 0; lower < unit; lower++) map[digit * unit + lower] = map[lower] + value;
      }
    }
    return map;
  }
}
