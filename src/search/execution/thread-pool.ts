import { Piscina } from 'piscina';
import { InputError } from '../../errors.js';
import type { Executor, Job, Task, TaskResult } from './executor.js';

export interface ThreadData {
  job: Job;
  /** Shared. Tasks with lower numbers should end early. */
  firstWanted: Float64Array;
}

export interface NumberedTask {
  task: Task;
  number: number;
}

/** Tasks keep their data in typed arrays, so a small young generation costs no time and saves memory. */
const YOUNG_GENERATION_MIB = 3;

function explained(error: Error & { code?: string }): Error {
  if (error.name === InputError.name) return new InputError(error.message);
  const died = error.code?.startsWith('ERR_WORKER') || error.message.startsWith('worker exited');
  return died ? new Error(`a search thread died: ${error.message}`, { cause: error }) : error;
}

export class ThreadPool implements Executor {
  private readonly pool: Piscina<NumberedTask, TaskResult>;
  private readonly firstWanted = new Float64Array(new SharedArrayBuffer(8));
  private started = 0;

  constructor(
    job: Job,
    readonly slots: number,
  ) {
    this.pool = new Piscina({
      filename: new URL('thread.js', import.meta.url).href,
      minThreads: slots,
      maxThreads: slots,
      workerData: { job, firstWanted: this.firstWanted } satisfies ThreadData,
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MIB },
      recordTiming: false,
      // A thread cannot inherit this flag.
      ...(process.execArgv.some((flag) => flag.startsWith('--input-type')) && { execArgv: [] }),
    });
    // An idle thread that dies is replaced, and a busy one fails its task.
    this.pool.on('error', () => {});
  }

  async run(task: Task, unwanted: AbortSignal): Promise<TaskResult> {
    // Piscina's own abort would end the thread, and with it the domain and the compiled code.
    const cancel = (): void => void (this.firstWanted[0] = this.started);
    unwanted.addEventListener('abort', cancel);
    try {
      return await this.pool.run({ task, number: this.started++ });
    } catch (error) {
      throw explained(error as Error);
    } finally {
      unwanted.removeEventListener('abort', cancel);
    }
  }

  close(): Promise<void> {
    return this.pool.destroy();
  }
}
