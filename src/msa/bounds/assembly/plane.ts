import { family, Plane, Sequence } from './family';
import { create, createList, List } from './memory';

export const DEAD: i32 = -1;

export function createPlane(down: Sequence, across: Sequence): Plane {
  const plane = create<Plane>();
  plane.down = down;
  plane.across = across;
  plane.stride = (across.tiles + 3) & ~3;
  plane.slack = createList<i32>(plane.size);
  plane.surcharge = createList<i32>(plane.size);
  plane.slots = createList<i32>(plane.size);
  plane.spanFrom = createList<i32>(down.tiles);
  plane.spanTo = createList<i32>(down.tiles);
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
