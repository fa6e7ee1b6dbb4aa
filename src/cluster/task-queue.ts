import { Queue, QueueEvents } from 'bullmq';
import type { Redis } from 'ioredis';
import { newId } from './messages.js';
import { KEY_PREFIX } from './registry.js';

/** A task that throws is tried again, perhaps elsewhere. The delays outlast a file system's hiccup. */
const JOB_OPTIONS = {
  attempts: 4,
  backoff: { type: 'exponential', delay: 500 },
  removeOnComplete: true,
  removeOnFail: true,
};

/** How long an unwanted task that has started gets to answer. */
const GRACE_MILLISECONDS = 5000;

interface Pending {
  /** Of its latest sending. */
  jobId?: string;
  data: string;
  /** Redis did not have the job at the last look. Its answer may just have been on the way. */
  wasMissing?: boolean;
  resolve: (answer: string) => void;
  reject: (error: Error) => void;
}

/** The run's end of one BullMQ queue. It remembers the open tasks, so Redis need not. */
export class TaskQueue {
  finishedTasks = 0;
  private readonly queue: Queue<string>;
  private readonly events: QueueEvents;
  private readonly pending = new Map<string, Pending>();
  private refusal?: Error;

  constructor(
    private readonly redis: Redis,
    name: string,
  ) {
    const options = { connection: redis, prefix: KEY_PREFIX, skipVersionCheck: true };
    this.queue = new Queue(name, { ...options, defaultJobOptions: JOB_OPTIONS });
    this.events = new QueueEvents(name, { ...options, lastEventId: '0' });
    // The connection reports outages, once.
    this.queue.on('error', () => {});
    this.events.on('error', () => {});
    this.events.on('completed', ({ jobId, returnvalue }) => this.settle(jobId, returnvalue as string));
    this.events.on('failed', ({ jobId, failedReason }) => this.take(jobId)?.reject(failureOf(failedReason)));
  }

  async run(data: string, unwanted?: AbortSignal): Promise<string> {
    if (this.refusal) throw this.refusal;
    unwanted?.throwIfAborted();
    let task: Pending;
    let grace: NodeJS.Timeout | undefined;
    const drop = (): void => this.take(task.jobId!)?.reject(unwanted!.reason as Error);
    const recall = (): void => {
      grace = setTimeout(drop, GRACE_MILLISECONDS);
      this.queue.remove(task.jobId!).then((wasWaiting) => wasWaiting && drop(), drop);
    };
    unwanted?.addEventListener('abort', recall);
    try {
      return await new Promise((resolve, reject) => this.send((task = { data, resolve, reject })));
    } finally {
      clearTimeout(grace);
      unwanted?.removeEventListener('abort', recall);
    }
  }

  /** Sends again the tasks that Redis has lost, as it does when it restarts without saving. */
  async resendLost(): Promise<void> {
    // A worker that took the workload for dead pauses its queue to clear it, and may have died in between.
    if (await this.queue.isPaused()) await this.queue.resume();
    await Promise.all(
      [...this.pending].map(async ([id, task]) => {
        const isMissing = !(await this.redis.exists(this.queue.toKey(id)));
        if (isMissing && task.wasMissing && this.take(id)) this.send(task);
        else task.wasMissing = isMissing;
      }),
    );
  }

  rejectAll(reason: Error): void {
    this.refusal ??= reason;
    for (const id of this.pending.keys()) this.take(id)!.reject(reason);
  }

  async close(): Promise<void> {
    await Promise.all([this.events.close(), this.queue.close()]);
  }

  /** Each sending has its own id, so a worker still busy with a lost job cannot be mixed up with the new. */
  private send(task: Pending): void {
    const jobId = `task-${newId()}`;
    this.pending.set(jobId, Object.assign(task, { jobId, wasMissing: false }));
    this.queue.add('task', task.data, { jobId }).catch((error: Error) => {
      this.take(jobId)?.reject(new Error(`Redis did not accept a task: ${error.message}`));
    });
  }

  private take(id: string): Pending | undefined {
    const task = this.pending.get(id);
    this.pending.delete(id);
    return task;
  }

  private settle(id: string, answer: string): void {
    if (this.pending.has(id)) this.finishedTasks++;
    this.take(id)?.resolve(answer);
  }
}

function failureOf(reason: string): Error {
  return new Error(
    reason.startsWith('job stalled')
      ? 'every worker that took one of the tasks died or hung; they may be short of memory'
      : `a task failed ${JOB_OPTIONS.attempts} times, last on ${reason}`,
  );
}
