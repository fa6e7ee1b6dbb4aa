import { InputError } from '../../errors.js';
import type { Expansion } from '../nodes/expansion.js';

export type Direction = typeof FORWARD | typeof BACKWARD;
export const FORWARD = 0;
export const BACKWARD = 1;
export const DIRECTIONS = [FORWARD, BACKWARD] as const;

export const opposite = (direction: Direction): Direction => (1 - direction) as Direction;

/** A search that never reopens a node would miss the optimum without a word if this did not hold. */
export function checkConsistent({ count, g, gs, fs }: Expansion, h: number): void {
  for (let i = 0; i < count; i++) {
    if (fs[i] >= g + h) continue;
    throw new InputError(
      `this algorithm needs a consistent heuristic, but h fell from ${h} to ${fs[i] - gs[i]} ` +
        `along an edge of cost ${gs[i] - g}`,
    );
  }
}

/** One that expands in order of `g` needs every edge to raise it, too. */
export function checkEdges(expansion: Expansion, h: number): void {
  const { count, g, gs } = expansion;
  for (let i = 0; i < count; i++) {
    if (gs[i] === g) throw new InputError('this algorithm needs edges that cost more than 0');
  }
  checkConsistent(expansion, h);
}
