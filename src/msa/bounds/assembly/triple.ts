import { family, Sequence } from './family';
import { create, createList, List } from './memory';
import { Pair } from './pair';
import { createShare, fillShare, Share } from './share';

/**
 * A block is 4 by 4 by 4 cells: its tile along each of the triple's sequences, then one bit per sequence
 * that is clear once no better alignment can advance that sequence from a cell of the block.
 */
export const BLOCK_FIELDS: i32 = 4;
export const MOVES_FIELD: i32 = 3;
export const ALL_MOVES: i32 = 7;

/** Three sequences, their shares of the pair costs, and the blocks that a better alignment may visit. */
@unmanaged
export class Triple {
  sequences: List<Sequence>;
  /** By the sequence that the pair leaves out. */
  pairs: List<Pair>;
  shares: List<Share>;
  blocks: List<u16>;
  blockCount: i32;
  /** No better alignment costs less under this triple's shares. */
  optimum: i32;
}

/** Takes the pairs of the sequences a < b < c. */
export function createTriple(ab: Pair, ac: Pair, bc: Pair): Triple {
  const triple = create<Triple>();
  triple.sequences = createList<Sequence>(3);
  triple.sequences[0] = ab.plane.down;
  triple.sequences[1] = ab.plane.across;
  triple.sequences[2] = ac.plane.across;
  triple.pairs = createList<Pair>(3);
  triple.pairs[0] = bc;
  triple.pairs[1] = ac;
  triple.pairs[2] = ab;
  triple.optimum = (ab.optimum + ac.optimum + bc.optimum) * family.scale;
  return triple;
}

/** Call once the blocks are counted. */
export function allocateTriple(triple: Triple): void {
  triple.blocks = createList<u16>(<u64>triple.blockCount * BLOCK_FIELDS);
  triple.shares = createList<Share>(3);
  for (let axis = 0; axis < 3; axis++) triple.shares[axis] = createShare(triple.pairs[axis]);
}

export function fillShares(triple: Triple): void {
  for (let axis = 0; axis < 3; axis++) fillShare(triple.shares[axis]);
}

export function tripleOptimum(triple: Triple): i32 {
  return triple.optimum;
}

export function blockCountOf(triple: Triple): i32 {
  return triple.blockCount;
}
