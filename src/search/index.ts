// The published interface of `exalign/search`, and all of it in a browser. src/search.ts adds the queue.
import { InputError } from '../errors.js';
import type { DomainSpec } from './domain.js';
import type { SearchOptions, SearchResult } from './options.js';
import { search as searchWithInternalOptions } from './search.js';

export type { Domain, DomainSpec, Successors } from './domain.js';
export type {
  AlgorithmName,
  Layer,
  SearchOptions,
  SearchProgress,
  SearchResult,
  Solution,
} from './options.js';

/** Finds a cheapest path from the domain's start to a goal. */
export async function search(domain: DomainSpec, options: SearchOptions = {}): Promise<SearchResult> {
  if (options.queue !== undefined) throw new InputError('queue needs Node.js: a browser cannot reach Redis');
  return searchWithInternalOptions(domain, options);
}
