import { join } from 'node:path';
import type { Job } from '../../search/execution/executor.js';
import { collectGarbage } from '#host';
import { permittedModule } from '../domains.js';
import { offerFolder, type Setup, SETUP_FILE } from '../messages.js';
import { type Posting, reply, sweep } from '../noticeboard.js';
import { readParcel } from '../parcel.js';
import { bestEffort, pause, repeat } from '../timing.js';
import { Consumer, type ConsumerOptions } from './consumer.js';
import { FamilyService } from './family-service.js';
import { checkRoomFor, checkVersion, confined } from './guards.js';
import { SearchService } from './search-service.js';
import type { Resources } from './service.js';

const REPLY_MILLISECONDS = 1000;
/** A refusal is looked at again, less and less often: a file system may only have been late. */
const RETRY_MILLISECONDS = { first: 1000, most: 60_000 };

export interface WorkerContext extends ConsumerOptions, Resources {
  workDirs: readonly string[];
  domainUrls: readonly string[];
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
    if (!this.consumer) return;
    const tasks = this.consumer.finishedTasks;
    log(`did ${tasks} ${tasks === 1 ? 'task' : 'tasks'} for ${this.posting.dirs[0]}`);
    // The collector cannot see how large a search's tables are, and the next search needs the room.
    this.consumer = undefined;
    setTimeout(collectGarbage).unref();
  }

  private async join(): Promise<void> {
    const { signal } = this.ended;
    const { first, most } = RETRY_MILLISECONDS;
    for (let wait = first; !signal.aborted; wait = Math.min(2 * wait, most)) {
      try {
        this.consumer = await this.openConsumer();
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

  private async openConsumer(): Promise<Consumer | undefined> {
    const { id, posting, context } = this;
    checkVersion(posting);
    const folders = await confined(
      posting.dirs.map((dir) => offerFolder(dir, id)),
      context.workDirs,
    );
    const setupFile = join(folders[0], SETUP_FILE);
    await checkRoomFor(setupFile, context);
    // Tables take a while to read, and the run should not think meanwhile that it has no worker.
    if (!this.verdict) this.decide({});
    const setup = await readParcel<Setup>(setupFile);
    if (setup.kind === 'roll-call') return undefined;
    const service =
      setup.kind === 'search'
        ? new SearchService(await this.localJob(setup.job), context.lanes.count)
        : new FamilyService(setup, folders, context);
    context.log(`working on a ${setup.kind === 'search' ? 'search' : 'batch'} in ${posting.dirs[0]}`);
    return new Consumer(id, folders[0], service, context);
  }

  private async localJob({ spec, store }: Job): Promise<Job> {
    const { domainUrls, workDirs } = this.context;
    return {
      spec: { ...spec, module: permittedModule(spec.module, domainUrls) },
      store: { ...store, folders: await confined(store.folders, workDirs) },
    };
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
