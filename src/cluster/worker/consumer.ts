import { type Job, WaitingError, Worker } from 'bullmq';
import type { Connection } from '../connection.js';
import { encodePayload, decodePayload } from '../payload.js';
import { answerOf } from '../messages.js';
import { KEY_PREFIX } from '../registry.js';
import { bestEffort, isDoneWithin } from '../timing.js';
import type { Slots } from './slots.js';
import type { Service } from './service.js';

/** A task that has outlived this many of its workers is probably what kills them. */
const MAX_LOST_LEASES = 4;
/** A task waits this long for a slot that another run holds. Then other workers may have it. */
const PATIENCE_MILLISECONDS = 1000;
/** When its turn comes after all, the slot is kept this long for the workload's next task. */
const RESERVE_MILLISECONDS = 250;

export interface ConsumerOptions {
  connection: Connection;
  workerName: string;
  slots: Slots;
  leaseSeconds: number;
}

/** The worker's end of one BullMQ queue. */
export class Consumer {
  finishedTasks = 0;
  private readonly worker: Worker<string, string>;
  private readonly running = new Set<Promise<unknown>>();
  /** One timer for each slot that is kept. */
  private readonly reserved: NodeJS.Timeout[] = [];
  private isClosing = false;

  constructor(
    queueName: string,
    private readonly folder: string,
    readonly service: Service,
    private readonly options: ConsumerOptions,
  ) {
    const leaseMilliseconds = Math.ceil(options.leaseSeconds * 1000);
    // BullMQ passes a signal only to a function that declares all three parameters.
    this.worker = new Worker(queueName, (job, _token, signal) => this.track(this.process(job, signal!)), {
      connection: options.connection.redis,
      prefix: KEY_PREFIX,
      skipVersionCheck: true,
      concurrency: options.slots.count,
      lockDuration: leaseMilliseconds,
      stalledInterval: Math.ceil(leaseMilliseconds / 4),
      maxStalledCount: MAX_LOST_LEASES,
      runRetryDelay: 250,
    });
    // The connection reports outages, once.
    this.worker.on('error', () => {});
    // Only with a lease: a task that came too late finds its inputs deleted, which is no fault.
    this.worker.on('failed', (_job, error) => options.connection.notify(`a task failed on ${error.message}`));
    this.worker.on('lockRenewalFailed', (ids) => {
      options.connection.notify('a lease ran out, so its task is left to other workers');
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

  private async process(job: Job<string, string>, signal: AbortSignal): Promise<string> {
    const { slots, workerName } = this.options;
    if (this.isClosing || !(await this.takeSlot())) return handBack(job);
    try {
      const answer = await answerOf(this.service.run(await decodePayload(this.folder, job.data), signal));
      this.finishedTasks++;
      return await encodePayload(this.folder, answer);
    } catch (error) {
      if (signal.aborted || this.isClosing) return await handBack(job);
      throw new Error(`worker ${workerName}: ${(error as Error).message}`, { cause: error });
    } finally {
      slots.release();
    }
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
    if (!this.isClosing) void this.worker.resume();
  }
}

/** Costs the task none of its attempts. Without the lease Redis declines, and the task is not ours anyway. */
async function handBack(job: Job): Promise<never> {
  await job.moveToWait(job.token).catch(() => {});
  throw new WaitingError();
}
