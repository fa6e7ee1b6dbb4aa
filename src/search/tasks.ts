import type { Task, TaskResult } from './execution/executor.js';
import type { TaskRunner } from './execution/runner.js';

/** Every kind of task. Each is a function of its input and a `TaskRunner`, imported on first use. */
const TASKS = {
  visitBucket: async () => (await import('./hashed/visit.js')).visitBucket,
  splitBucket: async () => (await import('./hashed/split.js')).splitBucket,
  mergeRuns: async () => (await import('./sorted/merge-task.js')).mergeRuns,
  visitFrontier: async () => (await import('./sorted/frontier/best-first-task.js')).visitFrontier,
  expandDepth: async () => (await import('./sorted/frontier/by-depth-task.js')).expandDepth,
  expandDue: async () => (await import('./sorted/frontier/by-f-tasks.js')).expandDue,
  reconcile: async () => (await import('./sorted/frontier/by-f-tasks.js')).reconcile,
  checkBucket: async () => (await import('./sorted/pemm/tasks.js')).checkBucket,
  expandBucket: async () => (await import('./sorted/pemm/tasks.js')).expandBucket,
  searchSubtrees: async () => (await import('./algorithms/aida-task.js')).searchSubtrees,
};

export type TaskKind = keyof typeof TASKS;
type TaskFunction<Kind extends TaskKind> = Awaited<ReturnType<(typeof TASKS)[Kind]>>;
export type TaskInput<Kind extends TaskKind> = Parameters<TaskFunction<Kind>>[0];
export type TaskOutput<Kind extends TaskKind> = Awaited<ReturnType<TaskFunction<Kind>>>;

export async function runTask(
  { kind, input }: Task,
  runner: TaskRunner,
  isUnwanted: () => boolean,
): Promise<TaskResult> {
  if (!Object.hasOwn(TASKS, kind)) throw new Error(`no kind of task is named "${kind}"`);
  const perform = (await TASKS[kind as TaskKind]()) as (input: unknown, runner: TaskRunner) => unknown;
  runner.isUnwanted = isUnwanted;
  const output = await perform(input, runner);
  return { output, written: runner.store.takeWritten() };
}
