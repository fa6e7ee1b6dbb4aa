import { realpath, stat } from 'node:fs/promises';
import { hostname } from 'node:os';
import { pathToFileURL } from 'node:url';
import { InputError } from '../../errors.js';
import { causeOf } from '../../runtime/node/file-errors.js';
import { defaultMemoryBytes, defaultThreads } from '#host';
import { formatMebibytes, LEAST_SHARE_BYTES, MIB } from '../../runtime/memory.js';
import { Connection, type Notify } from '../connection.js';
import { isId } from '../messages.js';
import { readWorkloads, sweep } from '../registry.js';
import { bestEffort, repeat } from '../timing.js';
import { Subscription, type WorkerContext } from './subscription.js';
import { Slots } from './slots.js';
import type { Resources } from './service.js';

const LOOK_MILLISECONDS = 200;
/** For the main thread, with BullMQ loaded. */
const RESERVED_BYTES = 96 * MIB;
const LEAST_MEMORY_BYTES = 256 * MIB;

export interface WorkerOptions {
  queue: string;
  /** The worker touches nothing outside these. */
  workDirs: readonly string[];
  /** The files of domains that it may load, besides the built-in ones. */
  domains: readonly string[];
  threads?: number;
  memoryBytes?: number;
  leaseSeconds: number;
  /** Makes the worker hand its tasks back and leave. */
  signal: AbortSignal;
  log: Notify;
  warn: Notify;
}

/** Takes tasks from every run on the queue that it may serve, until the signal aborts. */
export async function work(options: WorkerOptions): Promise<void> {
  const { workDirs, leaseSeconds, log, warn } = options;
  const resources = resourcesOf(options);
  const domainUrls = await Promise.all(options.domains.map(urlOfDomain));
  const connection = await Connection.open(options.queue, warn);
  const workerName = `${hostname()}:${process.pid}`;
  const context = { ...resources, connection, workerName, workDirs, domainUrls, leaseSeconds, log };
  try {
    for (const dir of workDirs) await checkWorkDir(dir, warn);
    const tasks = resources.slots.count === 1 ? 'one task' : `${resources.slots.count} tasks`;
    log(`worker ${workerName} takes ${tasks} at a time from ${connection.address.label}`);
    await serveWorkloads(
      { ...context, toldRefusals: new Set() },
      AbortSignal.any([options.signal, connection.lost]),
    );
    connection.lost.throwIfAborted();
  } finally {
    connection.close();
  }
}

function resourcesOf({
  threads = defaultThreads(),
  memoryBytes = defaultMemoryBytes(),
}: WorkerOptions): Resources {
  if (memoryBytes < LEAST_MEMORY_BYTES) {
    const [given, least] = [memoryBytes, LEAST_MEMORY_BYTES].map(formatMebibytes);
    throw new InputError(`a memory limit of ${given} is too small: a worker needs at least ${least}`);
  }
  const sharedBytes = memoryBytes - RESERVED_BYTES;
  const slots = Math.max(1, Math.min(threads, Math.floor(sharedBytes / LEAST_SHARE_BYTES)));
  return { slots: new Slots(slots), threads, memoryBytes: sharedBytes };
}

/** Node names a module by its real path. */
async function urlOfDomain(file: string): Promise<string> {
  try {
    return pathToFileURL(await realpath(file)).href;
  } catch (error) {
    throw new InputError(`cannot find the domain ${file}: ${causeOf(error)}`, { cause: error });
  }
}

/** A run makes its directory, and may start later. Making it here would hide a missing mount. */
async function checkWorkDir(dir: string, warn: Notify): Promise<void> {
  try {
    if (!(await stat(dir)).isDirectory()) throw new Error('it is not a folder');
  } catch (error) {
    const trouble = `cannot see the work directory ${dir}: ${causeOf(error)}`;
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw new InputError(trouble, { cause: error });
    warn(`${trouble}; waiting for a run to make it`);
  }
}

async function serveWorkloads(context: WorkerContext, leaving: AbortSignal): Promise<void> {
  const { connection } = context;
  const subscriptions = new Map<string, Subscription>();
  const ending = new Set<Promise<void>>();
  const end = (id: string, subscription: Subscription): void => {
    subscriptions.delete(id);
    const ended = subscription.end().finally(() => ending.delete(ended));
    ending.add(ended);
  };
  await repeat(LOOK_MILLISECONDS, leaving, async () => {
    const workloads = await readWorkloads(connection.redis).catch((error: Error) => {
      connection.giveUpOnRefusal(error);
    });
    if (!workloads || leaving.aborted) return;
    for (const [id, subscription] of subscriptions) if (!workloads.get(id)) end(id, subscription);
    for (const [id, workload] of workloads) {
      if (!isId(id)) continue;
      if (!workload) await bestEffort(sweep(connection.redis, id));
      else if (subscriptions.has(id)) subscriptions.get(id)!.update(workload);
      else subscriptions.set(id, new Subscription(id, workload, context));
    }
  });
  for (const [id, subscription] of subscriptions) end(id, subscription);
  await Promise.all(ending);
}
