import type { Job, Task } from '../../search/execution/executor.js';
import { ThreadExecutor } from '../../search/execution/thread-executor.js';
import type { Service } from './service.js';

/** The pool would cut short all its tasks for one that is unwanted, and those would answer with nonsense. */
const ALWAYS_WANTED = new AbortController().signal;

/** Runs a search's tasks on the same threads that a local search has. */
export class SearchService implements Service {
  private readonly pool: ThreadExecutor;

  constructor(job: Job, threads: number) {
    this.pool = new ThreadExecutor(job, threads);
  }

  run(task: unknown, signal: AbortSignal): Promise<unknown> {
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      signal.addEventListener('abort', () => reject(signal.reason as Error));
      this.pool.run(task as Task, ALWAYS_WANTED).then(resolve, reject);
    });
  }

  close(): Promise<void> {
    return this.pool.close();
  }
}
