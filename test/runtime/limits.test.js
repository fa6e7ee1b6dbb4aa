import { mkdirSync, writeFileSync } from 'node:fs';
import { totalmem } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { defaultMemoryBytes, defaultThreads } from '#exalign/runtime/node/limits';
import { MIB } from '#exalign/runtime/memory';
import { scratch } from '../helpers/cli.js';

function host(groups, limits, env = {}, ulimits = '') {
  const root = scratch();
  const files = Object.entries(limits).map(([name, text]) => [join('sys/fs/cgroup', name), text]);
  for (const [name, text] of [['proc/self/cgroup', groups], ['proc/self/limits', ulimits], ...files]) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), `${text}\n`);
  }
  return { root, env };
}

test.each([
  [
    "a parent's limit in cgroup 2",
    '0::/job/step',
    { 'job/memory.max': 400 * MIB, 'job/step/memory.max': 'max' },
  ],
  ['cgroup 1', '4:memory:/docker/abc', { 'memory/memory.limit_in_bytes': 400 * MIB }],
  ['a Slurm node', '', {}, { SLURM_MEM_PER_NODE: '400' }],
  ["Slurm's cores", '', {}, { SLURM_MEM_PER_CPU: '100', SLURM_CPUS_ON_NODE: '4' }],
])('the default memory follows %s', (_, groups, limits, env) => {
  expect(defaultMemoryBytes(host(groups, limits, env))).toBe(300 * MIB);
});

test('without a limit, the default memory follows the machine', () => {
  expect(defaultMemoryBytes(host('0::/', { 'memory.max': 'max' }))).toBe(Math.floor(0.75 * totalmem()));
});

test("the default threads follow the container's quota and the job's cores", () => {
  expect(defaultThreads(host('0::/', { 'cpu.max': '50000 100000' }))).toBe(1);
  for (const name of ['SLURM_CPUS_PER_TASK', 'SLURM_CPUS_ON_NODE', 'NSLOTS', 'LSB_DJOB_NUMPROC']) {
    expect(defaultThreads(host('', {}, { [name]: '1' }))).toBe(1);
  }
});

test.each(['address space', 'data size'])('the defaults leave room within a ulimit on the %s', (name) => {
  const machine = host(
    '',
    {},
    {},
    `Max stack size  8388608  unlimited  bytes\nMax ${name}  ${2224 * MIB}  unlimited  bytes`,
  );
  expect([defaultMemoryBytes(machine), defaultThreads(machine)]).toEqual([400 * MIB, 1]);
});
