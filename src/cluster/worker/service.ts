import type { Lanes } from './lanes.js';

/** Does the tasks of one offer, on other threads, so that the event loop is free to renew leases. */
export interface Service {
  /** Rejects soon after the signal aborts. */
  run(task: unknown, signal: AbortSignal): Promise<unknown>;
  /** Asks the running tasks to answer with what they have so far. */
  stop?(): void;
  close(): Promise<void>;
}

/** What all the offers of a worker share. */
export interface Resources {
  lanes: Lanes;
  threads: number;
  /** For the tasks of all lanes together. */
  memoryBytes: number;
}
