// The entry point of a search thread.
import { serveTasks, type TaskContext } from '../../runtime/thread-pool.js';
import { loadDomain } from '../load-domain.js';
import { runTask } from '../tasks.js';
import type { Job, Task, TaskResult } from './executor.js';
import { TaskRunner } from './runner.js';

export interface ThreadSetup {
  job: Job;
  /** Shared. Tasks with lower numbers should end early. */
  firstWanted: Float64Array;
}

let runner: TaskRunner | undefined;

async function run(
  { task, number }: { task: Task; number: number },
  { setup: { job, firstWanted } }: TaskContext<ThreadSetup>,
): Promise<TaskResult> {
  runner ??= new TaskRunner(await loadDomain(job.spec), job.store);
  return runTask(task, runner, () => number < firstWanted[0]);
}

export type SearchTasks = { run: typeof run };

serveTasks({ run });
