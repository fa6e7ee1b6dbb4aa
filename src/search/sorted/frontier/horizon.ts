/**
 * The least values among one direction's open nodes. A path that beats the best one known passes through
 * one of these nodes, so they tell the other direction how far it still has to go.
 */
export interface Horizon {
  g: number;
  f: number;
  /** By how much the other direction's heuristic falls short of `g`. */
  error: number;
}

/**
 * A lower bound on the cost from a node to the far end, given its own estimate `h` and the other direction's
 * `otherH`. The first term is "add" (Kaindl and Kainz 1997), the second "max" (Auer and Kaindl 2004).
 */
export function costToGo(other: Horizon, h: number, otherH: number): number {
  return Math.max(h + other.error, other.f - otherH, other.g);
}
