import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { ROOT } from '../helpers/cli.js';
import { Rig, until } from './rig.js';

/** Starts a search with one worker, and stops that worker in the middle of a task. */
async function searchWithPausedWorker(context) {
  const rig = await Rig.open(context);
  const run = rig.smallSearch('hbddd');
  const worker = await rig.worker();
  return { rig, run, worker, lease: await rig.pauseMidTask(worker) };
}

async function expectOptimum(rig, run, { resumed = false } = {}) {
  expect(JSON.parse((await run.finished).stdout)).toEqual({ status: 'optimal', cost: 46, resumed });
  expect(readdirSync(rig.shared)).toEqual([]);
}

test('a worker is killed in the middle of a task', async (context) => {
  const { rig, run, worker } = await searchWithPausedWorker(context);
  worker.kill();
  await rig.worker();
  await expectOptimum(rig, run);
});

test('a worker is paused until another has done its task, and then continued', async (context) => {
  const { rig, run, worker, lease } = await searchWithPausedWorker(context);
  await rig.worker();
  await until(async () => !(await rig.redis.exists(lease.replace(/:lock$/, ''))));
  worker.kill('SIGCONT');
  await expectOptimum(rig, run);
  expect(worker.said).not.toContain('failed');
});

test('Redis restarts and has forgotten everything', async (context) => {
  const { rig, run, worker } = await searchWithPausedWorker(context);
  await rig.restartRedis();
  worker.kill('SIGCONT');
  await expectOptimum(rig, run);
});

test('the coordinator is killed and run again, while its old tasks are still being done', async (context) => {
  const rig = await Rig.open(context);
  const killed = rig.smallSearch('hbddd');
  await rig.worker();
  await until(() =>
    readdirSync(rig.shared, { recursive: true }).some((name) => name.endsWith('.exalign-blob')),
  );
  killed.kill();
  expect((await killed.finished).status).toBeNull();
  await expectOptimum(rig, rig.smallSearch('hbddd'), { resumed: true });
});

test('a task that fails on every attempt ends the search with its cause', async (context) => {
  const rig = await Rig.open(context);
  const domain = join(rig.folder, 'domain.mjs');
  writeFileSync(
    domain,
    `import { isMainThread } from 'node:worker_threads';
    export * from '${pathToFileURL(join(ROOT, 'dist/domains/tiles/domain.js'))}';
    if (!isMainThread) throw new Error('broken on this machine');`,
  );
  await rig.worker(['--domain', domain]);
  expect(await rig.smallSearch('hbddd', pathToFileURL(domain).href).finished).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/a task failed 4 times, last on worker .*: broken on this machine/),
  });
});
