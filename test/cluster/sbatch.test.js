// The script with stand-ins for Slurm and exalign. slurm.sh runs it on a real Slurm.
import { chmodSync, readFileSync } from 'node:fs';
import { totalmem } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, run, scratch } from '../helpers/cli.js';
import { needCommand } from '../helpers/needs.js';

const SCRIPT = join(ROOT, 'scripts/cluster.sbatch');
const STAND_INS = {
  srun: 'while [[ $1 == --* ]]; do shift; done; SLURM_NODEID=0 "$@"',
  scancel: '',
  exalign: 'echo "$1 $SLURM_MEM_PER_NODE"',
};

test("the script names no memory, which would conflict with the user's way to name it", () => {
  expect(readFileSync(SCRIPT, 'utf8')).not.toMatch(/^#SBATCH +--mem/m);
});

test.for([
  ['--mem', { SLURM_MEM_PER_NODE: '4000' }, 2000],
  ['--mem-per-cpu', { SLURM_MEM_PER_CPU: '500' }, 1000],
  ['--mem=0', { SLURM_MEM_PER_NODE: '0' }, Math.floor(totalmem() / 2 ** 21)],
])('under %s, the run and the first worker each get half', async ([, memory, half], context) => {
  needCommand(context, 'redis-server');
  const bin = scratch(
    Object.fromEntries(Object.entries(STAND_INS).map(([name, text]) => [name, `#!/bin/bash\n${text}\n`])),
  );
  for (const name in STAND_INS) chmodSync(join(bin, name), 0o755);
  const job = { SLURM_JOB_ID: '1', SLURM_CPUS_PER_TASK: '4', SLURM_CPUS_ON_NODE: '4', ...memory };
  const env = { ...job, PATH: `${bin}:${process.env.PATH}`, EXALIGN_REDIS_HOST: '127.0.0.1' };
  const { status, stdout } = await run('bash', [SCRIPT, 'work', 'batch'], { env, cwd: bin });
  expect([status, ...stdout.trim().split('\n').sort()]).toEqual([0, `batch ${half}`, `worker ${half}`]);
});
