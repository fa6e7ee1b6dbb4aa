import { existsSync, readFileSync } from 'node:fs';
import { availableParallelism, totalmem } from 'node:os';
import { dirname, join } from 'node:path';
import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';
import { MIB } from '../memory.js';

/** The rest is left to the page cache and to other programs. */
const DEFAULT_MEMORY_SHARE = 0.75;
/** The address space that Node takes for itself, and for each thread. */
const NODE_ADDRESS_BYTES = 1024 * MIB;
const THREAD_ADDRESS_BYTES = 64 * MIB;
const LEAST_SCRATCH_BYTES = 256 * MIB;
const EXPECTED_THREADS = 'exalign.threads';
/** Each is a scheduler's count of the cores that a job has: Slurm's, Grid Engine's and LSF's. */
const CORE_VARIABLES = ['SLURM_CPUS_PER_TASK', 'SLURM_CPUS_ON_NODE', 'NSLOTS', 'LSB_DJOB_NUMPROC'];

/** Where limits are read from. Tests pass their own. */
export interface Machine {
  root: string;
  env: NodeJS.ProcessEnv;
}

const THIS_MACHINE: Machine = { root: '/', env: process.env };

export function readIfPresent(path: string): string {
  try {
    // Most of the files are missing, and an error costs more than a look.
    return !existsSync(path) ? '' : readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}

/** This process's control group and its ancestors, in both cgroup versions: a limit on any of them binds. */
function controlGroups({ root }: Machine, controller: string): string[] {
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

/** Looks at this machine only once, since reading its limits takes as long as aligning a tiny family. */
function remembering(limitOf: (machine: Machine) => number): (machine?: Machine) => number {
  let here: number | undefined;
  return (machine = THIS_MACHINE) =>
    machine === THIS_MACHINE ? (here ??= limitOf(machine)) : limitOf(machine);
}

/** The lesser of `ulimit -v` and `ulimit -d`. They count what is reserved, whether or not it is used. */
export const addressLimitBytes = remembering(({ root }) => {
  const limits = readIfPresent(join(root, 'proc/self/limits')).matchAll(
    /^Max (?:address space|data size) +(\d+)/gm,
  );
  return leastLimit([...limits].map(([, bytes]) => Number(bytes)));
});

/**
 * What a limit on address space has room for. Of what Node leaves, a third is for the run's memory, a third
 * for the bound tables, which reserve as much again, and a third for the threads and their scratch space.
 */
export function affordableResources(machine: Machine = THIS_MACHINE): {
  memoryBytes: number;
  threads: number;
} {
  const third = Math.max(
    Math.floor((addressLimitBytes(machine) - NODE_ADDRESS_BYTES) / 3),
    LEAST_SCRATCH_BYTES,
  );
  const besidesMain = Math.floor(third / (THREAD_ADDRESS_BYTES + LEAST_SCRATCH_BYTES)) - 1;
  return { memoryBytes: third, threads: Math.max(besidesMain, 1) };
}

/** Tells `maxScratchBytes`, on every thread to come, that the process has other than the default threads. */
export function expectThreads(threads: number): void {
  setEnvironmentData(EXPECTED_THREADS, threads);
}

export function maxScratchBytes(): number {
  const { memoryBytes } = affordableResources();
  if (memoryBytes === Infinity) return Infinity;
  const threads = (getEnvironmentData(EXPECTED_THREADS) as number | undefined) ?? defaultThreads();
  return Math.max(memoryBytes / (threads + 1) - THREAD_ADDRESS_BYTES, LEAST_SCRATCH_BYTES);
}

/** Three quarters of the least of the machine's memory, the container's and the Slurm job's, if `ulimit` allows. */
export const defaultMemoryBytes = remembering((machine) => {
  const { SLURM_MEM_PER_NODE, SLURM_MEM_PER_CPU, SLURM_CPUS_ON_NODE = 1 } = machine.env;
  const limit = leastLimit([
    totalmem(),
    Number(SLURM_MEM_PER_NODE) * MIB,
    Number(SLURM_MEM_PER_CPU) * Number(SLURM_CPUS_ON_NODE) * MIB,
    ...controlGroups(machine, 'memory').flatMap((group) =>
      ['memory.max', 'memory.high', 'memory.limit_in_bytes'].map((file) =>
        Number(readIfPresent(join(group, file))),
      ),
    ),
  ]);
  return Math.min(Math.floor(limit * DEFAULT_MEMORY_SHARE), affordableResources(machine).memoryBytes);
});

/** The least of the cores this process may run on, the container's quota and the job's, if `ulimit` allows. */
export const defaultThreads = remembering((machine) => {
  const quotas = controlGroups(machine, 'cpu').map((group) => {
    const read = (file: string): string => readIfPresent(join(group, file));
    const [quota, period] = read('cpu.max')
      ? read('cpu.max').split(' ')
      : [read('cpu.cfs_quota_us'), read('cpu.cfs_period_us')];
    return Math.ceil(Number(quota) / Number(period));
  });
  const allotted = CORE_VARIABLES.map((name) => Math.floor(Number(machine.env[name])));
  return leastLimit([availableParallelism(), ...quotas, ...allotted, affordableResources(machine).threads]);
});
