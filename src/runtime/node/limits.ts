import { readFileSync } from 'node:fs';
import { availableParallelism, totalmem } from 'node:os';
import { dirname, join } from 'node:path';
import { MIB } from '../memory.js';

/** The rest is left to the page cache and to other programs. */
const DEFAULT_MEMORY_SHARE = 0.75;

/** Where limits are read from. Tests pass their own. */
export interface Machine {
  root: string;
  env: NodeJS.ProcessEnv;
}

const THIS_MACHINE: Machine = { root: '/', env: process.env };

export function readIfPresent(path: string): string {
  try {
    return readFileSync(path, 'utf8');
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

/** Three quarters of the least of the machine's memory, the container's limit and the Slurm job's. */
export function defaultMemoryBytes(machine: Machine = THIS_MACHINE): number {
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
  return Math.floor(limit * DEFAULT_MEMORY_SHARE);
}

/** The least of the cores this process may run on, the container's quota and the Slurm task's. */
export function defaultThreads(machine: Machine = THIS_MACHINE): number {
  const quotas = controlGroups(machine, 'cpu').map((group) => {
    const read = (file: string): string => readIfPresent(join(group, file));
    const [quota, period] = read('cpu.max')
      ? read('cpu.max').split(' ')
      : [read('cpu.cfs_quota_us'), read('cpu.cfs_period_us')];
    return Math.ceil(Number(quota) / Number(period));
  });
  return leastLimit([availableParallelism(), Number(machine.env.SLURM_CPUS_PER_TASK), ...quotas]);
}
