import type { FamilyOutcome, FamilyTask } from './task.js';

export interface Watcher {
  /** Once it aborts, no task starts, and those that run write what they have. */
  signal: AbortSignal;
  /** Called at most once for each task. */
  onOutcome: (task: FamilyTask, outcome: FamilyOutcome) => void;
}

/** Has `alignFamily` called on every task, here or elsewhere, and resolves when none is running. */
export type BatchRunner = (tasks: readonly FamilyTask[], watcher: Watcher) => Promise<void>;
