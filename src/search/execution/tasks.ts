import type { Domain } from '../domain.js';
import { Pacer } from '../../runtime/pacer.js';
import { Store, type StoreAccess } from '../storage/store.js';
import type { Task, TaskResult } from './executor.js';

/** Every kind of task. Each is a function of its input and a `TaskRunner`, imported on first use. */
const TASKS = {
  visitBucket: async () => (await import('../buckets/visit.js')).visitBucket,
  splitBucket: async () => (await import('../buckets/split.js')).splitBucket,
  visitShelves: async () => (await import('../frontier/shelf-task.js')).visitShelves,
  sweepDepth: async () => (await import('../frontier/sweep-task.js')).sweepDepth,
  checkBucket: async () => (await import('../pemm/tasks.js')).checkBucket,
  expandBucket: async () => (await import('../pemm/tasks.js')).expandBucket,
};

export type TaskKind = keyof typeof TASKS;
type TaskFunction<Kind extends TaskKind> = Awaited<ReturnType<(typeof TASKS)[Kind]>>;
export type TaskInput<Kind extends TaskKind> = Parameters<TaskFunction<Kind>>[0];
export type TaskOutput<Kind extends TaskKind> = Awaited<ReturnType<TaskFunction<Kind>>>;

export interface Scratch {
  release(): void;
}

/** Runs the tasks of one search on one thread, one at a time. */
export class TaskRunner {
  readonly store: Store;
  /** A long task rests when this is due, because it may be running on the main thread. */
  readonly pacer = new Pacer();
  /** Once this is true, the running task may return anything. */
  isUnwanted: () => boolean = () => false;
  private readonly scratches = new Map<string, Scratch>();

  constructor(
    readonly domain: Domain,
    access: StoreAccess,
  ) {
    this.store = new Store(access);
  }

  async run({ kind, input }: Task, isUnwanted: () => boolean = () => false): Promise<TaskResult> {
    if (!Object.hasOwn(TASKS, kind)) throw new Error(`no kind of task is named "${kind}"`);
    const perform = (await TASKS[kind]()) as (input: unknown, runner: TaskRunner) => unknown;
    this.isUnwanted = isUnwanted;
    const output = await perform(input, this);
    return { output, written: this.store.takeWritten() };
  }

  /** Working memory that is made once and kept from task to task. */
  scratch<Kept extends Scratch>(name: string, make: () => Kept): Kept {
    if (!this.scratches.has(name)) this.scratches.set(name, make());
    return this.scratches.get(name) as Kept;
  }

  release(): void {
    for (const scratch of this.scratches.values()) scratch.release();
    this.scratches.clear();
    this.store.release();
  }
}
