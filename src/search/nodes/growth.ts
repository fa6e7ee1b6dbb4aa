import { release } from '#host';

const SMALL_ITEMS = 1 << 15;

/**
 * The next capacity of an array that should end at `limit` items. Small searches get small arrays. After
 * that the array is reserved whole: pages cost nothing until they are touched, and nothing is copied again.
 */
export function nextCapacity(needed: number, limit: number): number {
  if (needed > limit) return Math.ceil(needed * 1.25);
  return needed > SMALL_ITEMS ? limit : Math.min(8 * needed, limit);
}

export function grown(array: Uint32Array, length: number): Uint32Array {
  const larger = new Uint32Array(length);
  larger.set(array);
  release(array);
  return larger;
}
