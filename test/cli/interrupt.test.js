import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { parseSequences } from '#exalign/index';
import { BIN, ROOT, run, scratch } from '../helpers/cli.js';
import { skipUnless } from '../helpers/needs.js';
import { hardFamily } from './families.js';
import { untilAligning } from './signals.js';

/** Sends a signal to an endless proof, which a shell has started after `prefix`. */
async function signalled(context, signal, prefix, ...options) {
  skipUnless(context, existsSync('/proc/self'), '/proc');
  const stats = join(scratch(), 'stats');
  const args = [BIN, '-', '--prove', '--threads', '1', '--stats', stats, ...options];
  const running = run('bash', ['-c', `${prefix} "$@"`, 'bash', process.execPath, ...args], {
    input: hardFamily(),
  });
  onTestFinished(() => running.child.kill('SIGKILL'));
  await untilAligning(running.child.pid);
  running.child.kill(signal);
  const { status, stdout } = await running;
  expect(parseSequences(stdout)).toEqual(parseSequences(hardFamily()));
  return [status, JSON.parse(readFileSync(stats, 'utf8')).stoppedBy];
}

test.for(['SIGHUP', 'SIGXCPU', 'SIGUSR2'])('%s leaves the best alignment so far', async (signal, context) => {
  expect(await signalled(context, signal, '')).toEqual([130, 'signal']);
});

test('a run under nohup goes on after a hang-up', async (context) => {
  expect(await signalled(context, 'SIGHUP', 'nohup', '--time-limit', '1s')).toEqual([3, 'time-limit']);
});

test.for([
  ['"$@"', false],
  ['nohup bash -c \'"$@"; exit\' script "$@"', true],
  // This is the input that nohup gives in place of a terminal.
  ['nice nohup "$@" 0>/dev/null', true],
  ['nice "$@" </dev/null', false],
])('after `%s`, being under nohup is %s', async ([command, expected], context) => {
  skipUnless(context, existsSync('/proc/self'), '/proc');
  const probe = "import('#exalign/cli/interrupt').then(({ isUnderNohup }) => console.log(isUnderNohup()))";
  const { stdout } = await run('bash', ['-c', command, 'bash', process.execPath, '-e', probe], { cwd: ROOT });
  expect(stdout).toBe(`${expected}\n`);
});
