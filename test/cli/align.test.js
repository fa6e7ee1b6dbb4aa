import {
  chmodSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  truncateSync,
} from 'node:fs';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { formatAlignment, parseAlignment, parseSequences, score } from '#exalign/index';
import { evolveFamily } from '../../scripts/bench/evolve.js';
import { BIN, exalign, run, scratch } from '../helpers/cli.js';
import { needCommand } from '../helpers/needs.js';
import { hardFamily, SMALL_FAMILY } from './families.js';

const folderWith = (family = SMALL_FAMILY, files = {}) => scratch({ 'in.fa': family, ...files });
const read = (...path) => readFileSync(join(...path), 'utf8');

/** The output holds the input's sequences, and scores what the statistics say. */
async function expectFaithful(output, input, stats) {
  expect(parseSequences(output)).toEqual(parseSequences(input));
  expect((await score(parseAlignment(output))).score).toBe(stats.score);
  expect(stats.bound).toBeGreaterThanOrEqual(stats.score);
}

test('the alignment goes to standard output, and one closing line to standard error', async () => {
  const cwd = folderWith();
  const { status, stdout, stderr } = await exalign(['in.fa', '--stats', 'stats.json'], { cwd });
  const stats = JSON.parse(read(cwd, 'stats.json'));
  expect(status).toBe(0);
  await expectFaithful(stdout, SMALL_FAMILY, stats);
  expect(stats).toMatchObject({ status: 'optimal', bound: stats.score, bytesWritten: 0, resumed: false });
  for (const field of ['expanded', 'generated', 'seconds']) expect(stats[field]).toBeGreaterThanOrEqual(0);
  expect(stderr).toMatch(
    new RegExp(`^3 protein sequences; PAM250.*: score ${stats.score}, proven optimal.*\n$`),
  );
  expect(stderr.includes('--no-proof gives')).toBe('differenceFromModel' in stats);
});

test.each([
  ['one sequence', '>a\nmkUOJX*\n', '1 protein sequence;'],
  ['identical sequences', '>a\nMKVLE\n>b\nMKVLE\n>c\nMKVLE\n', '3 protein sequences;'],
  [
    'a primer with inosine',
    '>a\nGTGGGAACACTTAGTAGACTTG\n>b\nGTGGGIACACTIAGTAGICTTG\n',
    '2 nucleotide sequences;',
  ],
  ['unknown letters', '>a\nGTGGGAACACTTAG\n>b\nGTGG???CAC!TAG\n', '2 nucleotide sequences;'],
  ['RNA beside DNA', '>a\nACGUUGCAN\n>b\nacgttgcar\n', '2 nucleotide sequences;'],
])('%s, packed, on standard input', async (_, input, family) => {
  const { stdout, stderr } = await exalign([], { input: gzipSync(input) });
  expect(stdout).toBe(input);
  expect(stderr).toContain(family);
});

test.each([
  [['in.fa', '-o', 'out.aln'], 'out.aln', /^CLUSTAL/],
  [['in.fa', '-o', 'out.nex'], 'out.nex', /^#NEXUS/],
  [['align', 'in.fa', '-o', 'out.aln', '-f', 'msf'], 'out.aln', /^!!AA/],
  [['-i', 'in.fa', '--outfmt=st', '--thread', '-1', '--auto', '--out', 'out'], 'out', /^# STOCKHOLM/],
])('%j chooses the format', async (args, file, start) => {
  const cwd = folderWith();
  expect(await exalign([...args, '-q'], { cwd })).toEqual({ status: 0, stdout: '', stderr: '' });
  expect(read(cwd, file)).toMatch(start);
});

test.each([
  [['none.fa'], /cannot read none.fa: no such file/],
  [['trim', 'in.fa', '--gappy'], /unknown command "trim".* are align, add/],
  [['.'], /it is a folder/],
  [['empty.fa'], /empty.fa: the file is empty/],
  [['mixed.fa'], /mixed.fa, line 3: .*protein .* nucleotide/],
  [['in.fa', '--matrix', 'bad.txt'], /bad.txt, line 3/],
  [['in.fa', '--preset', 'best'], /preset "best"/],
  [['in.fa', '--algorithm', 'magic'], /magic/],
  [['in.fa', '--gap-open', '0.3'], /multiple of 0.5/],
  [['in.fa', '--memory', 'lots'], /such as 512M/],
  [['in.fa', '--proof'], /unknown option '--proof'/],
  [['in.fa', '--stats', 'none/stats.json'], /cannot write none\/stats.json/],
  [['in.fa', '--report', 'in.fa'], /already uses/],
])('%j gets one line and exit code 2, and the old output stays', async (args, message) => {
  const cwd = folderWith(SMALL_FAMILY, {
    'empty.fa': '',
    'mixed.fa': '>p\nMKVLEEFPQWILKPE\n>n\nACGTTGCAACGTTGCAACGT\n',
    'bad.txt': '  A C\nA 1 0\nC 0 x\n',
    out: 'old',
  });
  const { status, stdout, stderr } = await exalign([...args, '-o', 'out'], { cwd });
  expect(stderr).toMatch(/^exalign: [^\n]+\n$/);
  expect(stderr).toMatch(message);
  expect([status, stdout, read(cwd, 'out')]).toEqual([2, '', 'old']);
});

describe('an existing output file', () => {
  test('stays whole when the new one cannot be completed', async () => {
    const cwd = folderWith(`>a\n${'MKVLE'.repeat(1000)}\n`, { out: 'old' });
    const command = ['-c', 'ulimit -f 1; exec "$@"', 'sh', process.execPath, BIN, 'in.fa', '-o', 'out'];
    const { status, stdout, stderr } = await run('sh', command, { cwd });
    expect(stderr).toBe(
      'exalign: cannot write out: file too large; the result went to standard output instead\n',
    );
    expect([status, parseSequences(stdout)[0].letters]).toEqual([1, 'MKVLE'.repeat(1000)]);
    expect(read(cwd, 'out')).toBe('old');
    expect(readdirSync(cwd)).toEqual(['in.fa', 'out']);
  });

  test('is overwritten where it cannot be replaced, as when it is mounted by itself', async () => {
    const mounted = `const fs = require('fs');
      fs.renameSync = () => { throw Object.assign(new Error('busy'), { code: 'EBUSY' }); };`;
    const cwd = folderWith(SMALL_FAMILY, { out: 'old'.repeat(100), 'mounted.cjs': mounted });
    const { status } = await exalign(['in.fa', '-o', 'out'], {
      cwd,
      env: { NODE_OPTIONS: '-r ./mounted.cjs' },
    });
    expect([status, parseSequences(read(cwd, 'out'))]).toEqual([0, parseSequences(SMALL_FAMILY)]);
    expect(readdirSync(cwd)).toEqual(['in.fa', 'mounted.cjs', 'out']);
  });

  test('is refused when it is also standard input', async () => {
    const cwd = folderWith();
    const { status, stderr } = await run('sh', ['-c', '"$@" -o in.fa < in.fa', 'sh', process.execPath, BIN], {
      cwd,
    });
    expect(stderr).toMatch(/already uses/);
    expect([status, read(cwd, 'in.fa')]).toEqual([2, SMALL_FAMILY]);
  });

  test('keeps its permissions and the link to it', async () => {
    const cwd = folderWith(SMALL_FAMILY, { out: 'old' });
    chmodSync(join(cwd, 'out'), 0o600);
    symlinkSync('out', join(cwd, 'link'));
    await exalign(['in.fa', '-o', 'link'], { cwd });
    expect(read(cwd, 'out')).toMatch(/^>/);
    expect(statSync(join(cwd, 'out')).mode & 0o777).toBe(0o600);
    expect(lstatSync(join(cwd, 'link')).isSymbolicLink()).toBe(true);
  });
});

test.each(['-o /dev/full', '> /dev/full'])(
  'a result that does not fit in %s is saved elsewhere',
  async (output) => {
    const cwd = folderWith();
    const { status, stderr } = await run('sh', ['-c', `"$@" in.fa ${output}`, 'sh', process.execPath, BIN], {
      cwd,
    });
    const [, spare] = /no space left on device; the result is in (.*) instead\n$/.exec(stderr);
    expect([status, parseSequences(read(spare))]).toEqual([1, parseSequences(SMALL_FAMILY)]);
  },
);

test('a name that ends in .gz gets gzip, in the format of the extension before it', async () => {
  const cwd = folderWith();
  await exalign(['in.fa', '-o', 'out.aln.gz'], { cwd });
  expect(String(gunzipSync(readFileSync(join(cwd, 'out.aln.gz'))))).toMatch(/^CLUSTAL/);
});

test('/dev/stdin and /dev/stdout work when they are sockets', async () => {
  const { stdout } = await exalign(['/dev/stdin', '-o', '/dev/stdout'], { input: SMALL_FAMILY });
  expect(parseSequences(stdout)).toEqual(parseSequences(SMALL_FAMILY));
});

test('a closed pipe ends quietly', async () => {
  const running = exalign(['-q'], { input: SMALL_FAMILY });
  running.child.stdout.destroy();
  expect(await running).toMatchObject({ status: 0, stderr: '' });
});

test.each([
  [['--prove'], 3],
  [['--preset', 'pam250'], 0],
])('a time limit with %j writes the best alignment and exits with %i', async (args, exitCode) => {
  const cwd = folderWith(hardFamily());
  const limited = ['in.fa', '--time-limit', '0.3s', '--stats', 'stats.json', ...args];
  const { status, stdout, stderr } = await exalign(limited, { cwd });
  const stats = JSON.parse(read(cwd, 'stats.json'));
  expect([status, stats.status]).toEqual([exitCode, 'bounded']);
  expect(stderr).toContain(`at most ${stats.bound - stats.score} below the optimum`);
  await expectFaithful(stdout, hardFamily(), stats);
});

describe('on a terminal', () => {
  /** Runs under a pseudo-terminal, and presses Ctrl-C once the screen matches `interruptAt`. */
  function onTerminal(context, args, { cwd, env, interruptAt }) {
    needCommand(context, 'script');
    const command = `stty cols 120; exec "$NODE" "$BIN" ${args}`;
    const variables = { TERM: 'xterm', NO_COLOR: '', SHELL: '/bin/sh', NODE: process.execPath, BIN, ...env };
    const running = run('script', ['-qec', command, '/dev/null'], { cwd, env: variables, input: null });
    running.child.stdout.on('data', (text) => {
      if (interruptAt?.test(text)) running.child.stdin.end('\x03');
    });
    return running;
  }

  test('residues are coloured, unless NO_COLOR is set', async (context) => {
    const cwd = folderWith();
    const coloured = await onTerminal(context, 'in.fa -q', { cwd });
    const plain = await onTerminal(context, 'in.fa -q', { cwd, env: { NO_COLOR: '1' } });
    expect(coloured.stdout).toContain('\x1b[48;');
    expect(stripVTControlCharacters(coloured.stdout)).toBe(plain.stdout);
  });

  test('a bar shows the gap, and Ctrl-C writes the best alignment', async (context) => {
    const cwd = folderWith(hardFamily());
    const args = 'in.fa --prove -o out --stats stats.json';
    const { status, stdout } = await onTerminal(context, args, { cwd, interruptAt: /gap \d+.* \| \w/ });
    expect(status).toBe(130);
    expect(stdout).toMatch(/below the optimum \(interrupted\)\r\n$/);
    await expectFaithful(read(cwd, 'out'), hardFamily(), JSON.parse(read(cwd, 'stats.json')));
  });
});

test('a large family that runs out of time on two threads is written whole', async () => {
  const family = formatAlignment(evolveFamily({ type: 'protein', count: 5000, length: 120, divergence: 1 }));
  const cwd = folderWith(family);
  const args = ['in.fa', '--time-limit', '0.01', '--threads', '2', '--stats', 'stats.json'];
  const { status, stdout } = await exalign(args, { cwd });
  const stats = JSON.parse(read(cwd, 'stats.json'));
  expect([status, stats.stoppedBy]).toEqual([0, 'time-limit']);
  await expectFaithful(stdout, family, stats);
});

test('a file that is too large to read within --memory is refused unread', async () => {
  const cwd = folderWith('');
  truncateSync(join(cwd, 'in.fa'), 1000 * 2 ** 20);
  expect(await exalign(['in.fa', '--memory', '1G'], { cwd })).toMatchObject({
    status: 2,
    stderr: 'exalign: in.fa: reading so much takes about 1064M, but the memory limit is 1024M\n',
  });
});
