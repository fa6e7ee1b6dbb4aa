import { join } from 'node:path';
import { InputError } from '../errors.js';
import { VERSION } from '../version.js';
import type { Connection } from './connection.js';
import { discard, seal, unseal } from './envelope.js';
import { type Answer, newId, offerFolder, type Setup, SETUP_FILE } from './messages.js';
import { post, type Posting, readReplies, withdraw } from './noticeboard.js';
import { claimFolder, removeFolder, touchFolder } from './offer-folders.js';
import { writeParcel } from './parcel.js';
import { Roster } from './roster.js';
import { TaskQueue } from './task-queue.js';
import { bestEffort, pause, repeat } from './timing.js';

const LOOK_MILLISECONDS = 250;
const RENEW_MILLISECONDS = 1000;

export interface OfferOptions {
  /** An offer replaces any other of the same purpose in its directories: that one's run was killed. */
  purpose?: string;
  /** Puts further files in the folder, before any worker looks. */
  prepare?: (folder: string) => Promise<void>;
}

/** The run's side of one batch or search: its folders, its posting, its workers and its tasks. */
export class Offer {
  private readonly id = newId();
  private readonly posting: Posting;
  private readonly roster: Roster;
  private readonly closed = new AbortController();
  private readonly failed = new AbortController();
  private queue?: TaskQueue;

  /** `dirs` are real paths of folders that exist. */
  constructor(
    private readonly connection: Connection,
    dirs: readonly string[],
    toldRefusals: Set<string>,
  ) {
    this.posting = { version: VERSION, dirs: [...dirs] };
    this.roster = new Roster(connection, toldRefusals);
  }

  /** For the files that go with the tasks. It is removed on closing. */
  get folder(): string {
    return offerFolder(this.posting.dirs[0], this.id);
  }

  /** How many tasks the present workers run at once. */
  get lanes(): number {
    return this.roster.lanes;
  }

  /** Aborts when Redis is given up on, or the offer's files are gone. Every open task then rejects. */
  get lost(): AbortSignal {
    return this.failed.signal;
  }

  get finishedTasks(): number {
    return this.queue?.finishedTasks ?? 0;
  }

  async open(setup: Setup, { purpose, prepare }: OfferOptions = {}): Promise<void> {
    for (const dir of this.posting.dirs) {
      for (const dead of await claimFolder(dir, this.id, purpose)) {
        await Promise.all([bestEffort(withdraw(this.connection.redis, dead)), removeFolder(dir, dead)]);
      }
    }
    await prepare?.(this.folder);
    await writeParcel(join(this.folder, SETUP_FILE), setup);
    const { redis, lost } = this.connection;
    const { signal } = this.closed;
    this.queue = new TaskQueue(redis, this.id);
    lost.throwIfAborted();
    lost.addEventListener('abort', () => this.fail(lost.reason as Error), { signal });
    void repeat(RENEW_MILLISECONDS, signal, () => this.renew());
    void repeat(LOOK_MILLISECONDS, signal, async () => this.roster.update(await readReplies(redis, this.id)));
  }

  /** Returns early when the signal aborts. */
  async waitForWorker(signal?: AbortSignal): Promise<void> {
    while (this.lanes === 0 && !signal?.aborted) {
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
    const envelopes = [await seal(folder, task)];
    try {
      envelopes.push(await this.queue!.run(envelopes[0], unwanted));
      const answer = await unseal<Answer>(folder, envelopes[1]);
      if ('badInput' in answer) throw new InputError(answer.badInput);
      return answer.result as Result;
    } finally {
      for (const envelope of envelopes) void discard(folder, envelope);
    }
  }

  /** Asks the running tasks to answer with what they have so far. */
  stop(): void {
    this.posting.stopping = true;
    this.renew().catch(() => {});
  }

  async close(): Promise<void> {
    this.closed.abort();
    if (this.queue) {
      this.queue.rejectAll(new Error('the run has ended'));
      await bestEffort(Promise.all([this.queue.close(), withdraw(this.connection.redis, this.id)]));
    }
    await Promise.all(this.posting.dirs.map((dir) => removeFolder(dir, this.id)));
  }

  private fail(reason: Error): void {
    this.failed.abort(reason);
    this.queue!.rejectAll(reason);
  }

  private async renew(): Promise<void> {
    await post(this.connection.redis, this.id, this.posting).catch((error: Error) => {
      this.connection.giveUpOnRefusal(error);
    });
    await this.queue!.resendLost();
    for (const dir of this.posting.dirs)
      await touchFolder(dir, this.id).catch((error: Error) => this.fail(error));
  }
}
