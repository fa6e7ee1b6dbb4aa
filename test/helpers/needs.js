import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** Skips the running test and says why. In CI, where everything must be present, it fails instead. */
export function skipUnless(context, available, what) {
  if (available) return;
  if (process.env.CI && process.env.CI !== 'false') throw new Error(`CI must provide ${what}`);
  console.warn(`Skipped "${context.task.name}": it needs ${what}`);
  context.skip(`needs ${what}`);
}

/** The path of a file or folder of the shared material beside the checkout. */
export function needShared(context, path) {
  const found = fileURLToPath(new URL(`../../../shared/${path}`, import.meta.url));
  skipUnless(context, existsSync(found), `../shared/${path}`);
  return found;
}

/** The path of an installed program. */
export function needCommand(context, command) {
  const { status, stdout } = spawnSync('sh', ['-c', 'command -v "$1"', 'sh', command], { encoding: 'utf8' });
  skipUnless(context, status === 0, `the command ${command}`);
  return stdout.trim();
}
