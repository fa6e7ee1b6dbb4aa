import { defaultMemoryBytes, defaultThreads, nextTurn } from '#host';
import { createIdleCores, offerCores } from '../../runtime/idle-cores.js';
import { LEAST_SHARE_BYTES, RUNTIME_BYTES } from '../../runtime/memory.js';
import { optimiseLess } from '../../runtime/node/compiler.js';
import { addressLimitBytes } from '../../runtime/node/limits.js';
import { TaskPool } from '../../runtime/node/task-pool.js';
import { messageOf } from '../exit.js';
import type { Watcher } from './runner.js';
import { alignFamily } from './align-family.js';
import type { FamilyOutcome, FamilyTask } from './task.js';

/** Runs tasks side by side within the threads and memory of their options, which all of them share. */
export async function runLocally(tasks: readonly FamilyTask[], watcher: Watcher): Promise<void> {
  const { threads = defaultThreads(), memoryBytes = defaultMemoryBytes() } = tasks[0].options;
  // Only the long searches of a demanded proof repay the compiler.
  if (!tasks[0].options.prove) optimiseLess();
  const sharedBytes = memoryBytes - RUNTIME_BYTES;
  const slots = Math.min(tasks.length, threads, Math.floor(sharedBytes / LEAST_SHARE_BYTES));
  const share = { threads: Math.floor(threads / slots), memoryBytes: Math.floor(sharedBytes / slots) };
  for (const task of slots > 1 ? await runInSlots(tasks, slots, share, watcher) : tasks) {
    // A signal is heard only between turns, and a small family takes none.
    await nextTurn();
    if (watcher.signal.aborted) return;
    watcher.onOutcome(task, await alignFamily(task, watcher.signal));
  }
}

/** Returns the tasks that have to run alone. */
async function runInSlots(
  tasks: readonly FamilyTask[],
  slots: number,
  share: { threads: number; memoryBytes: number },
  { signal, onOutcome }: Watcher,
): Promise<FamilyTask[]> {
  // Under a limit on the address space, there is room for no more threads than were asked for.
  const idleCores = addressLimitBytes() === Infinity ? createIdleCores() : undefined;
  const pool = new TaskPool<FamilyTask, FamilyOutcome>({
    entry: new URL('../../command/launch.cjs', import.meta.url),
    size: slots,
    setup: idleCores,
    stop: signal,
  });
  const waiting = tasks.values();
  const deferred: FamilyTask[] = [];
  const runSlot = async (): Promise<void> => {
    for (const task of waiting) {
      if (signal.aborted) return;
      const shared = { ...task, options: { ...task.options, ...share }, sharesMemory: true };
      const outcome = await pool
        .run(shared)
        .catch((error): FamilyOutcome => ({ error: { message: messageOf(error), isBadInput: false } }));
      if (outcome.needsAllMemory) deferred.push(task);
      else onOutcome(task, outcome);
    }
    offerCores(share.threads, idleCores);
  };
  try {
    await Promise.all(Array.from({ length: slots }, runSlot));
  } finally {
    await pool.close();
  }
  return deferred;
}
