// The entry point of a search thread.
import { serveTasks, type TaskContext } from '../../runtime/thread-pool.js';
import { loadDomain } from '../load-domain.js';
import type { Job, Task, TaskResult } from './executor.js';
import { TaskRunner } from './tasks.js';

export interface ThreadSetup {
  job: Job;
  /** Shared. Tasks with lower numbers should end early. */
  firstWanted: Float64Array;
}

let runner: TaskRunner | undefined;

async function runTask(
  { task, number }: { task: Task; number: number },
  { setup: { job, firstWanted } }: TaskContext<ThreadSetup>,
): Promise<TaskResult> {
  runner ??= new TaskRunner(await loadDomain(job.spec), job.store);
  return runner.run(task, () => number < firstWanted[0]);
}

export type SearchTasks = { runTask: typeof runTask };

serveTasks({ runTask });
