import { Queue, QueueEvents } from 'bullmq';
import type { Connection } from './connection.js';
import { type Attempt, newId, type Outcome } from './messages.js';
import { KEY_PREFIX } from './registry.js';

const JOB_OPTIONS = { removeOnComplete: true, removeOnFail: true };

/** How long an unwanted task that has started gets to answer. */
const GRACE_MILLISECONDS = 5000;

interface Pending {
  /** Of its latest sending. */
  jobId?: string;
  attempt: Attempt;
  /** Redis did not have the job at the last look. Its answer may just have been on the way. */
  wasMissing?: boolean;
  resolve: (outcome: Outcome) => void;
  reject: (error: Error) => void;
}

/** The run's end of one BullMQ queue. It remembers the open tasks, so Redis need not. */
export class TaskQueue {
  private readonly queue: Queue<Attempt>;
  private readonly events: QueueEvents;
  private readonly pending = new Map<string, Pending>();
  private refusal?: Error;

  constructor(
    private readonly connection: Connection,
    name: string,
  ) {
    const options = { connection: connection.redis, prefix: KEY_PREFIX, skipVersionCheck: true };
    this.queue = new Queue(name, { ...options, defaultJobOptions: JOB_OPTIONS });
    this.events = new QueueEvents(name, { ...options, lastEventId: '0' });
    this.queue.on('error', (error) => connection.giveUpOnRefusal(error));
    this.events.on('error', (error) => connection.giveUpOnRefusal(error));
    this.events.on('completed', ({ jobId, returnvalue }) =>
      this.take(jobId)?.resolve(returnvalue as Outcome),
    );
    this.events.on('failed', ({ jobId, failedReason }) => this.take(jobId)?.reject(failureOf(failedReason)));
  }

  async run(attempt: Attempt, unwanted?: AbortSignal): Promise<Outcome> {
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
      return await new Promise((resolve, reject) => this.send((task = { attempt, resolve, reject })));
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
        const isMissing = !(await this.connection.redis.exists(this.queue.toKey(id)));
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
    this.queue.add('task', task.attempt, { jobId }).catch((error: Error) => {
      this.connection.giveUpOnRefusal(error);
      this.take(jobId)?.reject(new Error(`Redis did not accept a task: ${error.message}`));
    });
  }

  private take(id: string): Pending | undefined {
    const task = this.pending.get(id);
    this.pending.delete(id);
    return task;
  }
}

function failureOf(reason: string): Error {
  const isStalled = reason.startsWith('job stalled');
  return new Error(
    isStalled ? 'every worker that took one of the tasks died or hung; they may be short of memory' : reason,
  );
}
