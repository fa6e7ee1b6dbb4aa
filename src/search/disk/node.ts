// What `#disk` is under Node: all of the engine that touches files, or starts threads from them. browser.ts exports the same names.
import { existsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export { TaskPool } from '../../runtime/node/task-pool.js';
export { ChunkFiles } from './chunk-files.js';
export { checksumOf } from './files.js';
export { searchIdentity, sha256 } from './identity.js';
export { WorkDirectory } from './work-directory.js';

export const temporaryFolder = (name: string): string => join(tmpdir(), name);

/** A bundle holds a module's code, but not the file that a thread would load it from. */
export const threadsCanLoad = (url: URL): boolean => url.protocol !== 'file:' || existsSync(url);

/** Has files deleted even if the process exits first. The returned function calls that off. */
export function cleanUpOnExit(cleanUp: () => void): () => void {
  process.on('exit', cleanUp);
  return () => process.off('exit', cleanUp);
}
