// What `exalign/search` is under Node: the engine, on this machine or on a cluster.
import {
  type DomainSpec,
  search as searchHere,
  type SearchOptions,
  type SearchResult,
} from './search/index.js';

export type * from './search/index.js';

/** Finds a cheapest path from the domain's start to a goal. */
export async function search(domain: DomainSpec, options: SearchOptions = {}): Promise<SearchResult> {
  if (options.queue === undefined) return searchHere(domain, options);
  const { searchOnQueue } = await import('./cluster/library.js');
  return searchOnQueue(domain, options);
}
