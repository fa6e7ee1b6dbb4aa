import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { hardFamily } from '../cli/families.js';
import { ROOT, scratch } from '../helpers/cli.js';
import {
  alignedLocally,
  alignmentsIn,
  batchOf,
  expectOptimalBatch,
  FAMILIES,
  ONE_FAMILY,
} from './batches.js';
import { Rig, tasksDoneBy, until } from './rig.js';

test('two workers align a batch as a local run does, and nothing is left behind', async (context) => {
  const rig = await Rig.open(context);
  const workers = await Promise.all([rig.worker(), rig.worker()]);
  const { args, output } = batchOf(FAMILIES, '--prove');
  await expectOptimalBatch(rig.exalign(args), output);

  const [first, second] = await Promise.all(workers.map(tasksDoneBy));
  expect(Math.min(first, second)).toBeGreaterThan(0);
  expect(first + second).toBe(10);
  expect(readdirSync(rig.shared)).toEqual([]);
  await until(async () => (await rig.redis.keys('*')).length === 0);
});

test('runs share one worker, each with its own options, a matrix file and a bad family', async (context) => {
  const rig = await Rig.open(context);
  const matrix = join(scratch({ mine: readFileSync(join(ROOT, 'matrices/BLOSUM62')) }), 'mine');
  const families = {
    'good.fasta': hardFamily(32, 12),
    'bad.fasta': 'no sequences here',
    'dna.fasta': `>a\n${'ACGT'.repeat(12)}\n>b\n${'AGCT'.repeat(12)}\n`,
  };
  const optionSets = [
    ['--matrix', matrix],
    ['--type', 'protein'],
  ];
  const batches = optionSets.map((options) => batchOf(families, ...options));
  const runs = batches.map(({ args }, index) =>
    rig.exalign(args, { workDir: join(rig.shared, `run${index}`) }),
  );
  await rig.worker();
  for (const [index, run] of runs.entries()) {
    expect(await run.finished).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('exalign: bad: '),
    });
    expect(alignmentsIn(batches[index].output)).toEqual(await alignedLocally(families, ...optionSets[index]));
  }
  expect(runs[0].said).toMatch(/^dna: mine is a matrix for proteins/m);
  expect(runs[0].said).not.toContain('aligned by the learned model');
  expect(runs[1].said).toContain('aligned by the learned model');
  expect(runs[1].said).toMatch(/^dna: .*protein/m);
});

test('a busy worker leaves tasks to others, and an interrupt collects what it has so far', async (context) => {
  const rig = await Rig.open(context);
  await rig.worker();
  const endless = batchOf({ 'a.fasta': hardFamily(), 'b.fasta': hardFamily() }, '--prove');
  const endlessRun = rig.exalign(endless.args, { workDir: join(rig.shared, 'endless') });
  await until(async () => (await rig.leases()).length === 1);

  const quickDir = join(rig.shared, 'quick');
  const quickRun = rig.exalign(batchOf(ONE_FAMILY).args, { workDir: quickDir });
  await until(async () => (await rig.leases()).length === 2);
  await rig.worker([], { workDir: quickDir });
  expect((await quickRun.finished).status).toBe(0);

  endlessRun.kill('SIGINT');
  const { status, stderr } = await endlessRun.finished;
  expect(stderr).toContain('1 not proven, 1 not started');
  expect(status).toBe(130);
  expect(Object.keys(alignmentsIn(endless.output))).toHaveLength(1);
});

test('a batch outlives workers that leave, die and stall, a restart of Redis and its own death', async (context) => {
  const rig = await Rig.open(context);
  const { args, output } = batchOf(FAMILIES, '--prove');
  const firstRun = rig.exalign(args);

  const leaving = await rig.worker(['--lease', '1h']);
  await rig.pauseMidTask(leaving);
  leaving.kill('SIGTERM');
  leaving.kill('SIGCONT');
  expect((await leaving.finished).status).toBe(0);
  expect(await rig.leases()).toEqual([]);

  const paused = await rig.worker();
  const lease = await rig.pauseMidTask(paused);
  await until(async () => !(await rig.redis.exists(lease)));
  paused.kill('SIGCONT');
  await rig.pauseMidTask(paused);
  await rig.restartRedis();
  paused.kill('SIGCONT');

  await until(() => Object.keys(alignmentsIn(output)).length > 0);
  const [, oldWorkload] = (await rig.pauseMidTask(paused)).split(':');
  paused.kill();
  firstRun.kill();
  expect((await firstRun.finished).status).toBeNull();

  const secondRun = rig.exalign(args);
  await until(async () => (await rig.redis.keys(`*${oldWorkload}*`)).length === 0);
  const killed = await rig.worker();
  await rig.pauseMidTask(killed);
  killed.kill();
  await rig.worker();
  await expectOptimalBatch(secondRun, output);
  expect(readdirSync(rig.shared)).toEqual([]);
});

test('a batch that is started again while it runs gives way, and says so', async (context) => {
  const rig = await Rig.open(context);
  const { args } = batchOf(ONE_FAMILY);
  const first = rig.exalign(args);
  await until(() => rig.redis.exists('exalign:offers'));
  rig.exalign(args);
  expect(await first.finished).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('started again?'),
  });
});
