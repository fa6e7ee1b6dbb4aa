import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { Cluster } from '#exalign/cluster/cluster';
import { executorOn } from '#exalign/cluster/executor';
import { align, parseSequences } from '#exalign/index';
import { search } from '#exalign/search/search';
import { hardFamily } from '../cli/families.js';
import { ROOT, scratch } from '../helpers/cli.js';
import { locally, PASSWORD, Rig, tasksDoneBy, until } from './rig.js';

const KORF_13 = '3 6 5 2 10 0 15 14 1 4 13 12 9 8 11 7';

async function rigWithTwoWorkers(context) {
  const rig = await Rig.open(context);
  return { rig, workers: await Promise.all([rig.worker(), rig.worker()]) };
}

async function expectBothHelped(rig, workers) {
  for (const worker of workers) expect(await tasksDoneBy(worker)).toBeGreaterThan(0);
  expect(readdirSync(rig.shared)).toEqual([]);
}

test('two workers solve a 15-puzzle with the moves and the node count of a local run', async (context) => {
  const { rig, workers } = await rigWithTwoWorkers(context);
  const queued = await rig.exalign(['solve', 'tiles', KORF_13]).finished;
  const local = await locally(['solve', 'tiles', KORF_13, '--threads', '1']);
  expect(local).toMatchObject({ status: 0, stderr: expect.stringContaining('cost 46: proven optimal') });
  expect(queued).toEqual({ ...local, stderr: expect.stringContaining(local.stderr) });
  await expectBothHelped(rig, workers);
});

/** Runs `use` with the options that hand every step to the workers, and checks that they got some. */
async function onQueue(rig, options, use) {
  const url = `redis://:${encodeURIComponent(PASSWORD)}@127.0.0.1:${rig.port}`;
  const cluster = await Cluster.open(url, [rig.shared], () => {});
  onTestFinished(() => cluster.close());
  const tuning = { ...options.tuning, alwaysThreads: true };
  const result = await use({
    ...options,
    executor: await executorOn(cluster),
    workDirs: [rig.shared],
    tuning,
  });
  expect(cluster.finishedTasks).toBeGreaterThan(0);
  return result;
}

test('two workers find the path of a local run by fbs and by pemm', async (context) => {
  const { rig, workers } = await rigWithTwoWorkers(context);
  const puzzle = {
    module: pathToFileURL(join(ROOT, 'dist/domains/tiles/domain.js')).href,
    settings: { board: [4, 1, 2, 7, 0, 8, 6, 5, 3], cost: 'unit' },
  };
  const { cost } = (await search(puzzle, { algorithm: 'astar' })).solution;
  for (const algorithm of ['fbs', 'pemm']) {
    const options = { algorithm, threads: 1, tuning: { tableNodes: 100 } };
    const queued = await onQueue(rig, options, (all) => search(puzzle, all));
    expect(queued).toMatchObject({ status: 'optimal', solution: { cost } });
    expect(queued.solution).toEqual((await search(puzzle, options)).solution);
  }
  await expectBothHelped(rig, workers);
});

test('two workers prove the alignment of a local run, by buckets and by frontier search', async (context) => {
  const { rig, workers } = await rigWithTwoWorkers(context);
  const sequences = parseSequences(hardFamily(4, 24));
  const { score } = await align(sequences, { prove: true });

  for (const algorithm of ['pe2a', 'frontier']) {
    const options = { algorithm, prove: true, heuristic: 'pairs', threads: 1, tuning: { tableNodes: 1000 } };
    const queued = await onQueue(rig, options, (all) => align(sequences, all));
    expect(queued).toMatchObject({ status: 'optimal', score });
    expect(queued.alignment).toEqual((await align(sequences, options)).alignment);
  }
  await expectBothHelped(rig, workers);
});

test('align hands out its search, and writes what it has when it is interrupted', async (context) => {
  const rig = await Rig.open(context);
  const input = join(scratch({ input: hardFamily(7, 40) }), 'input');
  // A weak bound and a wide cutoff make the search outgrow one table at once.
  const run = rig.exalign([input, '--prove', '--heuristic', 'pairs', '--cutoff', '1000']);
  await rig.worker();
  await until(async () => (await rig.leases()).length > 0);
  run.kill('SIGINT');
  expect(await run.finished).toMatchObject({
    status: 130,
    stdout: expect.stringContaining('>s6'),
    stderr: expect.stringContaining('below the optimum'),
  });
});

test("a worker loads a user's domain only if its command line names it", async (context) => {
  const rig = await Rig.open(context);
  const domain = join(rig.shared, 'domain.mjs');
  writeFileSync(domain, `export * from '${pathToFileURL(join(ROOT, 'dist/domains/tiles/domain.js'))}';`);
  const run = rig.smallSearch('pedal', pathToFileURL(domain).href);
  const plain = await rig.worker();
  await run.says(/domain\.mjs is not built in, and the worker was not given it with --domain/);
  await rig.worker(['--domain', domain]);
  expect(JSON.parse((await run.finished).stdout)).toMatchObject({ status: 'optimal', cost: 46 });
  expect(plain.said).not.toContain('working on');
});

test('without a worker, a search waits no longer than its time limit', async (context) => {
  const rig = await Rig.open(context);
  const run = rig.exalign(['solve', 'tiles', KORF_13, '--time-limit', '1s']);
  expect(await run.finished).toMatchObject({
    status: 3,
    stderr: expect.stringContaining('stopped at the time limit'),
  });
});
