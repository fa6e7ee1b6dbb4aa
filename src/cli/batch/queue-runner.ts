import { setMaxListeners } from 'node:events';
import { dirname } from 'node:path';
import type { Cluster } from '../../cluster/cluster.js';
import { dispatchFamilies } from '../../cluster/families.js';
import type { Dispatcher } from '../../cluster/dispatcher.js';
import type { FamilyAnswer } from '../../cluster/messages.js';
import { isDoneWithin } from '../../cluster/timing.js';
import type { BatchRunner, Watcher } from './runner.js';
import { alignFamily } from './align-family.js';
import type { FamilyTask } from './task.js';

/** Families wait in the queue beyond those that run, so that a slot never waits for this process. */
const FAMILIES_PER_SLOT = 2;
const SPARE_FAMILIES = 8;
/** Workers that join are noticed this soon, even while no family ends. */
const LOOK_MILLISECONDS = 250;

/** Has workers align the families. Reading the inputs and writing the results stays with this process. */
export function runnerOn(cluster: Cluster): BatchRunner {
  return async (tasks, watcher) => {
    const dispatcher = await dispatchFamilies(cluster, tasks[0].options, dirname(tasks[0].output));
    const stop = (): void => dispatcher.stop();
    setMaxListeners(0, watcher.signal);
    watcher.signal.addEventListener('abort', stop);
    try {
      await handOut(tasks, dispatcher, watcher);
    } finally {
      watcher.signal.removeEventListener('abort', stop);
      await cluster.finish(dispatcher);
    }
  };
}

async function handOut(
  tasks: readonly FamilyTask[],
  dispatcher: Dispatcher,
  watcher: Watcher,
): Promise<void> {
  const open = new Set<Promise<void>>();
  for (const task of tasks) {
    while (open.size >= FAMILIES_PER_SLOT * dispatcher.slots + SPARE_FAMILIES) {
      await isDoneWithin(Promise.race(open), LOOK_MILLISECONDS);
    }
    if (watcher.signal.aborted || dispatcher.lost.aborted) break;
    const family = runFamily(task, dispatcher, watcher).finally(() => open.delete(family));
    open.add(family);
  }
  await Promise.all(open);
  dispatcher.lost.throwIfAborted();
}

async function runFamily(
  task: FamilyTask,
  dispatcher: Dispatcher,
  { signal, onOutcome }: Watcher,
): Promise<void> {
  let isLeftForNextRun = false;
  const outcome = await alignFamily(task, signal, async (sequences, _task, _signal, onWarning) => {
    const { result, warnings } = await dispatcher.run<FamilyAnswer>(sequences, signal).catch((error) => {
      isLeftForNextRun = signal.aborted || dispatcher.lost.aborted;
      throw error;
    });
    for (const warning of warnings) onWarning?.(warning);
    return result;
  });
  if (!isLeftForNextRun) onOutcome(task, outcome);
}
