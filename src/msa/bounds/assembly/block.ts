import { List } from './memory';

export const ALL_MOVES: u16 = 7;
export const MAX_EXCESS: i32 = 4095;

/** 4 by 4 by 4 cells of a three-way table. Axes are numbered as the triple's sequences are. */
@unmanaged
export class Block {
  tile0: u16;
  tile1: u16;
  tile2: u16;
  /** By axis: what the last sweep along it found that advancing it from here adds to the bound. It only ranks blocks. */
  excess0: u16;
  excess1: u16;
  excess2: u16;
  /** One bit per axis, clear once no better alignment can advance it from here. */
  moves: u16;

  @inline get tiles(): List<u16> {
    return changetype<List<u16>>(this);
  }
  @inline get excesses(): List<u16> {
    return this.tiles.from(3);
  }
  /** A path that visits the block advances some axis from it. */
  @inline get excess(): i32 {
    return min(min(this.excess0, this.excess1), this.excess2);
  }
}

export function initBlock(block: Block, tile0: i32, tile1: i32, tile2: i32): void {
  block.tile0 = <u16>tile0;
  block.tile1 = <u16>tile1;
  block.tile2 = <u16>tile2;
  block.excesses.fill(<u16>MAX_EXCESS, 0, 3);
  block.moves = ALL_MOVES;
}
