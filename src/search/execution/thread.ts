// The entry point of a search thread.
import { workerData } from 'piscina';
import { loadDomain } from '../load-domain.js';
import type { TaskResult } from './executor.js';
import { TaskRunner } from './tasks.js';
import type { NumberedTask, ThreadData } from './thread-pool.js';

const { job, firstWanted } = workerData as ThreadData;
let runner: TaskRunner | undefined;

export default async function runTask({ task, number }: NumberedTask): Promise<TaskResult> {
  runner ??= new TaskRunner(await loadDomain(job.spec), job.store);
  return runner.run(task, () => number < firstWanted[0]);
}
