import { type Direction, DIRECTIONS } from '../edges.js';
import type { SortedRun } from '../run.js';

/** The nodes of one direction with one `g` and one `h`. */
export interface Bucket {
  direction: Direction;
  g: number;
  h: number;
  runs: SortedRun[];
  /** Its duplicates are gone and its solutions are found, so only its expansion is left. */
  isChecked: boolean;
}

/** MM's order (Holte, Felner, Sharon and Sturtevant 2016). Neither direction goes past the middle of the path. */
const priorityOf = ({ g, h }: Bucket): number => g + Math.max(g, h);

/**
 * Among equals the least `g` is first, so nothing is ever added to a bucket that has had its turn.
 * One direction's equals are all checked before any is expanded, which a solution then spares. The other direction
 * must not expand between a bucket's check and its expansion, or a meeting could be missed.
 */
export function firstBucket(open: readonly Bucket[]): Bucket {
  const compare = (a: Bucket, b: Bucket): number =>
    priorityOf(a) - priorityOf(b) ||
    a.g - b.g ||
    a.direction - b.direction ||
    Number(a.isChecked) - Number(b.isChecked) ||
    a.h - b.h;
  return open.reduce((first, bucket) => (compare(bucket, first) < 0 ? bucket : first));
}

/**
 * No path that has not been found costs less. MM would add the cheapest edge to the two least `g`, but here
 * a state may be open in both directions without that having been seen.
 */
export function lowerBoundOf(open: readonly Bucket[]): number {
  const least = (buckets: readonly Bucket[], value: (bucket: Bucket) => number): number =>
    buckets.reduce((least, bucket) => Math.min(least, value(bucket)), Infinity);
  const [forward, backward] = DIRECTIONS.map((side) => open.filter(({ direction }) => direction === side));
  return Math.max(
    least(open, priorityOf),
    least(forward, ({ g, h }) => g + h),
    least(backward, ({ g, h }) => g + h),
    least(forward, ({ g }) => g) + least(backward, ({ g }) => g),
  );
}
