import { TaskPool } from '#disk';
import { ThreadDied } from '../../runtime/thread.js';
import { THREAD_MODULE } from '../modules.js';
import type { Executor, Job, Task, TaskResult } from './executor.js';
import type { NumberedTask, ThreadSetup } from './thread.js';

/** Tasks keep their data in typed arrays, so a small young generation costs no time and saves memory. */
const YOUNG_GENERATION_MIB = 3;

export class ThreadExecutor implements Executor {
  private readonly pool: TaskPool<NumberedTask, TaskResult>;
  private readonly firstWanted = new Float64Array(new SharedArrayBuffer(8));
  private started = 0;

  constructor(
    job: Job,
    readonly slots: number,
  ) {
    this.pool = new TaskPool({
      entry: THREAD_MODULE!,
      size: slots,
      setup: { job, firstWanted: this.firstWanted } satisfies ThreadSetup,
      youngGenerationMib: YOUNG_GENERATION_MIB,
    });
  }

  async run(task: Task, unwanted: AbortSignal): Promise<TaskResult> {
    // Shared memory also reaches the tasks that wait for a thread, and those that take no turn.
    const cancel = (): void => void (this.firstWanted[0] = this.started);
    unwanted.addEventListener('abort', cancel);
    try {
      return await this.pool.run({ task, number: this.started++ });
    } catch (error) {
      throw error instanceof ThreadDied
        ? new Error(`a search thread died: ${error.message}`, { cause: error })
        : error;
    } finally {
      unwanted.removeEventListener('abort', cancel);
    }
  }

  close(): Promise<void> {
    return this.pool.close();
  }
}
