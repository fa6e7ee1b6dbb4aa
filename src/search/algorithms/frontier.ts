import type { Outcome, SearchContext } from '../context.js';
import { searchShelves } from '../frontier/shelves.js';
import { searchBySweeps } from '../frontier/sweep.js';

/** Frontier A* with delayed duplicate detection (Niewiadomski, Amaral and Holte 2006). */
export function frontier(context: SearchContext): Promise<Outcome> {
  return context.domain.depth ? searchBySweeps(context) : searchShelves(context, { isTwoWay: false });
}

/** Frontier BS* with the add and max reductions (Niewiadomski, Amaral and Holte 2008). */
export function fbs(context: SearchContext): Promise<Outcome> {
  return searchShelves(context, { isTwoWay: true });
}
