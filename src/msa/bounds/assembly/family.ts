// The sequences and gap costs of the family being aligned.
import { FAR } from './lanes';
import { create, createList, List } from './memory';

@unmanaged
export class Sequence {
  index: i32;
  length: i32;
  /** Tiles that cover the positions 0 to `length`. */
  tiles: i32;
  /** What opening a gap in this sequence costs at each position, and each letter against that gap. */
  opens: List<i32>;
  extensions: List<i32>;
  scaledOpens: List<i32>;
}

/** What is known of each 4 by 4 tile of a pair's lattice, with one sequence down and the other across. */
@unmanaged
export class Plane {
  down: Sequence;
  across: Sequence;
  /** Entries per row of tiles: a whole number of vectors. */
  stride: i32;
  /** How much dearer than the pair's optimum its best path through the tile is. */
  slack: List<i32>;
  /** How much dearer than the sum of all pair optima an alignment through the tile is, at least. */
  surcharge: List<i32>;
  /** Where a share keeps the tile, or DEAD. */
  slots: List<i32>;
  /** For each row, the vectors outside which every slack is past the allowance. */
  spanFrom: List<i32>;
  spanTo: List<i32>;

  @inline get size(): i32 {
    return this.down.tiles * this.stride;
  }
  @inline get mirror(): Plane {
    return family.plane(this.across, this.down);
  }
}

@unmanaged
export class Family {
  count: i32;
  sequences: List<Sequence>;
  planes: List<Plane>;
  /** Triples count costs this many times finer, so that they can share them out. */
  scale: i32;
  /** The most that two neighbouring moves of a triple get back for gaps that continue. */
  greatestRefund: i32;

  @inline plane(rows: Sequence, lanes: Sequence): Plane {
    return this.planes[rows.index * this.count + lanes.index];
  }
}

export const family = changetype<Family>(1024);
/** Stands in for every tile that a table does not hold. */
export const FAR_TILE: usize = 2048;

export function createFamily(count: i32): void {
  family.count = count;
  family.sequences = createList<Sequence>(count);
  family.planes = createList<Plane>(count * count);
  changetype<List<i32>>(FAR_TILE).fill(FAR, 0, 64);
}

export function createSequence(index: i32, length: i32): Sequence {
  const sequence = create<Sequence>();
  sequence.index = index;
  sequence.length = length;
  sequence.tiles = (length >> 2) + 1;
  sequence.opens = createList<i32>(sequence.tiles * 4);
  sequence.extensions = createList<i32>(sequence.tiles * 4);
  sequence.scaledOpens = createList<i32>(sequence.tiles * 4);
  family.sequences[index] = sequence;
  return sequence;
}

/** For the positions from `from` on, with those that only fill up the last tile. */
export function setGapCosts(sequence: Sequence, from: i32, open: i32, extend: i32): void {
  sequence.opens.fill(open, from, sequence.tiles * 4);
  sequence.extensions.fill(extend, from, sequence.tiles * 4);
}

export function setScale(scale: i32, dearestOpening: i32): void {
  family.scale = scale;
  family.greatestRefund = 2 * dearestOpening * scale;
  for (let index = 0; index < family.count; index++) {
    const sequence = family.sequences[index];
    for (let at = 0; at < sequence.tiles * 4; at++) sequence.scaledOpens[at] = sequence.opens[at] * scale;
  }
}
