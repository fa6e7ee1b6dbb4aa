// The published interface of `exalign/search`.
import type { DomainSpec } from './domain.js';
import type { SearchOptions, SearchResult } from './options.js';
import { search as searchWithInternalOptions } from './search.js';

export type { AlgorithmName } from './algorithms/registry.js';
export type { Domain, DomainSpec, Successors } from './domain.js';
export type { Layer, SearchOptions, SearchProgress, SearchResult, Solution } from './options.js';

/** Finds a cheapest path from the domain's start to a goal. */
export async function search(domain: DomainSpec, options: SearchOptions = {}): Promise<SearchResult> {
  if (options.queue === undefined) return searchWithInternalOptions(domain, options);
  const { searchOnQueue } = await import('../cluster/library.js');
  return searchOnQueue(domain, options);
}
