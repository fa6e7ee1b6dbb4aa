import { family, Sequence } from './family';
import { create, createList, List } from './memory';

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

  @inline get size(): i32 {
    return this.down.tiles * this.stride;
  }
  @inline get mirror(): Plane {
    return family.plane(this.across, this.down);
  }
}

export const DEAD: i32 = -1;

export function createPlane(down: Sequence, across: Sequence): Plane {
  const plane = create<Plane>();
  plane.down = down;
  plane.across = across;
  plane.stride = (across.tiles + 3) & ~3;
  plane.slack = createList<i32>(plane.size);
  plane.surcharge = createList<i32>(plane.size);
  plane.slots = createList<i32>(plane.size);
  family.planes[down.index * family.count + across.index] = plane;
  return plane;
}

/** Copies one of the plane's lists into the same list of its mirror image. */
export function copyToMirror(plane: Plane, source: List<i32>, target: List<i32>, padding: i32): void {
  const mirror = plane.mirror;
  for (let column = 0; column < plane.across.tiles; column++) {
    const row = target.from(column * mirror.stride);
    for (let tile = 0; tile < plane.down.tiles; tile++) row[tile] = source[tile * plane.stride + column];
    row.fill(padding, plane.down.tiles, mirror.stride);
  }
}
