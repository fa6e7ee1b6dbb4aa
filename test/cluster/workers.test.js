import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { hardFamily } from '../cli/families.js';
import { BIN, run, scratch } from '../helpers/cli.js';
import { needCommand } from '../helpers/needs.js';
import { batchOf, ONE_FAMILY } from './batches.js';
import { closedPort, Rig, until } from './rig.js';

/** The environment of a worker whose threads fail as they start. */
function withBrokenThreads() {
  const script = "if (!require('node:worker_threads').isMainThread) throw new Error('broken here');";
  return { env: { NODE_OPTIONS: `--require ${join(scratch({ 'break.cjs': script }), 'break.cjs')}` } };
}

test('a broken worker fails no family, although it is the only one that is idle', async (context) => {
  const rig = await Rig.open(context);
  await rig.worker();
  const endless = rig.exalign(batchOf({ 'a.fasta': hardFamily() }, '--prove').args, {
    workDir: join(rig.shared, 'endless'),
  });
  await until(async () => (await rig.leases()).length > 0);
  const workDir = join(rig.shared, 'quick');
  await rig.worker([], { workDir, ...withBrokenThreads() });
  const quick = rig.exalign(batchOf(ONE_FAMILY).args, { workDir });
  await quick.says(/failed a task, which goes to another: .*broken here/);
  // Four attempts on one worker would have ended the run by now.
  await delay(4000);
  endless.kill('SIGINT');
  expect((await quick.finished).status).toBe(0);
});

test("a dead worker's task is taken over by a worker with a far longer lease", async (context) => {
  const rig = await Rig.open(context);
  const batch = rig.exalign(batchOf({ 'a.fasta': hardFamily() }, '--prove').args);
  const dying = await rig.worker(['--lease', '1s']);
  const lease = await until(async () => (await rig.leases())[0]);
  await (await rig.worker(['--lease', '1h'])).says('working on');
  dying.kill();
  await until(async () => (await rig.redis.ttl(lease)) > 3000);
  expect(batch.said).not.toContain('died');
});

test('both ends say so when a Redis user lacks a right that the queue needs', async (context) => {
  const rig = await Rig.open(context);
  const withoutRight = async (user, right) => {
    await rig.redis.acl('SETUSER', user, 'on', '>secret', '~*', '+@all', right);
    return { url: rig.url.replace('//', `//${user}:secret@`) };
  };
  const scriptless = await withoutRight('scriptless', '-@scripting');
  expect(await rig.exalign(batchOf(ONE_FAMILY).args, scriptless).finished).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^exalign: Redis .* refuses .*NOPERM.*eval.*\n$/),
  });

  const batch = rig.exalign(batchOf(ONE_FAMILY).args);
  // Only BullMQ's scripts use the second right.
  const workers = await Promise.all([
    rig.worker([], scriptless),
    rig.worker([], await withoutRight('listless', '-rpoplpush')),
  ]);
  for (const [index, cause] of ['NOPERM.*eval', '(executing the script|ACL failure)'].entries()) {
    for (const teller of [batch, workers[index]]) await teller.says(new RegExp(`cannot take part.*${cause}`));
  }
  await batch.says('waiting for a worker');
});

test('Redis in cluster mode is refused at the start', async (context) => {
  const cluster = ['--cluster-enabled', 'yes', '--cluster-port', await closedPort()];
  const rig = await Rig.open(context, (port) => ['--port', port, ...cluster]);
  expect(await rig.exalign(batchOf(ONE_FAMILY).args).finished).toMatchObject({
    status: 2,
    stderr: `exalign: Redis at ${rig.url} runs in cluster mode, but the queue needs a standalone server\n`,
  });
});

test('a message of the queue stays on the screen when the progress bar goes', async (context) => {
  needCommand(context, 'tmux');
  const rig = await Rig.open(context);
  const tmux = (...args) => run('tmux', ['-S', join(rig.folder, 'tmux'), ...args], { env: rig.env });
  const screen = async () => (await tmux('capture-pane', '-p', '-J')).stdout;
  const command = [
    process.execPath,
    BIN,
    ...batchOf(ONE_FAMILY).args,
    '--queue',
    rig.url,
    '--work-dir',
    rig.shared,
  ];
  onTestFinished(() => tmux('kill-server'));
  await tmux('new-session', '-d', 'sh', '-c', '"$@"; read line', 'sh', ...command);
  await vi.waitUntil(async () => (await screen()).includes('waiting for'), {
    timeout: 60_000,
    interval: 200,
  });
  await rig.worker();
  await vi.waitUntil(async () => (await screen()).includes('1 family'), { timeout: 60_000, interval: 200 });
  expect(await screen()).toMatch(
    /^exalign: waiting for a worker.*DIR *\n(exalign: a worker has joined *\n)?tasks done.*\n1 family/,
  );
});
