import { cleanUpOnExit, searchIdentity, temporaryFolder, threadsCanLoad } from '#disk';
import { collectGarbage, defaultThreads, garbageLimiter } from '#host';
import { MIB } from '../runtime/memory.js';
import { type Counts, COORDINATOR_BYTES, type Outcome, type SearchContext } from './context.js';
import type { Executor, Job, Task, TaskResult } from './execution/executor.js';
import { inOrder } from './execution/in-order.js';
import { TaskRunner } from './execution/runner.js';
import { THREAD_MODULE } from './modules.js';
import { reserveArena } from './storage/arena.js';
import { randomName, StorageFull, type StoredBlock } from './storage/chunk.js';
import { Ledger, type LedgerEntry } from './storage/ledger.js';
import type { Store } from './storage/store.js';
import { runTask, type TaskInput, type TaskKind, type TaskOutput } from './tasks.js';

/** What a thread's engine, code and heap take before any task. */
const THREAD_BYTES = 16 * MIB;
/** Of the memory that tasks leave, this much is for the coordinator's lists of blocks, and their garbage. */
const bookkeepingBytes = (spareBytes: number): number => spareBytes / 8 + Math.min(spareBytes / 3, 24 * MIB);
const CHECKPOINT_MILLISECONDS = 1000;
/** A checkpoint is followed by at least this many times its own duration of searching. */
const CHECKPOINT_SPACING = 20;
const REPORT_MILLISECONDS = 100;

interface Checkpoint<State> {
  state: State;
  counts: Counts;
  lowerBound: number;
  chunks: LedgerEntry[];
}

export interface MemoryNeeds {
  /** The most working memory that a task takes. Fewer threads run if the limit cannot hold them all. */
  taskBytes: number;
  /** What the algorithm keeps on the main thread, inline tasks aside. */
  ownBytes?: number;
  /** Blocks beyond this go to files, even where the limit has room for them. */
  mostResidentBytes?: number;
}

/** The name of the blob that holds a search's checkpoint. */
const checkpointName = (identity: string): string => `search-${identity}`;

function wantedThreads({ spec, options }: SearchContext): number {
  const canStart = [THREAD_MODULE, spec.module].every((url) => url && threadsCanLoad(new URL(url)));
  return canStart ? (options.threads ?? defaultThreads()) : 1;
}

/** What an algorithm needs to go beyond one table: stored blocks, parallel tasks and checkpoints. */
export class Coordinator {
  readonly threads: number;
  private readonly job: Job;
  private readonly runner: TaskRunner;
  private readonly ledger: Ledger;
  private executor?: Executor;
  private checkpointAt: number;
  private isRestored = false;

  constructor(
    private readonly context: SearchContext,
    { taskBytes, ownBytes = 0, mostResidentBytes = Infinity }: MemoryNeeds,
  ) {
    const { options, directory, spec } = context;
    context.requireBytes(COORDINATOR_BYTES + ownBytes + taskBytes);
    const freeBytes = context.freeBytes - COORDINATOR_BYTES - ownBytes;
    const affordable = Math.floor(freeBytes / (taskBytes + THREAD_BYTES));
    this.threads = Math.max(1, Math.min(wantedThreads(context), affordable));
    const spareBytes = freeBytes - (this.threads > 1 ? this.threads * (taskBytes + THREAD_BYTES) : taskBytes);
    const residentBytes =
      options.tuning?.residentBytes ?? Math.min(spareBytes - bookkeepingBytes(spareBytes), mostResidentBytes);
    const session = randomName();
    const store = {
      folders: directory?.folders ?? [temporaryFolder(`exalign-${session}`)],
      temporary: !directory,
      prefix: directory ? searchIdentity(context) : randomName(16),
      session,
      arena: options.executor ? undefined : reserveArena(residentBytes),
    };
    this.job = { spec: { module: String(spec.module), settings: spec.settings }, store };
    this.runner = new TaskRunner(context.domain, store);
    this.ledger = new Ledger(this.runner.store);
    this.checkpointAt =
      performance.now() + (options.tuning?.checkpointMilliseconds ?? CHECKPOINT_MILLISECONDS);
  }

  /** How many tasks can run at once. */
  get slots(): number {
    return this.executor?.slots ?? this.threads;
  }

  /** For reading and writing on the main thread, while no inline task runs. */
  get store(): Store {
    return this.runner.store;
  }

  /**
   * Runs a task for each input and yields the outputs in order. Inputs are taken as they are needed. It ends
   * early on the search's signal; leaving the loop cancels the rest, and drops what they wrote. Set `small`
   * for work that would not repay a thread's start or a message. Only one `map` may be under way.
   */
  async *map<Kind extends TaskKind>(
    kind: Kind,
    inputs: Iterable<TaskInput<Kind>>,
    { small = false } = {},
  ): AsyncGenerator<TaskOutput<Kind>, void> {
    const { options } = this.context;
    const tasks = (function* (): Generator<Task> {
      for (const input of inputs) yield { kind, input };
    })();
    const discard = ({ written }: TaskResult): void => written.forEach((chunk) => this.ledger.discard(chunk));
    const isInline = !options.tuning?.alwaysThreads && (small || (this.threads === 1 && !options.executor));
    this.adoptOwn();
    const results = isInline
      ? this.runInline(tasks, discard)
      : inOrder(await this.startExecutor(), { tasks, signal: options.signal, discard });
    for await (const { output, written } of results) {
      this.context.counts.bytesWritten += this.ledger.adopt(written);
      yield output as TaskOutput<Kind>;
      this.adoptOwn();
    }
  }

  /** Gives up blocks, each exactly once. No running task may still read them. */
  free(blocks: Iterable<StoredBlock>): void {
    this.adoptOwn();
    for (const block of blocks) this.ledger.free(block);
  }

  /** The state of the last checkpoint, if there is one. The context's counts and bound go back to it. */
  restore<State>(): State | undefined {
    const { context } = this;
    const checkpoint = context.directory?.loadValue<Checkpoint<State>>(checkpointName(this.job.store.prefix));
    this.ledger.restore(checkpoint?.chunks ?? []);
    this.isRestored = true;
    this.ledger.removeFiles({ keepSaved: true });
    if (!checkpoint) return undefined;
    context.counts = checkpoint.counts;
    context.raiseLowerBound(checkpoint.lowerBound);
    context.resumed = true;
    return checkpoint.state;
  }

  /** Never without a work directory. */
  get checkpointDue(): boolean {
    return this.context.directory !== undefined && performance.now() >= this.checkpointAt;
  }

  /** Saves a cloneable state with every block that is not freed. Tasks may be running meanwhile. */
  async checkpoint<State>(state: State): Promise<void> {
    const { directory, counts, lowerBound, options } = this.context;
    if (!directory) return;
    directory.checkHeld();
    const started = performance.now();
    this.adoptOwn();
    counts.bytesWritten += await this.ledger.flush();
    const checkpoint: Checkpoint<State> = { state, counts, lowerBound, chunks: this.ledger.entries };
    counts.bytesWritten += directory.saveValue(checkpointName(this.job.store.prefix), checkpoint);
    this.ledger.markSaved();
    const spacing = Math.max(CHECKPOINT_MILLISECONDS, CHECKPOINT_SPACING * (performance.now() - started));
    this.checkpointAt = performance.now() + (options.tuning?.checkpointMilliseconds ?? spacing);
  }

  /** Ends the threads, and deletes the files unless they are kept for a later run. */
  async close({ keep }: { keep: boolean }): Promise<void> {
    await this.executor?.close();
    this.executor = undefined;
    this.runner.release();
    this.removeFiles({ keep });
    // Only a collection frees the arena. Until then even its unused part could make `fork` fail.
    if (this.store.dropArena() > THREAD_BYTES) collectGarbage();
  }

  removeFiles({ keep }: { keep: boolean }): void {
    const { directory } = this.context;
    const { prefix } = this.job.store;
    if (directory && !directory.isHeld()) return this.ledger.removeOwnUnsaved();
    if (!keep) directory?.remove(checkpointName(prefix));
    // A checkpoint that could not be read is left just as it was found.
    if (!keep || !directory || this.isRestored) this.ledger.removeFiles({ keepSaved: keep });
  }

  private adoptOwn(): void {
    this.context.counts.bytesWritten += this.ledger.adopt(this.store.takeWritten());
  }

  private async *runInline(
    tasks: Iterable<Task>,
    discard: (result: TaskResult) => void,
  ): AsyncGenerator<TaskResult, void> {
    const { pacer } = this.context;
    for (const task of tasks) {
      if (pacer.due) await pacer.rest();
      const result = await runTask(task, this.runner, () => pacer.aborted);
      if (pacer.aborted) return discard(result);
      yield result;
    }
  }

  private async startExecutor(): Promise<Executor> {
    if (this.executor) return this.executor;
    this.runner.release();
    const { executor } = this.context.options;
    if (executor) return (this.executor = await executor(this.job));
    const { ThreadExecutor } = await import('./execution/thread-executor.js');
    return (this.executor = new ThreadExecutor(this.job, this.threads));
  }
}

export function hasCheckpoint(context: SearchContext): boolean {
  return context.directory?.has(checkpointName(searchIdentity(context))) ?? false;
}

/** Runs an algorithm under a coordinator. The last checkpoint outlives a failure or a stop, and nothing else does. */
export async function withCoordinator(
  context: SearchContext,
  needs: MemoryNeeds,
  use: (coordinator: Coordinator) => Promise<Outcome>,
): Promise<Outcome> {
  const coordinator = new Coordinator(context, needs);
  const limitGarbage = garbageLimiter(context.memoryBytes);
  const reporter = setInterval(() => {
    context.report();
    limitGarbage();
  }, REPORT_MILLISECONDS);
  const cancelCleanUp = cleanUpOnExit(() => coordinator.removeFiles({ keep: true }));
  let keep = true;
  try {
    const outcome = await use(coordinator);
    keep = context.isResumable(outcome);
    return outcome;
  } catch (error) {
    if (error instanceof StorageFull) return { stoppedBy: 'memory' };
    // A run that took the directory over has deleted our files, and that is the fault to report.
    context.directory?.checkHeld();
    throw error;
  } finally {
    clearInterval(reporter);
    cancelCleanUp();
    await coordinator.close({ keep });
  }
}
