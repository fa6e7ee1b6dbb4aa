import { join } from 'node:path';
import { type Setup, SETUP_FILE } from '../messages.js';
import { type Posting, reply, sweep } from '../noticeboard.js';
import { readParcel } from '../parcel.js';
import { bestEffort, pause, repeat } from '../timing.js';
import { Consumer, type ConsumerOptions } from './consumer.js';
import { FamilyService } from './family-service.js';
import { checkVersion, confinedFolders } from './guards.js';
import type { Resources, Service } from './service.js';

const REPLY_MILLISECONDS = 1000;
/** A refusal is looked at again, less and less often: a file system may only have been late. */
const RETRY_MILLISECONDS = { first: 1000, most: 60_000 };

export interface WorkerContext extends ConsumerOptions, Resources {
  workDirs: readonly string[];
  /** For what goes well. Trouble goes to the connection's `notify`. */
  log: (message: string) => void;
  /** A run makes many offers, and its fault is told once. */
  toldRefusals: Set<string>;
}

/** A worker's part in one offer: it checks the offer, replies, and does tasks until the offer ends. */
export class Engagement {
  private readonly ended = new AbortController();
  private readonly joined: Promise<void>;
  private consumer?: Consumer;
  /** Nothing is replied before the first check. */
  private verdict?: { refusal?: string };
  private beat = 0;

  constructor(
    private readonly id: string,
    private posting: Posting,
    private readonly context: WorkerContext,
  ) {
    this.joined = this.join();
    void repeat(REPLY_MILLISECONDS, this.ended.signal, () => this.reply());
  }

  update(posting: Posting): void {
    this.posting = posting;
    if (posting.stopping) this.consumer?.service.stop?.();
  }

  async end(): Promise<void> {
    const { connection, workerName, log } = this.context;
    this.ended.abort();
    await this.joined;
    await Promise.all([this.consumer?.close(), bestEffort(reply(connection.redis, this.id, workerName))]);
    await bestEffort(sweep(connection.redis, this.id));
    const tasks = this.consumer?.finishedTasks;
    if (tasks !== undefined)
      log(`did ${tasks} ${tasks === 1 ? 'task' : 'tasks'} for ${this.posting.dirs[0]}`);
  }

  private async join(): Promise<void> {
    const { signal } = this.ended;
    const { first, most } = RETRY_MILLISECONDS;
    for (let wait = first; !signal.aborted; wait = Math.min(2 * wait, most)) {
      try {
        const service = await this.openService();
        if (service) this.consumer = new Consumer(this.id, service, this.context);
        return this.decide({});
      } catch (error) {
        const refusal = (error as Error).message;
        this.decide({ refusal });
        // The files of an offer that has just ended are missing too, which is nobody's fault.
        await pause(wait, signal);
        if (!signal.aborted) this.tell(refusal);
      }
    }
  }

  private async openService(): Promise<Service | undefined> {
    checkVersion(this.posting);
    const folders = await confinedFolders(this.id, this.posting, this.context.workDirs);
    const setup = await readParcel<Setup>(join(folders[0], SETUP_FILE));
    if (setup.kind === 'roll-call') return undefined;
    this.context.log(`working on a batch in ${this.posting.dirs[0]}`);
    return new FamilyService(setup, folders, this.context);
  }

  private decide(verdict: { refusal?: string }): void {
    this.verdict = verdict;
    this.reply().catch(() => {});
  }

  private async reply(): Promise<void> {
    const { connection, workerName, lanes } = this.context;
    if (!this.verdict || this.ended.signal.aborted) return;
    await reply(connection.redis, this.id, workerName, {
      ...this.verdict,
      lanes: lanes.count,
      beat: ++this.beat,
    });
  }

  private tell(refusal: string): void {
    const { toldRefusals, connection } = this.context;
    if (!toldRefusals.has(refusal)) connection.notify(`cannot take part in a run: ${refusal}`);
    toldRefusals.add(refusal);
  }
}
