import { type Domain, NO_MOVE } from '../../domain.js';
import { Expansion } from '../../nodes/expansion.js';
import { sameState } from '../../nodes/states.js';

/** A state on a cheapest path, and its cost from the start. */
export interface Waypoint {
  state: Uint32Array;
  g: number;
}

/**
 * A path that is recovered by halving (Korf and Zhang 2000): a search between two of its states finds a
 * third between them, until each is one edge from the next.
 */
export interface Route<Point extends Waypoint = Waypoint> {
  cost: number;
  /** From the start, edge by edge. */
  behind: Point[];
  /** From the goal back, with gaps. */
  ahead: Point[];
}

/** Follows the route as far as it is known. Returns the ends of its next gap, if it has one. */
export function nextGap<Point extends Waypoint>(
  domain: Domain,
  { cost, behind, ahead }: Route<Point>,
): [Point, Point] | undefined {
  const expansion = new Expansion(domain);
  for (; ahead.length > 0; ahead.pop()) {
    const [from, to] = [behind[behind.length - 1], ahead[ahead.length - 1]];
    if (sameState(from.state, 0, to.state, 0, domain.stateWords)) continue;
    expansion.expand(from.state, 0, from.g, NO_MOVE, 0, cost);
    const edge = expansion.cheapestTo(to.state);
    if (edge < 0 || expansion.gs[edge] > to.g) return [from, to];
    behind.push(to);
  }
  return undefined;
}

export const pathOf = ({ behind }: Route): Uint32Array[] => behind.map(({ state }) => state);
