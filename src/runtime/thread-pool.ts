// The threads that help with one alignment. They run the text of a script, so they also work in a browser and in a
// single-file bundle, where piscina cannot. Every other pool is a node/task-pool.ts.
import { EMBEDDED } from '#embedded';
import { portToParent, startThread } from '#host';
import { outputOf, replyOf, ThreadDied, whenAborted, type Reply, type Thread } from './thread.js';

export interface TaskContext {
  /** Fires when the caller's `stop` does, at the task's next turn of the event loop. */
  signal: AbortSignal;
}

/** Inputs and outputs are cloned. */
export type Tasks = Record<string, (input: never, context: TaskContext) => unknown>;

type Order = { assets: typeof EMBEDDED } | { task: string; input: unknown } | 'stop';

interface PooledThread {
  thread: Thread;
  settle?: (reply: Reply | Error) => void;
}

/** Runs tasks on up to `size` threads, which start when they are first needed. `entry` calls `serveTasks`. */
export class ThreadPool<Served extends Tasks> {
  private readonly threads = new Set<PooledThread>();
  private readonly waiting: (() => void)[] = [];
  private isClosed = false;

  constructor(private readonly options: { entry: string; size: number }) {}

  async run<Name extends keyof Served & string>(
    task: Name,
    input: Parameters<Served[Name]>[0],
    { stop }: { stop?: AbortSignal } = {},
  ): Promise<Awaited<ReturnType<Served[Name]>>> {
    let pooled: PooledThread | undefined;
    while (!(pooled = this.freeThread())) await new Promise<void>((resolve) => this.waiting.push(resolve));
    const { thread } = pooled;
    thread.post({ task, input } satisfies Order);
    const stopListening = whenAborted(stop, () => thread.post('stop' satisfies Order));
    const reply = await new Promise<Reply | Error>((resolve) => (pooled.settle = resolve));
    stopListening();
    pooled.settle = undefined;
    this.waiting.shift()?.();
    if (reply instanceof Error) throw reply;
    return outputOf(reply) as Awaited<ReturnType<Served[Name]>>;
  }

  async close(): Promise<void> {
    this.isClosed = true;
    for (const wake of this.waiting.splice(0)) wake();
    await Promise.all([...this.threads].map((pooled) => this.end(pooled, 'the pool was closed')));
  }

  private freeThread(): PooledThread | undefined {
    if (this.isClosed) throw new ThreadDied('the pool was closed');
    const idle = [...this.threads].find(({ settle }) => !settle);
    return idle ?? (this.threads.size < this.options.size ? this.start() : undefined);
  }

  private start(): PooledThread {
    const pooled: PooledThread = { thread: startThread(this.options.entry) };
    pooled.thread.onMessage((reply: Reply) => pooled.settle?.(reply));
    pooled.thread.onDeath((cause) => void this.end(pooled, cause));
    this.threads.add(pooled);
    // A script is itself an asset, so it cannot hold the others.
    // All are read before any is cloned, since Node reads small files into one buffer, which is cloned once.
    pooled.thread.post({ assets: { ...EMBEDDED } } satisfies Order);
    return pooled;
  }

  private async end(pooled: PooledThread, cause: string): Promise<void> {
    if (!this.threads.delete(pooled)) return;
    await pooled.thread.terminate();
    pooled.settle?.(new ThreadDied(cause));
  }
}

/** A pool thread's whole life. */
export function serveTasks(tasks: Tasks): void {
  const port = portToParent();
  let running = new AbortController();
  port.onMessage((order: Order) => {
    if (order === 'stop') return running.abort();
    if ('assets' in order) return void Object.assign(EMBEDDED, order.assets);
    const { signal } = (running = new AbortController());
    void replyOf(() => tasks[order.task](order.input as never, { signal })).then((reply) => port.post(reply));
  });
}
