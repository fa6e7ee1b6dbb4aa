// The run's side of a search.
import type { ExecutorFactory, TaskResult } from '../search/execution/executor.js';
import type { Cluster } from './cluster.js';
import { portableModule } from './domains.js';

/** Waits for a worker first, so that a faulty set-up shows now and not at the first large step. */
export async function executorOn(cluster: Cluster, signal?: AbortSignal): Promise<ExecutorFactory> {
  await cluster.waitForWorker(signal);
  return async ({ spec, store }) => {
    const job = { spec: { ...spec, module: portableModule(spec.module) }, store };
    // A search holds the lock on its directories, so any other search's workload there is dead.
    const dispatcher = await cluster.dispatch({ kind: 'search', job }, { purpose: 'search' });
    return {
      get slots() {
        return Math.max(dispatcher.slots, 1);
      },
      run: (task, unwanted) => dispatcher.run<TaskResult>(task, unwanted),
      close: () => cluster.finish(dispatcher),
    };
  };
}
