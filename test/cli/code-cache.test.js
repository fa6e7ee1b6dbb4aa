import { cpSync, mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, run, scratch } from '../helpers/cli.js';
import { SMALL_FAMILY } from './families.js';

/** A copy of the command as another version of Node finds it: without a cache. */
function commandWithoutCache() {
  const root = scratch();
  for (const part of ['bin', 'dist/command', 'dist/assets'])
    cpSync(join(ROOT, part), join(root, part), { recursive: true });
  const cache = join(
    root,
    'dist/command',
    readdirSync(join(root, 'dist/command')).find((name) => name.endsWith('.cache')),
  );
  rmSync(cache);
  const options = { cwd: root, env: { XDG_CACHE_HOME: join(root, 'user'), NODE_OPTIONS: '' } };
  const node = (args, input) => run(process.execPath, args, { ...options, input });
  const isCached = async () =>
    (await node(['--print', "+require('./dist/command/launch.cjs').usesCodeCache"])).stdout.includes('1');
  return { root, cache, node, isCached };
}

test('the first run that aligns leaves a code cache, which later ones use', async () => {
  const { node, isCached } = commandWithoutCache();
  await node(['bin/exalign.js', '--version']);
  expect(await isCached()).toBe(false);
  const first = await node(['bin/exalign.js', '--no-proof'], SMALL_FAMILY);
  expect(await isCached()).toBe(true);
  expect(await node(['bin/exalign.js', '--no-proof'], SMALL_FAMILY)).toEqual({ ...first, status: 0 });
});

test("where the cache cannot lie beside the command, it goes to the user's folder", async () => {
  const { root, cache, node, isCached } = commandWithoutCache();
  // Unlike a lack of permission, a folder in the way also stops the superuser.
  mkdirSync(cache);
  expect((await node(['bin/exalign.js', '--no-proof'], SMALL_FAMILY)).status).toBe(0);
  expect([readdirSync(join(root, 'user/exalign')).length, await isCached()]).toEqual([1, true]);
});
