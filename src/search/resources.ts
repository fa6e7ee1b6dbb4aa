import { readFileSync } from 'node:fs';
import { availableParallelism, totalmem } from 'node:os';
import { dirname, join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { MessageChannel } from 'node:worker_threads';

export const MIB = 2 ** 20;

/** What Node and our code occupy before any search. */
export const RUNTIME_BYTES = 64 * MIB;

/** The rest is left to the page cache and to other programs. */
const DEFAULT_MEMORY_SHARE = 0.75;

/** Where limits are read from. Tests pass their own. */
export interface Host {
  root: string;
  env: NodeJS.ProcessEnv;
}

const THIS_HOST: Host = { root: '/', env: process.env };

export function readIfPresent(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}

/** This process's control group and its ancestors, in both cgroup versions: a limit on any of them binds. */
function controlGroups({ root }: Host, controller: string): string[] {
  const groups: string[] = [];
  for (const line of readIfPresent(join(root, 'proc/self/cgroup')).split('\n')) {
    const [, controllers, path] = /^\d+:([^:]*):(\/.*)$/.exec(line) ?? [];
    if (!path || (controllers !== '' && !controllers.split(',').includes(controller))) continue;
    for (let group = path; ; group = dirname(group)) {
      groups.push(join(root, 'sys/fs/cgroup', controllers, group));
      if (group === '/') break;
    }
  }
  return groups;
}

/** Absent and unlimited values parse as NaN, zero or a negative number. */
const leastLimit = (limits: number[]): number => Math.min(...limits.filter((limit) => limit > 0));

/** Three quarters of the least of the machine's memory, the container's limit and the Slurm job's. */
export function defaultMemoryBytes(host: Host = THIS_HOST): number {
  const { SLURM_MEM_PER_NODE, SLURM_MEM_PER_CPU, SLURM_CPUS_ON_NODE = 1 } = host.env;
  const limit = leastLimit([
    totalmem(),
    Number(SLURM_MEM_PER_NODE) * MIB,
    Number(SLURM_MEM_PER_CPU) * Number(SLURM_CPUS_ON_NODE) * MIB,
    ...controlGroups(host, 'memory').flatMap((group) =>
      ['memory.max', 'memory.high', 'memory.limit_in_bytes'].map((file) =>
        Number(readIfPresent(join(group, file))),
      ),
    ),
  ]);
  return Math.floor(limit * DEFAULT_MEMORY_SHARE);
}

/** The least of the cores this process may run on, the container's quota and the Slurm task's. */
export function defaultThreads(host: Host = THIS_HOST): number {
  const quotas = controlGroups(host, 'cpu').map((group) => {
    const read = (file: string): string => readIfPresent(join(group, file));
    const [quota, period] = read('cpu.max')
      ? read('cpu.max').split(' ')
      : [read('cpu.cfs_quota_us'), read('cpu.cfs_period_us')];
    return Math.ceil(Number(quota) / Number(period));
  });
  return leastLimit([availableParallelism(), Number(host.env.SLURM_CPUS_PER_TASK), ...quotas]);
}

/** Frees arrays now and not at some later collection, by sending their memory to a closed port. */
export function release(...arrays: ArrayBufferView[]): void {
  const large = arrays.map(({ buffer }) => buffer).filter(({ byteLength }) => byteLength >= MIB);
  if (large.length === 0) return;
  const { port1 } = new MessageChannel();
  port1.close();
  port1.postMessage(null, large as ArrayBuffer[]);
}

/** Shared memory cannot be released by hand, and its size does not prompt the collector. */
export function collectGarbage(): void {
  if (globalThis.gc) return void globalThis.gc();
  setFlagsFromString('--expose-gc');
  runInNewContext('globalThis.gc?.()');
  setFlagsFromString('--no-expose-gc');
}

/** A forced collection is followed by at least this many times its own duration of work. */
const COLLECTION_SPACING = 20;

/**
 * The collector knows nothing of our limit, and lets the heap grow to several times what is live. The
 * returned function collects when the process is over the limit; call it now and then.
 */
export function garbageLimiter(limitBytes: number): () => void {
  let notBefore = 0;
  return () => {
    const started = performance.now();
    if (started < notBefore || process.memoryUsage.rss() <= limitBytes) return;
    collectGarbage();
    notBefore = performance.now() + COLLECTION_SPACING * (performance.now() - started);
  };
}

export function formatMebibytes(bytes: number): string {
  return `${Math.ceil(bytes / MIB)}M`;
}
