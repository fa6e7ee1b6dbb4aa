import { mkdir, readdir, rm, stat, utimes } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../errors.js';
import { causeOf } from '../file-errors.js';
import { VERSION } from '../version.js';
import type { Connection } from './connection.js';
import { discard, seal, unseal } from './envelope.js';
import {
  type Answer,
  isId,
  newId,
  OFFER_FOLDER_PREFIX,
  offerFolder,
  type Setup,
  SETUP_FILE,
} from './messages.js';
import { post, type Posting, readReplies, withdraw } from './noticeboard.js';
import { writeParcel } from './parcel.js';
import { Roster } from './roster.js';
import { TaskQueue } from './task-queue.js';
import { bestEffort, pause, repeat } from './timing.js';

const LOOK_MILLISECONDS = 250;
const RENEW_MILLISECONDS = 1000;
/** A live offer touches its folders every second. This leaves room for clocks that disagree. */
const ABANDONED_MILLISECONDS = 15 * 60_000;

/** The run's side of one batch or search: its folders, its posting, its workers and its tasks. */
export class Offer {
  private readonly id = newId();
  private readonly posting: Posting;
  private readonly roster: Roster;
  private readonly closed = new AbortController();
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
    return this.folders[0];
  }

  /** How many tasks the present workers run at once. */
  get lanes(): number {
    return this.roster.lanes;
  }

  /** Aborts when Redis is given up on. Every open task then rejects. */
  get lost(): AbortSignal {
    return this.connection.lost;
  }

  get finishedTasks(): number {
    return this.queue?.finishedTasks ?? 0;
  }

  /** `prepare` may put further files in the folder, before any worker looks. */
  async open(setup: Setup, prepare?: (folder: string) => Promise<void>): Promise<void> {
    for (const dir of this.posting.dirs) await this.makeFolderIn(dir);
    await prepare?.(this.folder);
    await writeParcel(join(this.folder, SETUP_FILE), setup);
    const { redis, lost } = this.connection;
    const { signal } = this.closed;
    const queue = (this.queue = new TaskQueue(redis, this.id));
    const fail = (error: Error): void => queue.rejectAll(error);
    if (lost.aborted) fail(lost.reason as Error);
    lost.addEventListener('abort', () => fail(lost.reason as Error), { signal });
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
    await Promise.all(this.folders.map(removeFolder));
  }

  private get folders(): string[] {
    return this.posting.dirs.map((dir) => offerFolder(dir, this.id));
  }

  private async makeFolderIn(dir: string): Promise<void> {
    try {
      await mkdir(offerFolder(dir, this.id), { recursive: true });
      await removeAbandoned(dir);
    } catch (error) {
      throw new InputError(`cannot write to the work directory ${dir}: ${causeOf(error)}`, { cause: error });
    }
  }

  private async renew(): Promise<void> {
    await post(this.connection.redis, this.id, this.posting).catch((error: Error) => {
      this.connection.giveUpOnRefusal(error);
    });
    await this.queue!.resendLost();
    const now = new Date();
    await Promise.all(this.folders.map((folder) => utimes(folder, now, now)));
  }
}

/** A late task may still be writing there. What stays behind is removed by a later run. */
async function removeFolder(folder: string): Promise<void> {
  await rm(folder, { recursive: true, force: true, maxRetries: 2 }).catch(() => {});
}

async function removeAbandoned(dir: string): Promise<void> {
  for (const name of await readdir(dir)) {
    if (!name.startsWith(OFFER_FOLDER_PREFIX) || !isId(name.slice(OFFER_FOLDER_PREFIX.length))) continue;
    const touched = await stat(join(dir, name)).catch(() => undefined);
    if (touched && Date.now() - touched.mtimeMs > ABANDONED_MILLISECONDS) await removeFolder(join(dir, name));
  }
}
