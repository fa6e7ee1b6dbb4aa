import type { Outcome, SearchContext } from '../context.js';
import { searchBestFirst } from '../sorted/frontier/best-first.js';
import { searchByDepth } from '../sorted/frontier/by-depth.js';
import { searchByF } from '../sorted/frontier/by-f.js';

/** With more, a record for every neighbour of a closed node costs far more than iterations by depth do. */
const MOST_MOVE_BITS = 6;

/** Frontier A* with delayed duplicate detection (Niewiadomski, Amaral and Holte 2006). */
export function frontier(context: SearchContext): Promise<Outcome> {
  const { domain } = context;
  if (!domain.depth) return searchBestFirst(context, { isTwoWay: false });
  const keepsEdges = domain.predecessors && (domain.moveBits ?? Infinity) <= MOST_MOVE_BITS;
  return keepsEdges ? searchByF(context) : searchByDepth(context);
}

/** Frontier BS* with the add and max reductions (Niewiadomski, Amaral and Holte 2008). */
export function fbs(context: SearchContext): Promise<Outcome> {
  return searchBestFirst(context, { isTwoWay: true });
}
