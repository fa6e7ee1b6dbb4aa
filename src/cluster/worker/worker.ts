import { realpath, stat } from 'node:fs/promises';
import { hostname } from 'node:os';
import { pathToFileURL } from 'node:url';
import { InputError } from '../../errors.js';
import { causeOf } from '../../runtime/node/file-errors.js';
import { defaultMemoryBytes, defaultThreads } from '#host';
import { formatMebibytes, MIB } from '../../runtime/memory.js';
import { Connection, type Notify } from '../connection.js';
import { isId } from '../messages.js';
import { readPostings, sweep } from '../noticeboard.js';
import { bestEffort, repeat } from '../timing.js';
import { Engagement, type WorkerContext } from './engagement.js';
import { Lanes } from './lanes.js';
import type { Resources } from './service.js';

const LOOK_MILLISECONDS = 200;
/** For the main thread, with BullMQ loaded. */
const RESERVED_BYTES = 96 * MIB;
/** Fewer tasks run at once rather than each with less than this. */
const LEAST_SHARE_BYTES = 256 * MIB;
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
    const tasks = resources.lanes.count === 1 ? 'one task' : `${resources.lanes.count} tasks`;
    log(`worker ${workerName} takes ${tasks} at a time from ${connection.address.label}`);
    await serveOffers(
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
  const lanes = Math.max(1, Math.min(threads, Math.floor(sharedBytes / LEAST_SHARE_BYTES)));
  return { lanes: new Lanes(lanes), threads, memoryBytes: sharedBytes };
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

async function serveOffers(context: WorkerContext, leaving: AbortSignal): Promise<void> {
  const { connection } = context;
  const engagements = new Map<string, Engagement>();
  const ending = new Set<Promise<void>>();
  const end = (id: string, engagement: Engagement): void => {
    engagements.delete(id);
    const ended = engagement.end().finally(() => ending.delete(ended));
    ending.add(ended);
  };
  await repeat(LOOK_MILLISECONDS, leaving, async () => {
    const postings = await readPostings(connection.redis).catch((error: Error) => {
      connection.giveUpOnRefusal(error);
    });
    if (!postings || leaving.aborted) return;
    for (const [id, engagement] of engagements) if (!postings.get(id)) end(id, engagement);
    for (const [id, posting] of postings) {
      if (!isId(id)) continue;
      if (!posting) await bestEffort(sweep(connection.redis, id));
      else if (engagements.has(id)) engagements.get(id)!.update(posting);
      else engagements.set(id, new Engagement(id, posting, context));
    }
  });
  for (const [id, engagement] of engagements) end(id, engagement);
  await Promise.all(ending);
}
