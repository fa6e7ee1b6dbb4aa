// Where and when a failed task is tried again. BullMQ's own retries would go back to a broken worker, which
// is always the first to be idle.
import type { Failure } from './messages.js';

const ATTEMPTS = 4;
/** The delays outlast a file system's hiccup. */
const DELAY_MILLISECONDS = { first: 500, most: 2000 };
/** A worker is worth asking if it has this many times the memory of one that had too little. */
const MORE_MEMORY = 1.25;

export interface Retry {
  /** The workers that must leave the task to others. */
  avoid: string[];
  delayMilliseconds: number;
}

/** `workers` holds the memory of each present worker. There is no retry once the task itself seems at fault. */
export function planRetry(
  failures: readonly Failure[],
  workers: ReadonlyMap<string, number>,
): Retry | undefined {
  const last = failures.at(-1)!;
  const names = [...workers.keys()];
  if (last.isBadInput) {
    if (!last.cause.includes('memory limit')) return undefined;
    const avoid = names.filter((name) => workers.get(name)! < MORE_MEMORY * last.memoryBytes);
    if (avoid.length < names.length) return { avoid, delayMilliseconds: 0 };
    // At the start of a run, a larger worker may not have been heard from yet.
    return failures.length === 1 ? { avoid: [], delayMilliseconds: DELAY_MILLISECONDS.first } : undefined;
  }

  const counts = names.map((name) => failures.filter(({ worker }) => worker === name).length);
  const fewest = Math.min(...counts);
  const healthyWorkers = new Set(failures.filter(({ wasHealthy }) => wasHealthy).map(({ worker }) => worker));
  if (healthyWorkers.size >= ATTEMPTS || (fewest > 0 && failures.length >= ATTEMPTS)) return undefined;
  const { first, most } = DELAY_MILLISECONDS;
  const seemsTheWorkersFault = fewest === 0 && !last.wasHealthy;
  return {
    avoid: names.filter((_, index) => counts[index] > fewest),
    delayMilliseconds: seemsTheWorkersFault ? 0 : Math.min(first * 2 ** (failures.length - 1), most),
  };
}
