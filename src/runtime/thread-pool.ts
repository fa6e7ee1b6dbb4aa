import { EMBEDDED } from '#embedded';
import { portToParent, startThread } from '#host';
import { InputError } from '../errors.js';
import type { Thread, ThreadEntry, ThreadOptions } from './thread.js';

export interface TaskContext<Setup = unknown> {
  /** What the pool gave to every thread. */
  setup: Setup;
  /** Fires when the caller's `stop` does, at the task's next turn of the event loop. */
  signal: AbortSignal;
}

/** Inputs and outputs are cloned. */
export type Tasks<Setup = never> = Record<string, (input: never, context: TaskContext<Setup>) => unknown>;

export interface PoolOptions extends ThreadOptions {
  /** It calls `serveTasks`. */
  entry: ThreadEntry;
  size: number;
  setup?: unknown;
}

export interface RunOptions {
  /** Asks the task to end early. */
  stop?: AbortSignal;
  /** Ends the task's thread. */
  kill?: AbortSignal;
}

export class ThreadDied extends Error {}

type Order = { setup: unknown; assets?: typeof EMBEDDED } | { task: string; input: unknown } | 'stop';
type Failure = Error & { code?: string };
type Reply = { output: unknown } | { error: Failure };

interface PooledThread {
  thread: Thread;
  settle?: (reply: Reply | Error) => void;
}

/** Runs tasks on up to `size` threads, which start when they are first needed. One that dies is replaced. */
export class ThreadPool<Served extends Tasks> {
  private readonly threads = new Set<PooledThread>();
  private readonly idle: PooledThread[] = [];
  private readonly waiting: (() => void)[] = [];
  private isClosed = false;

  constructor(private readonly options: PoolOptions) {}

  async run<Name extends keyof Served & string>(
    task: Name,
    input: Parameters<Served[Name]>[0],
    { stop, kill }: RunOptions = {},
  ): Promise<Awaited<ReturnType<Served[Name]>>> {
    while (!this.isClosed && this.idle.length === 0 && this.threads.size >= this.options.size) {
      await new Promise<void>((resolve) => this.waiting.push(resolve));
    }
    if (this.isClosed) throw new ThreadDied('the pool was closed');
    const pooled = this.idle.pop() ?? this.start();
    const askToStop = (): void => pooled.thread.post('stop' satisfies Order);
    const end = (): void => void this.end(pooled, 'it was ended');
    try {
      const replied = new Promise<Reply | Error>((resolve) => (pooled.settle = resolve));
      pooled.thread.post({ task, input } satisfies Order);
      whenAborted(stop, askToStop);
      whenAborted(kill, end);
      const reply = await replied;
      if (reply instanceof Error) throw reply;
      if ('output' in reply) return reply.output as Awaited<ReturnType<Served[Name]>>;
      throw Object.assign(reply.error.name === InputError.name ? new InputError() : new Error(), reply.error);
    } finally {
      stop?.removeEventListener('abort', askToStop);
      kill?.removeEventListener('abort', end);
      if (this.threads.has(pooled)) this.idle.push(pooled);
      this.waiting.shift()?.();
    }
  }

  async close(): Promise<void> {
    this.isClosed = true;
    for (const wake of this.waiting.splice(0)) wake();
    await Promise.all([...this.threads].map((pooled) => this.end(pooled, 'the pool was closed')));
  }

  private start(): PooledThread {
    const { entry, setup } = this.options;
    const pooled: PooledThread = { thread: startThread(entry, this.options) };
    pooled.thread.onMessage((reply: Reply) => pooled.settle?.(reply));
    pooled.thread.onDeath((cause) => void this.end(pooled, cause));
    this.threads.add(pooled);
    // A script is itself an asset, so it cannot hold the others.
    // All are read before any is cloned, since Node reads small files into one buffer, which is cloned once.
    const assets = typeof entry === 'string' ? { ...EMBEDDED } : undefined;
    pooled.thread.post({ setup, assets } satisfies Order);
    return pooled;
  }

  private async end(pooled: PooledThread, cause: string): Promise<void> {
    if (!this.threads.delete(pooled)) return;
    if (this.idle.includes(pooled)) this.idle.splice(this.idle.indexOf(pooled), 1);
    await pooled.thread.terminate();
    pooled.settle?.(new ThreadDied(cause));
  }
}

function whenAborted(signal: AbortSignal | undefined, listener: () => void): void {
  if (signal?.aborted) listener();
  else signal?.addEventListener('abort', listener);
}

/** A pool thread's whole life. */
export function serveTasks<Setup>(tasks: Tasks<Setup>): void {
  const port = portToParent();
  let setup: Setup;
  let running = new AbortController();
  const perform = async (task: string, input: unknown): Promise<void> => {
    running = new AbortController();
    try {
      port.post({ output: await tasks[task](input as never, { setup, signal: running.signal }) });
    } catch (error) {
      const { name, message, stack, code }: Failure =
        error instanceof Error ? error : new Error(String(error));
      port.post({ error: { name, message, stack, code } } satisfies Reply);
    }
  };
  port.onMessage((order: Order) => {
    if (order === 'stop') return running.abort();
    if ('task' in order) return void perform(order.task, order.input);
    setup = order.setup as Setup;
    Object.assign(EMBEDDED, order.assets);
  });
}
