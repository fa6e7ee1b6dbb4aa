import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { findFamilies } from '#exalign/cli/batch/families';
import { formatSummary } from '#exalign/cli/batch/summary';
import { alignFamily } from '#exalign/cli/batch/align-family';
import { align, formatAlignment, parseSequences } from '#exalign/index';
import { exalign, ROOT, run, scratch } from '../helpers/cli.js';
import { needShared } from '../helpers/needs.js';
import { watch } from '../helpers/watch-files.js';
import { hardFamily, SMALL_FAMILY } from './families.js';

const PAIR = '>a\nMKVLAEW\n>b\nMKVHLAEW\n';

function summaryIn(folder) {
  const lines = readFileSync(join(folder, 'summary.tsv'), 'utf8').replace(/\n$/, '').split('\n');
  const [header, ...rows] = lines.map((line) => line.split('\t'));
  return rows.map((cells) => Object.fromEntries(header.map((title, i) => [title, cells[i]])));
}

test.each(['1', '2'])('a batch on %s threads aligns as align does, past a bad file', async (threads) => {
  const input = scratch({ 'small.fa': SMALL_FAMILY, 'pair.fa': PAIR, 'bad.fa': '>a\nMK%\n' });
  const references = scratch({ 'pair.afa': '>a\nMKVL-AEW\n>b\nMKVHLAEW\n' });
  const output = join(scratch(), 'new');
  const args = ['batch', input, '-o', output, '--references', references, '--threads', threads];
  const { status, stderr } = await exalign(args);
  const { alignment, score } = await align(parseSequences(SMALL_FAMILY));

  expect(status).toBe(2);
  expect(stderr).toMatch(/bad.fa, line 2: stray[^]*3 families: 2 proven optimal, 1 failed/);
  expect(readFileSync(join(output, 'small.fasta'), 'utf8')).toBe(formatAlignment(alignment));
  expect(summaryIn(output)).toMatchObject([
    { family: 'bad', status: 'error', score: '', error: expect.stringContaining('line 2') },
    { family: 'pair', status: 'optimal', SP: '0.8571', TC: '0.8571' },
    { family: 'small', status: 'optimal', score: `${score}`, bound: `${score}`, SP: '' },
  ]);
});

test('a second run redoes only the families whose input, output or options changed', async () => {
  const input = scratch({ 'a.fa': PAIR, 'b.fa': PAIR, 'c.fa': PAIR });
  const output = scratch();
  const resumed = async (...args) => {
    const { stdout } = await exalign([
      'batch',
      input,
      '-o',
      output,
      '--threads',
      '1',
      '--stats',
      '-',
      ...args,
    ]);
    return JSON.parse(stdout).families.map((family) => family.resumed);
  };
  expect(await resumed()).toEqual([false, false, false]);
  writeFileSync(join(input, 'a.fa'), SMALL_FAMILY);
  writeFileSync(join(output, 'b.fasta'), 'damaged');
  expect(await resumed()).toEqual([false, false, true]);
  expect(await resumed('--gap-open', '3')).toEqual([false, false, false]);
});

test.each([
  ['default', []],
  [
    'options',
    ['--matrix', 'BLOSUM62', '--gap-open', '11', '--prove', '-f', 'clustal', '--heuristic', 'pairs'],
  ],
])('the folder "%s" of release 0.1 resumes without aligning again', async (name, options) => {
  const stored = join(ROOT, 'test/cli/release-0.1');
  const output = scratch();
  cpSync(join(stored, name), output, { recursive: true });
  const args = [
    'batch',
    join(stored, 'families'),
    '-o',
    output,
    '--threads',
    '1',
    '--stats',
    '-',
    ...options,
  ];
  const { status, stdout } = await exalign(args);
  expect([status, ...JSON.parse(stdout).families.map(({ resumed }) => resumed)]).toEqual([0, true, true]);
  expect(summaryIn(output)).toEqual(
    summaryIn(join(stored, name)).map((row) => ({ ...row, alignedBy: 'score', columns: '', outliers: '' })),
  );
});

test.each([
  ['is refused', 50],
  ['would never finish', 140],
])('a family that %s within its share of memory steps back, to run alone', async (_, mebibytes) => {
  const folder = scratch({ 'in.fa': hardFamily(5, 400) });
  const [input, output, receipt, work] = ['in.fa', 'out', 'receipt', 'work'].map((name) =>
    join(folder, name),
  );
  const task = { name: 'hard', input, output, receipt, format: 'fasta' };
  const options = { prove: true, threads: 1, workDirs: [work] };
  const share = { ...options, memoryBytes: mebibytes * 2 ** 20 };
  expect(await alignFamily({ ...task, options: share, sharesMemory: true })).toEqual({
    needsAllMemory: true,
  });
  expect(existsSync(output)).toBe(false);
  const alone = await alignFamily({ ...task, options: { ...options, timeLimitSeconds: 0.2 } });
  expect([alone.figures.status, alone.error]).toEqual(['bounded', undefined]);
});

test("the model's alignment is a success, but no answer to a later run that names a score", async () => {
  const output = scratch();
  const input = scratch({ 'many.fa': hardFamily(32, 12), 'pair.fa': PAIR });
  const batch = async (...options) => {
    const args = ['batch', input, '-o', output, '--threads', '1', '--stats', '-', ...options];
    const { status, stdout, stderr } = await exalign(args);
    const [{ resumed }] = JSON.parse(stdout).families;
    return [status, /families: (.*);/.exec(stderr)[1], summaryIn(output)[0].alignedBy, resumed];
  };
  const byModel = [0, '1 proven optimal, 1 aligned by the learned model', 'model'];
  expect(await batch()).toEqual([...byModel, false]);
  expect(await batch()).toEqual([...byModel, true]);
  expect(await batch('--work-dir', scratch())).toEqual([0, '2 proven optimal', 'score', false]);
});

test('a family that took long is put on the disk, before its receipt', async () => {
  const [input, folder, receipts] = [join(scratch({ pair: PAIR }), 'pair'), scratch(), scratch()];
  const [output, receipt] = [join(folder, 'out'), join(receipts, 'receipt')];
  const synced = [];
  let lastOpened;
  watch('openSync', (path) => (lastOpened = path));
  watch('fsyncSync', () => synced.push(lastOpened));
  const slowAligner = async (sequences) => ({ ...(await align(sequences)), seconds: 60 });
  await alignFamily(
    { name: 'pair', input, output, receipt, format: 'fasta', options: {} },
    undefined,
    slowAligner,
  );
  expect(synced).toEqual([output, folder, receipt, receipts]);
});

test('Ctrl-C keeps what is done, and writes the best alignment of what is running', async () => {
  const input = scratch({ 'hard.fa': hardFamily(), 'pair.fa': PAIR });
  const output = scratch();
  const running = exalign(['batch', input, '-o', output, '--prove', '--threads', '2']);
  await vi.waitUntil(() => existsSync(join(output, '.exalign/pair.json')), 60_000);
  running.child.kill('SIGINT');
  expect((await running).status).toBe(130);
  expect(summaryIn(output).map(({ status }) => status)).toEqual(['bounded', 'optimal']);
  expect(parseSequences(readFileSync(join(output, 'hard.fasta')))).toEqual(parseSequences(hardFamily()));
  expect(existsSync(join(output, '.exalign/hard.json'))).toBe(false);
});

test.each([
  [['none', '-o', 'out'], /cannot read the folder none/],
  [['.', '-o', '.'], /would replace/],
  [['.', '-o', '/proc/x'], /cannot write to the folder .proc.x/],
  [['.', '-o', 'out', '--work-dir', '/proc/x'], /cannot write to the folder .proc.x/],
  [['.', '-o', 'out', '--preset', 'best'], /preset "best"/],
  [['.', '-o', 'out', '--certificate', '--mask-below', '0.5'], /--certificate needs whole alignments/],
])('batch %j is refused before any work', async (args, message) => {
  const cwd = scratch({ 'pair.fasta': PAIR });
  const { status, stderr } = await exalign(['batch', ...args], { cwd });
  expect([status, existsSync(join(cwd, 'out'))]).toEqual([2, false]);
  expect(stderr).toMatch(message);
});

test("BAliBASE's files make one family each, and other files never share a name", () => {
  const files = ['BB1.tfa', 'BB1.msf', 'BB1.xml', 'x.fa', 'x.aln', 'PF1.3', 'y.fasta.gz', '.hidden'];
  const folder = scratch(Object.fromEntries(files.map((file) => [file, PAIR])));
  const families = findFamilies(folder, folder);
  expect(families.map(({ name }) => name)).toEqual(['BB1', 'PF1.3', 'x.aln', 'x.fa', 'y']);
  expect(families[0]).toMatchObject({ input: join(folder, 'BB1.tfa'), reference: join(folder, 'BB1.xml') });
});

test.each([
  ['=SUM(A1)', "'=SUM(A1)"],
  ['@home', "'@home"],
  ['1e10', "'1e10"],
  ['007', "'007"],
  ['SEPT2', "'SEPT2"],
  ['a\tb\nc', 'a b c'],
  ['1pamA', '1pamA'],
])('the family %j stays text in a spreadsheet', (family, cell) => {
  const [, row] = formatSummary([{ family, status: 'optimal', score: -5 }]).split('\n');
  expect(row.split('\t').slice(0, 3)).toEqual([cell, 'optimal', '-5']);
});

test('the BAliBASE script evaluates a set as distributed', async (context) => {
  const original = needShared(context, 'data/ref1/original');
  const files = ['1aab', '2myr'].flatMap((name) =>
    ['seq', 'msf', 'ann'].map((kind) => `${name}_ref1.${kind}`),
  );
  const set = scratch(Object.fromEntries(files.map((file) => [file, readFileSync(join(original, file))])));
  const options = ['-o', scratch(), '--preset', 'paper', '--time-limit', '1s', '--threads', '1'];
  const { status, stdout } = await run('npm', ['run', '-s', 'balibase', '--', set, ...options], {
    cwd: ROOT,
  });
  expect(status).toBe(0);
  expect(stdout).toMatch(/\| 2 +\| [012] +\| 0 +\| 0\.\d{3} +\| 0\.\d{3} /);
  expect(stdout).toMatch(/\| 2myr .* 122,000,000 /);
});

test("the BAliBASE script takes the paper's search, with a triple for gal4", async (context) => {
  const original = needShared(context, 'data/ref1/original');
  const small = readFileSync(join(original, '1aab_ref1.msf'));
  const [set, output] = [scratch({ '1aab_ref1.msf': small, 'gal4_ref1.msf': small }), scratch()];
  const options = ['-o', output, '--paper-method', 'hbddd', '--threads', '1'];
  const { stdout } = await run('npm', ['run', '-s', 'balibase', '--', set, ...options], { cwd: ROOT });
  expect(stdout).toMatch(/\| 2 +\| 2 +\| 0 /);
  expect(stdout).toMatch(/\| gal4 +\| optimal .* 1,160,000,000 /);
  const summary = (batch) => readFileSync(join(output, basename(set), batch, 'summary.tsv'), 'utf8');
  expect(summary('hbddd-pairs')).toMatch(/^family.*\n1aab_ref1\toptimal.*\n$/);
  expect(summary('hbddd-one-triple')).toMatch(/^family.*\ngal4_ref1\toptimal.*\n$/);
});
