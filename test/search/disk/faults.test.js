import * as fs from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, onTestFinished, test } from 'vitest';
import { search } from '#exalign/search/search';
import { WorkDirectory } from '#exalign/search/disk/work-directory';
import { run, scratch } from '../../helpers/cli.js';
import { skipUnless } from '../../helpers/needs.js';
import { seededRandom } from '../graphs.js';
import { KORF_12, scrambled, tilesSpec } from '../../domains/puzzles.js';

const KILLS = Number(process.env.EXALIGN_TEST_KILLS ?? 6);
const CRASH_RUN = fileURLToPath(new URL('crash-run.js', import.meta.url));

const spec = { ...tilesSpec(KORF_12), identity: 'korf 12' };
const tuning = { tableNodes: 2000, residentBytes: 100_000, checkpointMilliseconds: 0 };
const solve = (workDirs, options) =>
  search(spec, { workDirs, threads: 1, tuning: { tableNodes: 2000 }, ...options });
const commandFor = (options) => [CRASH_RUN, JSON.stringify({ spec, threads: 1, tuning, ...options })];

const filesIn = (folder) => fs.readdirSync(folder, { recursive: true }).sort();
const workFiles = (folder, ending) =>
  filesIn(folder)
    .filter((name) => name.endsWith(ending))
    .map((name) => join(folder, name));

/** A work directory with a checkpoint in it. */
async function halfDone() {
  const folder = scratch();
  await solve([folder], { maxExpansions: 10_000 });
  return folder;
}

function flipBit(path, position) {
  const bytes = fs.readFileSync(path);
  bytes[Math.floor(position * bytes.length)] ^= 4;
  fs.writeFileSync(path, bytes);
}

test(
  `after each of ${KILLS} kills, the search ends as if there had been none`,
  { timeout: 60_000 * KILLS },
  async () => {
    const random = seededRandom(5);
    const comparable = (result) => JSON.stringify({ ...result, bytesWritten: 0, resumed: 0 });
    let resumed = 0;
    for (let kills = 0, round = 0; kills < KILLS; round++) {
      const algorithm = ['hbddd', 'pedal', 'pe2a'][round % 3];
      const workDirs = [scratch(), scratch()];
      const running = run(process.execPath, commandFor({ algorithm, workDirs, threads: 1 + (round % 2) }));
      // Waiting for a number of changes to the files, not for a time, spreads the kills on any machine.
      let changes = 5 + random(400);
      for (const folder of workDirs) fs.mkdirSync(join(folder, 'exalign-work'));
      const watcher = fs.watch(
        join(workDirs[0], 'exalign-work'),
        () => --changes === 0 && running.child.kill('SIGKILL'),
      );
      const { status } = await running;
      watcher.close();
      if (status === null) kills++;

      const result = await solve(workDirs, { algorithm });
      if (result.resumed) resumed++;
      expect(comparable(result)).toBe(comparable(await solve([], { algorithm })));
      expect(result.solution.cost).toBe(45);
      expect(workDirs.flatMap(filesIn)).toEqual([]);
    }
    expect(resumed).toBeGreaterThanOrEqual(KILLS / 2);
  },
);

test('a signal saves a checkpoint', async () => {
  const folder = scratch();
  const controller = new AbortController();
  const onProgress = ({ bytesWritten }) => bytesWritten > 0 && controller.abort();
  const stopped = await solve([folder], { tuning, signal: controller.signal, onProgress });
  expect(stopped).toMatchObject({ status: 'stopped', stoppedBy: 'signal' });
  expect(await solve([folder])).toMatchObject({ resumed: true, solution: { cost: 45 } });
});

test('a disk that takes no more gives a clear error, and the checkpoint survives', async () => {
  const folder = await halfDone();
  const limited = [
    '-c',
    'ulimit -f 8; exec "$@"',
    'sh',
    process.execPath,
    ...commandFor({ workDirs: [folder] }),
  ];
  const { stdout } = await run('sh', limited);
  expect(JSON.parse(stdout).error).toMatch(/^cannot write to .*exalign-work: file too large$/);
  expect(workFiles(folder, '.draft')).toEqual([]);
  expect(await solve([folder])).toMatchObject({ resumed: true, solution: { cost: 45 } });
});

test('a thread that dies gives a clear error, and the checkpoint survives', async () => {
  const workDirs = [scratch()];
  const dying = { ...spec, module: new URL('dying-domain.js', import.meta.url) };
  await expect(search(dying, { workDirs, threads: 2, tuning })).rejects.toThrow('a search thread died');
  expect(await solve(workDirs)).toMatchObject({ resumed: true, solution: { cost: 45 } });
});

describe.each(['.nodes', '.exalign-blob'])('damage to %s files', (ending) => {
  test.each([
    ['a cut', (path) => fs.truncateSync(path, fs.statSync(path).size - 12), 'cut short'],
    ['a flipped bit', (path) => flipBit(path, 0.6), 'checksum is wrong'],
    ['a changed header', (path) => flipBit(path, 0), 'not in format 1'],
  ])('%s gives a clear error, and nothing is deleted', async (_, damage, reason) => {
    const folder = await halfDone();
    workFiles(folder, ending).forEach((path) => damage(path));
    const before = filesIn(folder);
    await expect(solve([folder])).rejects.toThrow(new RegExp(`is damaged \\(.*${reason}\\): delete`));
    expect(filesIn(folder)).toEqual(before);
  });
});

describe('a work directory', () => {
  async function expectRefusal(folder, attempt, reason) {
    const before = filesIn(folder);
    await expect(attempt()).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringContaining(reason),
    });
    expect(filesIn(folder)).toEqual(before);
  }

  test('of other input, options or directories is refused and left alone', async () => {
    const folder = await halfDone();
    const other = tilesSpec(scrambled(4, 20, 1));
    await expectRefusal(folder, () => search(other, { workDirs: [folder] }), 'other input or options');
    await expectRefusal(folder, () => solve([folder], { algorithm: 'pedal' }), 'other input or options');
    await expectRefusal(folder, () => solve([scratch(), folder]), 'another list of work directories');
  });

  test('of another format version is refused', async () => {
    const folder = await halfDone();
    const [manifest] = workFiles(folder, 'manifest.json');
    fs.writeFileSync(manifest, JSON.stringify({ ...JSON.parse(fs.readFileSync(manifest)), version: 2 }));
    await expectRefusal(folder, () => solve([folder]), 'has format version 2');
  });

  test('in use is refused until it is closed', async () => {
    const folder = scratch();
    const directory = WorkDirectory.open([folder], 'another run');
    await expectRefusal(folder, () => solve([folder]), `in use by another run (process ${process.pid})`);
    directory.close({ keep: false });
    expect((await solve([folder])).status).toBe('optimal');
  });

  test("locked on another machine is refused until that lock's heartbeat is old", async () => {
    const folder = await halfDone();
    const lock = join(folder, 'exalign-work', 'lock-0123456789ab');
    fs.writeFileSync(lock, JSON.stringify({ host: 'node7', namespace: '', pid: 1 }));
    await expectRefusal(folder, () => solve([folder]), 'process 1 on node7');
    fs.utimesSync(lock, 0, Date.now() / 1000 - 120);
    expect((await solve([folder])).resumed).toBe(true);
  });

  test('that another machine took over during a suspension is given up, and left to it', async () => {
    const folder = scratch();
    const suspended = run(process.execPath, commandFor({ workDirs: [folder] }));
    onTestFinished(() => suspended.child.kill('SIGKILL'));
    await expect.poll(() => workFiles(folder, '-blob').length, { timeout: 60_000, interval: 5 }).toBe(1);
    suspended.child.kill('SIGSTOP');
    // This is how its lock looks from another machine, two minutes on.
    const lock = workFiles(folder, '').find((path) => /lock-\w+$/.test(path));
    fs.writeFileSync(lock, JSON.stringify({ host: 'node7', namespace: '', pid: 1 }));
    fs.utimesSync(lock, 0, Date.now() / 1000 - 120);
    const { expanded } = await solve([folder], { maxExpansions: 20_000 });
    const left = workFiles(folder, '').filter((path) => !path.endsWith('.draft'));

    suspended.child.kill('SIGCONT');
    expect(JSON.parse((await suspended).stdout).error).toMatch(/^this run has lost the work directory/);
    expect(workFiles(folder, '')).toEqual(left);
    expect(await solve([folder], { maxExpansions: 0 })).toMatchObject({ resumed: true, expanded });
    expect((await solve([folder])).solution.cost).toBe(45);
  });

  test('whose lock is gone is neither written nor cleared', () => {
    const folder = scratch();
    const directory = WorkDirectory.open([folder], 'run');
    directory.saveValue('state', 'theirs');
    fs.rmSync(workFiles(folder, '').find((path) => /lock-\w+$/.test(path)));
    expect(() => directory.saveValue('state', 'ours')).toThrow('has lost the work directory');
    directory.remove('state');
    directory.close({ keep: false });
    expect(directory.loadValue('state')).toBe('theirs');
  });

  test('where no folder can be made is refused at once', async (context) => {
    skipUnless(context, fs.existsSync('/proc/self'), '/proc');
    await expect(solve(['/proc/x'])).rejects.toThrow('cannot use the work directory /proc/x');
  });

  test("keeps the user's files", async () => {
    const folder = await halfDone();
    const theirs = [
      '0a.nodes',
      'exalign-work',
      'exalign-work/0a.nodes',
      'exalign-work/notes.draft',
      'manifest.json',
    ];
    for (const name of theirs) if (name.includes('.')) fs.writeFileSync(join(folder, name), 'mine');
    await solve([folder]);
    expect(filesIn(folder)).toEqual(theirs);
  });
});
