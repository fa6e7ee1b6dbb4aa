// V8's bytecode for the command's bundle, which fits only one version of V8. The build leaves it for its own Node.
// Under another, the first run that aligns leaves it, beside the bundle or else in the user's cache folder.
import { closeSync, fsyncSync, openSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Script } from 'node:vm';
import { cacheFolder } from '../runtime/node/cache-folder.js';
import { makeFolders } from '../runtime/node/folders.js';

/** From the build. V8 itself would take a cache for any script of the same length. */
declare const BUNDLE_DIGEST: string;

const NAME = `command-${BUNDLE_DIGEST}-${process.arch}-${process.versions.v8}.cache`;

/** What `use` gives for the first place at which it does not fail. */
function atFirstPlace<Result>(use: (path: string) => Result): Result | undefined {
  for (const folder of [() => __dirname, cacheFolder]) {
    try {
      return use(join(folder(), NAME));
    } catch {
      // The cache only saves time.
    }
  }
}

export const readCodeCache = (): Buffer | undefined => atFirstPlace((path) => readFileSync(path));

/** It holds the functions that have been called so far. */
export function writeCodeCache(script: Script): void {
  atFirstPlace((path) => {
    makeFolders(dirname(path), { mode: 0o700 });
    const draft = `${path}.${process.pid}`;
    const file = openSync(draft, 'wx', 0o644);
    try {
      writeFileSync(file, script.createCachedData());
      // V8 would run a file that a power cut has damaged.
      fsyncSync(file);
      renameSync(draft, path);
    } finally {
      closeSync(file);
      rmSync(draft, { force: true });
    }
  });
}

/** V8 ignores a cache that was made under other flags, so such a run leaves none. The variable is Node's own. */
export const mayWriteCodeCache = (): boolean =>
  process.execArgv.length === 0 && !process.env.NODE_OPTIONS && !process.env.NODE_DISABLE_COMPILE_CACHE;
