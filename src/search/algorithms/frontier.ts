import type { Outcome, SearchContext } from '../context.js';
import { searchBestFirst } from '../sorted/frontier/best-first.js';
import { searchByDepth } from '../sorted/frontier/by-depth.js';

/** Frontier A* with delayed duplicate detection (Niewiadomski, Amaral and Holte 2006). */
export function frontier(context: SearchContext): Promise<Outcome> {
  return context.domain.depth ? searchByDepth(context) : searchBestFirst(context, { isTwoWay: false });
}

/** Frontier BS* with the add and max reductions (Niewiadomski, Amaral and Holte 2008). */
export function fbs(context: SearchContext): Promise<Outcome> {
  return searchBestFirst(context, { isTwoWay: true });
}
