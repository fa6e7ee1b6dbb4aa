import type { DomainSpec } from '../search/domain.js';
import type { SearchOptions, SearchResult } from '../search/options.js';
import { search } from '../search/search.js';
import { Cluster } from './cluster.js';
import { executorOn } from './executor.js';

/** The library's `search` with a `queue`. A library prints nothing, so trouble becomes a process warning. */
export async function searchOnQueue(spec: DomainSpec, options: SearchOptions): Promise<SearchResult> {
  const warn = (message: string): void => process.emitWarning(message, 'ExalignQueueWarning');
  const cluster = await Cluster.open(options.queue!, options.workDirs, warn);
  try {
    return await search(spec, { ...options, executor: await executorOn(cluster, options.signal) });
  } finally {
    cluster.close();
  }
}
