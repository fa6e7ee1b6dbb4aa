import type { Executor, Task, TaskResult } from './executor.js';

/** Tasks in hand for each slot, so that one slow task does not leave the other slots idle. */
const TASKS_PER_SLOT = 4;

export interface Batch {
  tasks: Iterable<Task>;
  signal?: AbortSignal;
  /** Gets the results that were computed but never asked for. */
  discard: (result: TaskResult) => void;
}

/**
 * Runs tasks side by side and yields their results in the order of the tasks, so that nothing the caller
 * does depends on timing. It ends early on the signal, and no task is running once it has ended.
 */
export async function* inOrder(
  executor: Executor,
  { tasks, signal, discard }: Batch,
): AsyncGenerator<TaskResult, void> {
  const waiting = tasks[Symbol.iterator]();
  const running: { result: Promise<TaskResult>; unwanted: AbortController }[] = [];
  const cancel = (): void => running.forEach(({ unwanted }) => unwanted.abort());
  signal?.addEventListener('abort', cancel);
  try {
    while (!signal?.aborted) {
      while (running.length < Math.max(TASKS_PER_SLOT * executor.slots, 1)) {
        const next = waiting.next();
        if (next.done) break;
        const unwanted = new AbortController();
        const result = executor.run(next.value, unwanted.signal);
        result.catch(() => {}); // It is thrown in its turn.
        running.push({ result, unwanted });
      }
      if (running.length === 0) return;
      await Promise.allSettled([running[0].result]);
      if (!signal?.aborted) yield await running.shift()!.result;
    }
  } finally {
    signal?.removeEventListener('abort', cancel);
    cancel();
    for (const settled of await Promise.allSettled(running.map(({ result }) => result))) {
      if (settled.status === 'fulfilled') discard(settled.value);
    }
  }
}
