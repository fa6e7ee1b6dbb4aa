import type { Cluster } from '../cluster/cluster.js';
import type { ExecutorFactory } from '../search/execution/executor.js';
import { withTimeLimit } from '../runtime/time-limit.js';
import { tell } from './exit.js';
import type { CommonFlags, SearchFlags } from './options.js';

/** A time limit must be positive. */
const LEAST_SECONDS = 0.001;

/** Connects for the length of `use` if there is a --queue. Otherwise BullMQ is never loaded. */
export async function withCluster<T>(
  flags: SearchFlags & CommonFlags,
  use: (cluster?: Cluster) => Promise<T>,
): Promise<T> {
  if (flags.queue === undefined) return use();
  const { Cluster } = await import('../cluster/cluster.js');
  const cluster = await Cluster.open(flags.queue, flags.workDir, (trouble) =>
    tell({}, `exalign: ${trouble}`),
  );
  try {
    const result = await use(cluster);
    tell(flags, `tasks done by workers: ${cluster.finishedTasks}`);
    return result;
  } finally {
    cluster.close();
  }
}

/** Under --queue, waits for a worker and gives `use` the executor, and what is left of the time limit. */
export function withExecutor<T>(
  flags: SearchFlags & CommonFlags,
  signal: AbortSignal,
  use: (options: { executor?: ExecutorFactory; timeLimitSeconds?: number }) => Promise<T>,
): Promise<T> {
  const startedAt = performance.now();
  return withCluster(flags, async (cluster) => {
    if (!cluster) return use({});
    const { executorOn } = await import('../cluster/executor.js');
    const { timeLimit } = flags;
    const executor = await executorOn(cluster, withTimeLimit(signal, timeLimit));
    const waitedSeconds = (performance.now() - startedAt) / 1000;
    return use({
      executor,
      timeLimitSeconds: timeLimit && Math.max(timeLimit - waitedSeconds, LEAST_SECONDS),
    });
  });
}
