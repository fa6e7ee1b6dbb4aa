import type { Slots } from './slots.js';

/** Does the tasks of one workload, on other threads, so that the event loop is free to renew leases. */
export interface Service {
  /** Rejects soon after the signal aborts. */
  run(task: unknown, signal: AbortSignal): Promise<unknown>;
  /** Asks the running tasks to answer with what they have so far. */
  stop?(): void;
  close(): Promise<void>;
}

/** What all the workloads of a worker share. */
export interface Resources {
  slots: Slots;
  threads: number;
  /** For the tasks of all slots together. */
  memoryBytes: number;
}
