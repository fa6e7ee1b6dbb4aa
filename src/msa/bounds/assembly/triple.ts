import { Block } from './block';
import { family, Sequence } from './family';
import { allocate, create, createList, List } from './memory';
import { Pair } from './pair';
import { createShare, fillShare, orientShare, reviveShare, Share, SHARE_TILE } from './share';

/** Three sequences, their shares of the pair costs, and the blocks that a better alignment may visit. */
@unmanaged
export class Triple {
  sequences: List<Sequence>;
  /** By the sequence that the pair leaves out. */
  pairs: List<Pair>;
  shares: List<Share>;
  blocks: usize;
  blockCount: i32;
  /** No better alignment costs less under this triple's shares. */
  optimum: i32;
  /** Valid only while the blocks are being chosen. */
  scratch: List<i32>;

  @inline block(index: i32): Block {
    return changetype<Block>(this.blocks + <usize>index * offsetof<Block>());
  }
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
  triple.blocks = allocate(triple.blockCount, offsetof<Block>());
  triple.shares = createList<Share>(3);
  for (let axis = 0; axis < 3; axis++) triple.shares[axis] = createShare(triple.pairs[axis]);
}

export function fillShares(triple: Triple, part: i32, parts: i32): void {
  for (let axis = 0; axis < 3; axis++) fillShare(triple.shares[axis], part, parts);
}

export function reviveShares(triple: Triple): void {
  for (let axis = 0; axis < 3; axis++) reviveShare(triple.shares[axis]);
}

export function tripleOptimum(triple: Triple): i32 {
  return triple.optimum;
}

export function blockCountOf(triple: Triple): i32 {
  return triple.blockCount;
}

export function tallyExcesses(triple: Triple, tally: List<i32>): void {
  for (let index = 0; index < triple.blockCount; index++) tally[triple.block(index).excess] += 1;
}

export function blocksOf(triple: Triple): usize {
  return triple.blocks;
}

/** Turns the share back to lie as its pair does, which is how checkpoints hold it. */
export function shareTilesOf(triple: Triple, axis: i32): usize {
  orientShare(triple.shares[axis], triple.pairs[axis].plane);
  return triple.shares[axis].tiles;
}

export function shareBytesOf(triple: Triple, axis: i32): usize {
  return <usize>triple.pairs[axis].liveTiles * SHARE_TILE;
}

export function restoreTriple(triple: Triple, blockCount: i32, optimum: i32): void {
  triple.blockCount = blockCount;
  triple.optimum = optimum;
}
