// The entry point of a search thread.
import { serveTask, type TaskContext } from '../../runtime/node/task-pool.js';
import { loadDomain } from '../load-domain.js';
import { runTask } from '../tasks.js';
import type { Job, Task } from './executor.js';
import { TaskRunner } from './runner.js';

export interface ThreadSetup {
  job: Job;
  /** Shared. Tasks with lower numbers should end early. */
  firstWanted: Float64Array;
}

export interface NumberedTask {
  task: Task;
  number: number;
}

let runner: TaskRunner | undefined;

export default serveTask(
  async ({ task, number }: NumberedTask, { setup: { job, firstWanted } }: TaskContext<ThreadSetup>) => {
    runner ??= new TaskRunner(await loadDomain(job.spec), job.store);
    return runTask(task, runner, () => number < firstWanted[0]);
  },
);
