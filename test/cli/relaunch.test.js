import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { BIN, exalign, ROOT, run, scratch } from '../helpers/cli.js';
import { skipUnless } from '../helpers/needs.js';
import { hardFamily, SMALL_FAMILY } from './families.js';
import { isRunning, untilAligning } from './signals.js';

const GLOBINS = join(ROOT, 'data/globins.fasta');

/** Runs Node under `ulimit -v`. `tail` is more of the shell's command line. */
function limited(context, gibibytes, args, { tail = '', ...options } = {}) {
  skipUnless(context, process.platform === 'linux', 'Linux');
  const command = `ulimit -v ${gibibytes * 2 ** 20}; exec "$@" ${tail}`;
  const running = run('bash', ['-c', command, 'bash', process.execPath, ...args], options);
  onTestFinished(() => running.child.kill('SIGKILL'));
  return running;
}

test.for([
  [4, '--threads 1'],
  [4, '--threads 1 --preset accurate'],
  [8, '--threads 4 --prove'],
])('under a ulimit -v of %i GiB, %s aligns as without', async ([gibibytes, options], context) => {
  const args = [GLOBINS, ...options.split(' ')];
  const result = await limited(context, gibibytes, [BIN, ...args]);
  expect(result.status).toBe(0);
  expect(result).toEqual(await exalign(args));
});

test('a batch that asks for more than 8 GiB has room for is given less, and told', async (context) => {
  const families = Object.fromEntries([1, 2, 3, 4, 5, 6].map((n) => [`${n}.fa`, hardFamily(3, 20 + n)]));
  const args = ['batch', scratch(families), '-o', scratch(), '--prove', '--threads', '64', '--memory', '8G'];
  expect(await limited(context, 8, [BIN, ...args])).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/using --memory 2390M.*\nusing --threads 6.*\n6 families: 6 proven/),
  });
});

test('open files and the exit code pass between the two processes', async (context) => {
  const input = join(scratch({ input: SMALL_FAMILY }), 'input');
  const read = await limited(context, 4, [BIN, '/dev/fd/3'], { tail: `3< <(cat '${input}')` });
  expect(read).toMatchObject({ status: 0, stdout: expect.stringContaining('>a first') });
  expect((await limited(context, 4, [BIN, '-'], { input: '>a\nMK%\n' })).status).toBe(2);
});

test.for([
  ['SIGTERM', { status: 130, stdout: expect.stringContaining('>s8') }],
  ['SIGKILL', { status: null, stdout: '' }],
])('%s to the first process reaches the second', async ([signal, ending], context) => {
  const running = limited(context, 4, [BIN, '-', '--prove', '--threads', '1'], { input: hardFamily() });
  const { pid } = running.child;
  await untilAligning(pid);
  const second = Number(readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8'));
  await untilAligning(second);
  running.child.kill(signal);
  expect(await running).toMatchObject(ending);
  await vi.waitUntil(() => !isRunning(second), 60_000);
});

test('without a limit, no second process is started', async () => {
  const probe = join(scratch({ 'probe.cjs': "console.log('started');" }), 'probe.cjs');
  const { stdout } = await exalign(['--version'], { env: { NODE_OPTIONS: `--require ${probe}` } });
  expect(stdout.match(/started/g)).toHaveLength(1);
});

test("the library, which cannot start again, names Node's flag", async (context) => {
  const script = `const { align, readSequences } = await import('#exalign/index');
    console.log((await align(await readSequences('data/globins.fasta'))).alignment.length);`;
  const args = ['--input-type=module', '-e', script];
  const { stderr } = await limited(context, 4, args, { cwd: ROOT });
  const [flag] = /--disable-[\w-]+/.exec(stderr.split('Error: ')[1]);
  expect(await limited(context, 4, [flag, ...args], { cwd: ROOT })).toMatchObject({ status: 0, stderr: '' });
});
