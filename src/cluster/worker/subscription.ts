import { once } from 'node:events';
import { join } from 'node:path';
import type { Job } from '../../search/execution/executor.js';
import { collectGarbage } from '#host';
import { permittedModule } from '../domains.js';
import { workloadFolder, type Setup, SETUP_FILE } from '../messages.js';
import { type Workload, sendHeartbeat, sweep } from '../registry.js';
import { readMessageFile } from '../message-file.js';
import { bestEffort, pause, repeat } from '../timing.js';
import { Consumer, type ConsumerOptions } from './consumer.js';
import { FamilyService } from './family-service.js';
import { checkRoomFor, checkVersion, confined } from './guards.js';
import { SearchService } from './search-service.js';

const HEARTBEAT_MILLISECONDS = 1000;
/** A refusal is looked at again, less and less often: a file system may only have been late. */
const RETRY_MILLISECONDS = { first: 1000, most: 60_000 };

export interface WorkerContext extends ConsumerOptions {
  workDirs: readonly string[];
  domainUrls: readonly string[];
  /** For what goes well. Trouble goes to the connection's `notify`. */
  log: (message: string) => void;
  /** A run makes many workloads, and its fault is told once. */
  toldRefusals: Set<string>;
}

/** A worker's part in one workload: it checks the workload, then sends heartbeats and does tasks. */
export class Subscription {
  private readonly ended = new AbortController();
  private readonly joined: Promise<void>;
  private consumer?: Consumer;
  /** No heartbeat is sent before the first check. */
  private verdict?: { refusal?: string };
  private beat = 0;

  constructor(
    private readonly id: string,
    private workload: Workload,
    private readonly context: WorkerContext,
  ) {
    this.joined = this.join();
    void repeat(HEARTBEAT_MILLISECONDS, this.ended.signal, () => this.sendHeartbeat());
  }

  update(workload: Workload): void {
    this.workload = workload;
    if (workload.stopping) this.consumer?.service.stop?.();
  }

  async end(): Promise<void> {
    const { connection, workerName, log } = this.context;
    this.ended.abort();
    await this.joined;
    await Promise.all([
      this.consumer?.close(),
      bestEffort(sendHeartbeat(connection.redis, this.id, workerName)),
    ]);
    await bestEffort(sweep(connection.redis, this.id));
    if (!this.consumer) return;
    const tasks = this.consumer.finishedTasks;
    log(`did ${tasks} ${tasks === 1 ? 'task' : 'tasks'} for ${this.workload.dirs[0]}`);
    // The collector cannot see how large a search's tables are, and the next search needs the room.
    this.consumer = undefined;
    setTimeout(collectGarbage).unref();
  }

  private async join(): Promise<void> {
    const { signal } = this.ended;
    const ended = once(signal, 'abort').then(() => undefined);
    const { first, most } = RETRY_MILLISECONDS;
    for (let wait = first; !signal.aborted; wait = Math.min(2 * wait, most)) {
      try {
        this.consumer = await this.openConsumer();
        this.decide({});
        if (!this.consumer) return;
        const refusal = await Promise.race([this.consumer.refused, ended]);
        if (refusal) throw refusal;
      } catch (error) {
        const refusal = (error as Error).message;
        this.decide({ refusal });
        await this.consumer?.close();
        this.consumer = undefined;
        // The files of a workload that has just ended are missing too, which is nobody's fault.
        await pause(wait, signal);
        if (!signal.aborted) this.tell(refusal);
      }
    }
  }

  private async openConsumer(): Promise<Consumer | undefined> {
    const { id, workload, context } = this;
    checkVersion(workload);
    await context.connection.checkScripts();
    const folders = await confined(
      workload.dirs.map((dir) => workloadFolder(dir, id)),
      context.workDirs,
    );
    const setupFile = join(folders[0], SETUP_FILE);
    await checkRoomFor(setupFile, context);
    // Tables take a while to read, and the run should not think meanwhile that it has no worker.
    if (!this.verdict) this.decide({});
    const setup = await readMessageFile<Setup>(setupFile);
    if (setup.kind === 'probe') return undefined;
    const service =
      setup.kind === 'search'
        ? new SearchService(await this.localJob(setup.job), context.slots.count)
        : new FamilyService(setup, folders, context);
    context.log(`working on a ${setup.kind === 'search' ? 'search' : 'batch'} in ${workload.dirs[0]}`);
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
    void this.sendHeartbeat();
  }

  private async sendHeartbeat(): Promise<void> {
    const { connection, workerName, slots, memoryBytes } = this.context;
    if (!this.verdict || this.ended.signal.aborted) return;
    await sendHeartbeat(connection.redis, this.id, workerName, {
      ...this.verdict,
      lanes: slots.count,
      memoryBytes,
      beat: ++this.beat,
    }).catch((error: Error) => connection.giveUpOnRefusal(error));
  }

  private tell(refusal: string): void {
    const { toldRefusals, connection } = this.context;
    if (!toldRefusals.has(refusal)) connection.notify(`cannot take part in a run: ${refusal}`);
    toldRefusals.add(refusal);
  }
}
