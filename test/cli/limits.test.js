import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { runLocally } from '#exalign/cli/batch/local-runner';
import { formatAlignment, parseAlignment } from '#exalign/index';
import { exalign, run, scratch } from '../helpers/cli.js';
import { planter } from '../msa/planted.js';
import { hardFamily, SMALL_FAMILY } from './families.js';

const read = (folder, name) => readFileSync(join(folder, name), 'utf8');
const linesOf = (text) => text.trimEnd().split('\n');
const genomes = (count, length) =>
  formatAlignment(planter('dna', 1).plant(length, new Array(count).fill([[0, length]]), 0.01));

test('the alignment is written before the confidence and the report', async () => {
  const cwd = scratch({ 'in.fa': SMALL_FAMILY });
  // The run cannot get past a named pipe until that is read.
  await run('mkfifo', ['table'], { cwd });
  const running = exalign(['in.fa', '-o', 'out.fa', '--confidence', 'table', '--stats', 'stats'], { cwd });
  onTestFinished(() => running.child.kill('SIGKILL'));
  await vi.waitUntil(() => existsSync(join(cwd, 'stats')), 30_000);
  running.child.kill('SIGKILL');
  expect(parseAlignment(read(cwd, 'out.fa'))).toHaveLength(3);
});

test.for([['align'], ['score']])(
  '%s rates fewer rows once its time is up, and says so',
  async ([command]) => {
    const cwd = scratch({ 'in.fa': genomes(30, 2500) });
    const outputs = ['-o', 'out.fa', '--confidence', 'table', '--report', 'page.html'];
    const args = [command, 'in.fa', ...outputs, '--time-limit', '0.01s', '--threads', '1'];
    const { status, stderr } = await exalign(args, { cwd });
    expect([status, stderr]).toEqual([0, expect.stringContaining('rests on 5 rows in place of 24')]);
    const chances = linesOf(read(cwd, 'table'))
      .slice(1)
      .map((line) => Number(line.split('\t')[1]));
    expect(chances).toHaveLength(parseAlignment(read(cwd, 'out.fa'))[0].letters.length);
    expect(chances.filter((chance) => chance > 0.9).length).toBeGreaterThan(2400);
    expect(read(cwd, 'page.html')).toContain('"confidence":[');
  },
);

test('a batch of tiny families on one thread stops at the next family after a signal', async () => {
  const cwd = scratch();
  const stop = new AbortController();
  const tasks = Array.from({ length: 20 }, (_, n) => ({
    name: `${n}`,
    input: join(scratch({ 'in.fa': '>a\nMKV\n>b\nMKV\n' }), 'in.fa'),
    output: join(cwd, `${n}.fa`),
    receipt: join(cwd, `${n}.json`),
    format: 'fasta',
    options: { threads: 1 },
  }));
  // Like a signal's handler, this runs only when the event loop has a turn.
  const onOutcome = vi.fn(() => setImmediate(() => stop.abort()));
  await runLocally(tasks, { signal: stop.signal, onOutcome });
  expect(onOutcome).toHaveBeenCalledOnce();
});

test('a stopped run that a matrix finished is not credited to the model', async () => {
  const cwd = scratch({ 'in.fa': genomes(40, 2500) });
  const { stderr } = await exalign(['in.fa', '--time-limit', '0.01s', '--stats', 'stats'], { cwd });
  expect(stderr).toMatch(/^40 nucleotide sequences aligned in haste by a matrix, to keep the time limit/);
  expect(JSON.parse(read(cwd, 'stats'))).toMatchObject({ stoppedBy: 'time-limit', finishedByMatrix: true });
});

test('a proof that uses up its time leaves the whole confidence of a small family', async () => {
  const cwd = scratch({ 'in.fa': hardFamily() });
  const args = ['in.fa', '-o', 'out.fa', '--prove', '--time-limit', '0.1s', '--confidence', 'stopped'];
  expect(await exalign(args, { cwd })).toMatchObject({
    status: 3,
    stderr: expect.not.stringContaining('rough'),
  });
  await exalign(['score', 'out.fa', '--confidence', 'whole'], { cwd });
  expect(read(cwd, 'stopped')).toBe(read(cwd, 'whole'));
});
