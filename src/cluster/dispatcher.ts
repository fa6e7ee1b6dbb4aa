import { join } from 'node:path';
import { InputError } from '../errors.js';
import { VERSION } from '../version.js';
import type { Connection } from './connection.js';
import { discardPayload, encodePayload, decodePayload } from './payload.js';
import { type Failure, newId, workloadFolder, type Setup, SETUP_FILE } from './messages.js';
import { register, type Workload, readHeartbeats, deregister } from './registry.js';
import { claimFolder, removeFolder, touchFolder } from './workload-folders.js';
import { writeMessageFile } from './message-file.js';
import { Membership } from './membership.js';
import { planRetry } from './retries.js';
import { TaskQueue } from './task-queue.js';
import { bestEffort, pause, repeat } from './timing.js';

const LOOK_MILLISECONDS = 250;
const RENEW_MILLISECONDS = 1000;

export interface WorkloadOptions {
  /** A workload replaces any other of the same purpose in its directories: that one's run was killed. */
  purpose?: string;
  /** Puts further files in the folder, before any worker looks. */
  prepare?: (folder: string) => Promise<void>;
}

/** The run's side of one batch or search: its folders, its entry in the registry, its workers and its tasks. */
export class Dispatcher {
  finishedTasks = 0;
  private readonly id = newId();
  private readonly workload: Workload;
  private readonly membership: Membership;
  private readonly closed = new AbortController();
  private readonly failed = new AbortController();
  private queue?: TaskQueue;

  /** `dirs` are real paths of folders that exist. */
  constructor(
    private readonly connection: Connection,
    dirs: readonly string[],
    told: Set<string>,
  ) {
    this.workload = { version: VERSION, dirs: [...dirs] };
    this.membership = new Membership(connection, told);
  }

  /** For the files that go with the tasks. It is removed on closing. */
  get folder(): string {
    return workloadFolder(this.workload.dirs[0], this.id);
  }

  /** How many tasks the present workers run at once. */
  get slots(): number {
    return this.membership.slots;
  }

  /** Aborts when Redis is given up on, or the workload's files are gone. Every open task then rejects. */
  get lost(): AbortSignal {
    return this.failed.signal;
  }

  async open(setup: Setup, { purpose, prepare }: WorkloadOptions = {}): Promise<void> {
    for (const dir of this.workload.dirs) {
      for (const dead of await claimFolder(dir, this.id, purpose)) {
        await Promise.all([bestEffort(deregister(this.connection.redis, dead)), removeFolder(dir, dead)]);
      }
    }
    await prepare?.(this.folder);
    await writeMessageFile(join(this.folder, SETUP_FILE), setup);
    const { redis, lost } = this.connection;
    const { signal } = this.closed;
    this.queue = new TaskQueue(this.connection, this.id);
    lost.throwIfAborted();
    lost.addEventListener('abort', () => this.fail(lost.reason as Error), { signal });
    void repeat(RENEW_MILLISECONDS, signal, () => this.renew());
    void repeat(LOOK_MILLISECONDS, signal, async () =>
      this.membership.update(await readHeartbeats(redis, this.id)),
    );
  }

  /** Returns early when the signal aborts. */
  async waitForWorker(signal?: AbortSignal): Promise<void> {
    while (this.slots === 0 && !signal?.aborted) {
      this.lost.throwIfAborted();
      await pause(10);
    }
  }

  /**
   * Resolves once some worker has finished the task, however many had to try. When it becomes unwanted, it
   * rejects, unless a worker that has started on it answers soon: the caller must know what files it wrote.
   */
  async run<Result>(task: unknown, unwanted?: AbortSignal): Promise<Result> {
    const { folder } = this;
    const payloads = [await encodePayload(folder, task)];
    try {
      payloads.push(await this.runWithRetries(payloads[0], unwanted));
      this.finishedTasks++;
      return await decodePayload<Result>(folder, payloads[1]);
    } finally {
      for (const payload of payloads) void discardPayload(folder, payload);
    }
  }

  /** Asks the running tasks to answer with what they have so far. */
  stop(): void {
    this.workload.stopping = true;
    this.renew().catch(() => {});
  }

  async close(): Promise<void> {
    this.closed.abort();
    if (this.queue) {
      this.queue.rejectAll(new Error('the run has ended'));
      await bestEffort(Promise.all([this.queue.close(), deregister(this.connection.redis, this.id)]));
    }
    await Promise.all(this.workload.dirs.map((dir) => removeFolder(dir, this.id)));
  }

  private async runWithRetries(payload: string, unwanted?: AbortSignal): Promise<string> {
    const failures: Failure[] = [];
    for (let avoid: string[] = []; ;) {
      const outcome = await this.queue!.run({ payload, avoid }, unwanted);
      if ('payload' in outcome) return outcome.payload;
      if ('failure' in outcome) failures.push(outcome.failure);
      unwanted?.throwIfAborted();
      const last = failures[failures.length - 1];
      const retry = planRetry(failures, this.membership.workers);
      if (!retry && last.isBadInput) throw new InputError(last.cause);
      if (!retry) {
        const message = `a task failed ${failures.length} times, last on worker ${last.worker}: ${last.cause}`;
        throw Object.assign(new Error(message), { code: last.code });
      }
      avoid = retry.avoid;
      if (avoid.includes(last.worker)) this.membership.tellOfFailure(last);
      if ('failure' in outcome) await pause(retry.delayMilliseconds, unwanted);
    }
  }

  private fail(reason: Error): void {
    this.failed.abort(reason);
    this.queue!.rejectAll(reason);
  }

  private async renew(): Promise<void> {
    await register(this.connection.redis, this.id, this.workload).catch((error: Error) => {
      this.connection.giveUpOnRefusal(error);
    });
    await this.queue!.resendLost();
    for (const dir of this.workload.dirs)
      await touchFolder(dir, this.id).catch((error: Error) => this.fail(error));
  }
}
