// The pools of the search engine, of `batch` and of a cluster's worker, on piscina.
import { workerData } from 'node:worker_threads';
import type { Piscina } from 'piscina';
import { outputOf, replyOf, ThreadDied, whenAborted, type Reply } from '../thread.js';
import { workerOptions } from './threads.js';

export interface TaskPoolOptions {
  /** A module whose default export comes from `serveTask`. */
  entry: URL;
  size: number;
  /** Cloned once for each thread. */
  setup?: unknown;
  /** Asks every task, from then on, to end early. */
  stop?: AbortSignal;
  /** The room for a thread's short-lived objects. */
  youngGenerationMib?: number;
}

interface ThreadData {
  setup: unknown;
  /** Shared, since piscina passes a running task no messages. It becomes 1 at the stop. */
  stopped: Int32Array;
}

/** Runs tasks on up to `size` threads, which start when they are first needed. Inputs and outputs are cloned. */
export class TaskPool<Input, Output> {
  private piscina?: Promise<Piscina<Input, Reply<Output>>>;
  private readonly stopped = new Int32Array(new SharedArrayBuffer(4));
  private readonly stopListening: () => void;
  /** What ended the last thread that had no task. */
  private failure?: Error;
  private isClosed = false;

  constructor(private readonly options: TaskPoolOptions) {
    this.stopListening = whenAborted(options.stop, () => {
      Atomics.store(this.stopped, 0, 1);
      Atomics.notify(this.stopped, 0);
    });
  }

  /** `kill` ends the task's thread. */
  async run(input: Input, kill?: AbortSignal): Promise<Output> {
    const piscina = await (this.piscina ??= this.start());
    if (this.isClosed) throw new ThreadDied('the pool was closed');
    const reply = await piscina.run(input, { signal: kill }).catch((error: Error) => {
      failIfDeserted(piscina);
      throw new ThreadDied((this.failure ?? error).message, { cause: error });
    });
    return outputOf(reply);
  }

  async close(): Promise<void> {
    this.isClosed = true;
    this.stopListening();
    await (await this.piscina)?.destroy();
  }

  private async start(): Promise<Piscina<Input, Reply<Output>>> {
    const { Piscina } = await import('piscina');
    const { entry, size, setup, youngGenerationMib } = this.options;
    const piscina = new Piscina<Input, Reply<Output>>({
      ...workerOptions(youngGenerationMib),
      filename: entry.href,
      workerData: { setup, stopped: this.stopped } satisfies ThreadData,
      minThreads: 0,
      maxThreads: size,
      idleTimeout: Infinity,
      // A thread that waits with atomics takes no turns between tasks, which the collector needs.
      atomics: 'disabled',
      recordTiming: false,
    });
    return piscina.on('error', (error: Error) => {
      this.failure = error;
      failIfDeserted(piscina);
    });
  }
}

/** piscina would keep its queue for ever once the last thread has died, or has failed to start. */
function failIfDeserted(piscina: Pick<Piscina, 'threads' | 'destroy'>): void {
  if (piscina.threads.length === 0) void piscina.destroy();
}

export interface TaskContext<Setup = unknown> {
  setup: Setup;
  /** Fires when the pool's `stop` does, at the task's next turn of the event loop. */
  signal: AbortSignal;
}

/** Makes the function that a `TaskPool` calls on its threads. */
export function serveTask<Input, Output, Setup>(
  task: (input: Input, context: TaskContext<Setup>) => Promise<Output>,
): (input: Input) => Promise<Reply<Output>> {
  const { setup, stopped } = workerData as ThreadData;
  const stop = new AbortController();
  const waiting = Atomics.waitAsync(stopped, 0, 0);
  if (waiting.async) void waiting.value.then(() => stop.abort());
  else stop.abort();
  return (input) => replyOf(() => task(input, { setup: setup as Setup, signal: stop.signal }));
}
