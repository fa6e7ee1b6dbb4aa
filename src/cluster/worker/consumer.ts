import { type Job, WaitingError, Worker } from 'bullmq';
import { InputError } from '../../errors.js';
import type { Connection } from '../connection.js';
import { encodePayload, decodePayload } from '../payload.js';
import type { Attempt, Outcome } from '../messages.js';
import { KEY_PREFIX } from '../registry.js';
import { bestEffort, isDoneWithin } from '../timing.js';
import type { Resources, Service } from './service.js';

/** A task that has outlived this many of its workers is probably what kills them. */
const MAX_LOST_LEASES = 4;
/** A queue has one check for lost leases, which all its workers share, so it must not depend on their leases. */
const LEASE_CHECK_MILLISECONDS = 250;
/** A worker that declines a task takes none for so long, so that the task reaches another. */
const STEP_ASIDE_MILLISECONDS = 1000;
/** A task waits this long for a slot that another run holds. Then other workers may have it. */
const PATIENCE_MILLISECONDS = 1000;
/** When its turn comes after all, the slot is kept this long for the workload's next task. */
const RESERVE_MILLISECONDS = 250;

export interface ConsumerOptions extends Resources {
  connection: Connection;
  workerName: string;
  leaseSeconds: number;
}

/** The worker's end of one BullMQ queue. */
export class Consumer {
  finishedTasks = 0;
  /** Resolves if Redis turns down what the worker needs in order to take or end a task. */
  readonly refused: Promise<Error>;
  private readonly worker: Worker<Attempt, Outcome>;
  private readonly running = new Set<Promise<unknown>>();
  /** One timer for each slot that is kept. */
  private readonly reserved: NodeJS.Timeout[] = [];
  private isHealthy = false;
  private isClosing = false;

  constructor(
    queueName: string,
    private readonly folder: string,
    readonly service: Service,
    private readonly options: ConsumerOptions,
  ) {
    const { connection } = options;
    // BullMQ passes a signal only to a function that declares all three parameters.
    this.worker = new Worker(queueName, (job, _token, signal) => this.track(this.process(job, signal!)), {
      connection: connection.redis,
      prefix: KEY_PREFIX,
      skipVersionCheck: true,
      concurrency: options.slots.count,
      lockDuration: Math.ceil(options.leaseSeconds * 1000),
      stalledInterval: LEASE_CHECK_MILLISECONDS,
      maxStalledCount: MAX_LOST_LEASES,
      runRetryDelay: 250,
    });
    this.refused = new Promise((resolve) => {
      this.worker.on('error', (error) => {
        const refusal = connection.refusalIn(error);
        if (refusal) resolve(refusal);
      });
    });
    // Only with a lease: a task that came too late finds its inputs deleted, which is no fault.
    this.worker.on('completed', (_job, outcome) => {
      if ('failure' in outcome && !outcome.failure.isBadInput)
        connection.notify(`a task failed: ${outcome.failure.cause}`);
    });
    this.worker.on('lockRenewalFailed', (ids) => {
      connection.notify('a lease ran out, so its task is left to other workers');
      for (const id of ids) this.worker.cancelJob(id);
    });
  }

  /** Hands the running tasks back, so that nobody has to wait for their leases to run out. */
  async close(): Promise<void> {
    this.isClosing = true;
    await this.worker.pause(true);
    this.worker.cancelAllJobs();
    await bestEffort(Promise.allSettled(this.running));
    await Promise.all([bestEffort(this.worker.close(true)), this.service.close()]);
  }

  private track<T>(work: Promise<T>): Promise<T> {
    this.running.add(work);
    return work.finally(() => this.running.delete(work));
  }

  private async process(job: Job<Attempt, Outcome>, signal: AbortSignal): Promise<Outcome> {
    const { slots, workerName, memoryBytes } = this.options;
    if (job.data.avoid.includes(workerName)) return this.decline();
    if (this.isClosing || !(await this.takeSlot())) return handBack(job);
    try {
      const result = await this.service.run(await decodePayload(this.folder, job.data.payload), signal);
      const payload = await encodePayload(this.folder, result);
      this.finishedTasks++;
      this.isHealthy = true;
      return { payload };
    } catch (error) {
      if (signal.aborted || this.isClosing) return await handBack(job);
      const [isBadInput, wasHealthy] = [error instanceof InputError, this.isHealthy];
      if (!isBadInput) this.isHealthy = false;
      const { message: cause, code } = error as NodeJS.ErrnoException;
      return {
        failure: { worker: workerName, memoryBytes, cause, code, isBadInput, wasHealthy },
      };
    } finally {
      slots.release();
    }
  }

  private async decline(): Promise<Outcome> {
    await this.worker.pause(true);
    setTimeout(() => this.resume(), STEP_ASIDE_MILLISECONDS).unref();
    return { declined: true };
  }

  private resume(): void {
    if (!this.isClosing) void this.worker.resume();
  }

  /** If no slot comes soon, it stops fetching tasks but keeps its place in the line. */
  private async takeSlot(): Promise<boolean> {
    if (this.reserved.length > 0) {
      clearTimeout(this.reserved.shift());
      return true;
    }
    const turn = this.options.slots.acquire();
    if (await isDoneWithin(turn, PATIENCE_MILLISECONDS)) return true;
    await this.worker.pause(true);
    void turn.then(() => this.reserveSlot());
    return false;
  }

  private reserveSlot(): void {
    const giveUp = (): void => {
      this.reserved.shift();
      this.options.slots.release();
    };
    this.reserved.push(setTimeout(giveUp, RESERVE_MILLISECONDS));
    this.resume();
  }
}

/** Counts as no failure. Without the lease Redis refuses, and the task is not ours anyway. */
async function handBack(job: Job): Promise<never> {
  await job.moveToWait(job.token).catch(() => {});
  throw new WaitingError();
}
