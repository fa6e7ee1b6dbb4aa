import { spawnSync } from 'node:child_process';
import { appendFileSync, existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { ROOT } from './cli.js';

/** See docs/data.md. */
const DATA_FOLDER = resolve(ROOT, process.env.EXALIGN_DATA || '../shared');

/** .ci/run ends by printing the list. */
function skip(context, what) {
  const line = `Skipped "${context.task.name}": it needs ${what}`;
  if (process.env.EXALIGN_SKIP_LIST) appendFileSync(process.env.EXALIGN_SKIP_LIST, `${line}\n`);
  else console.warn(line);
  context.skip(`needs ${what}`);
}

/** Skips the running test and says why. In CI, where everything must be present, it fails instead. */
export function skipUnless(context, available, what) {
  if (available) return;
  if (process.env.CI && process.env.CI !== 'false') throw new Error(`CI must provide ${what}`);
  skip(context, what);
}

/** A path in the data folder. Even CI may lack a whole part of it, such as `data`, but not a piece of one. */
export function needShared(context, path) {
  const found = join(DATA_FOLDER, path);
  const what = `${path} in the data folder ${DATA_FOLDER}`;
  if (!existsSync(join(DATA_FOLDER, path.split('/')[0]))) skip(context, what);
  skipUnless(context, existsSync(found), what);
  return found;
}

/** The path of an installed program. */
export function needCommand(context, command) {
  const { status, stdout } = spawnSync('sh', ['-c', 'command -v "$1"', 'sh', command], { encoding: 'utf8' });
  skipUnless(context, status === 0, `the command ${command}`);
  return stdout.trim();
}

/** Debian's own Python, which is the one that sees Debian's Biopython. */
export function needBiopython(context) {
  const python = '/usr/bin/python3';
  skipUnless(context, spawnSync(python, ['-c', 'import Bio']).status === 0, 'python3-biopython');
  return python;
}
