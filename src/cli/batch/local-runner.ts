import { setMaxListeners } from 'node:events';
import { MessageChannel } from 'node:worker_threads';
import { defaultMemoryBytes, defaultThreads, MIB, RUNTIME_BYTES } from '../../search/resources.js';
import { messageOf } from '../exit.js';
import type { Watcher } from './runner.js';
import { alignFamily, type FamilyOutcome, type FamilyTask } from './task.js';

/** Fewer families run at once rather than each with less than this. */
const LEAST_SHARE_BYTES = 256 * MIB;

/** Runs tasks side by side within the threads and memory of their options, which all of them share. */
export async function runLocally(tasks: readonly FamilyTask[], watcher: Watcher): Promise<void> {
  const { threads = defaultThreads(), memoryBytes = defaultMemoryBytes() } = tasks[0].options;
  const sharedBytes = memoryBytes - RUNTIME_BYTES;
  const lanes = Math.min(tasks.length, threads, Math.floor(sharedBytes / LEAST_SHARE_BYTES));
  const share = { threads: Math.floor(threads / lanes), memoryBytes: Math.floor(sharedBytes / lanes) };
  for (const task of lanes > 1 ? await runInLanes(tasks, lanes, share, watcher) : tasks) {
    if (!watcher.signal.aborted) watcher.onOutcome(task, await alignFamily(task, watcher.signal));
  }
}

/** Returns the tasks that have to run alone. */
async function runInLanes(
  tasks: readonly FamilyTask[],
  lanes: number,
  share: { threads: number; memoryBytes: number },
  { signal, onOutcome }: Watcher,
): Promise<FamilyTask[]> {
  const { Piscina } = await import('piscina');
  const pool = new Piscina<object, FamilyOutcome>({
    filename: new URL('thread.js', import.meta.url).href,
    minThreads: lanes,
    maxThreads: lanes,
  });
  const waiting = tasks.values();
  const deferred: FamilyTask[] = [];
  const runLane = async (): Promise<void> => {
    for (const task of waiting) {
      if (signal.aborted) return;
      const { port1, port2: interrupts } = new MessageChannel();
      const interrupt = (): void => port1.postMessage('interrupt');
      signal.addEventListener('abort', interrupt);
      const shared = { ...task, options: { ...task.options, ...share }, sharesMemory: true };
      const outcome = await pool
        .run({ task: shared, interrupts }, { transferList: [interrupts] })
        .catch((error): FamilyOutcome => ({ error: { message: messageOf(error), isBadInput: false } }));
      signal.removeEventListener('abort', interrupt);
      if (outcome.needsAllMemory) deferred.push(task);
      else onOutcome(task, outcome);
    }
  };
  setMaxListeners(0, signal);
  try {
    await Promise.all(Array.from({ length: lanes }, runLane));
  } finally {
    await pool.destroy();
  }
  return deferred;
}
