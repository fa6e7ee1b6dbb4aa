import type { DomainSpec } from '../domain.js';
import type { Chunk, StoreAccess } from '../storage/chunk.js';

/** What all tasks of a search share. An executor sends it to each of its workers once. */
export interface Job {
  spec: DomainSpec & { module: string };
  store: StoreAccess;
}

/** Small and cloneable. Its data are blocks that never change, so it may run twice, even at once. */
export interface Task {
  /** One of those in tasks.ts. */
  kind: string;
  input: unknown;
}

export interface TaskResult {
  output: unknown;
  written: Chunk[];
}

/** Gets tasks to a `TaskRunner`, on a thread or on another machine. */
export interface Executor {
  /** How many tasks can run at once. It may change during a search. */
  readonly slots: number;
  /** Once `unwanted` aborts, the promise should settle soon, either way: the output is ignored. */
  run(task: Task, unwanted: AbortSignal): Promise<TaskResult>;
  close(): Promise<void>;
}

export type ExecutorFactory = (job: Job) => Promise<Executor>;
