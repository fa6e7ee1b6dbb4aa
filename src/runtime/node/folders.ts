import * as fs from 'node:fs';
import { dirname } from 'node:path';

/** What Windows, some network file systems and a folder that may be written but not listed answer. */
const CANNOT_SYNC = new Set(['EACCES', 'EBADF', 'EINVAL', 'EISDIR', 'ENOSYS', 'ENOTSUP', 'EPERM']);

/**
 * Puts a folder's list of names on its disk, where the system can. Until then a power cut may undo the making
 * or renaming of a file in it, even of one that was itself synced.
 */
export function syncFolder(path: string): void {
  let folder: number | undefined;
  try {
    folder = fs.openSync(path, 'r');
    fs.fsyncSync(folder);
  } catch (error) {
    if (!CANNOT_SYNC.has((error as NodeJS.ErrnoException).code ?? '')) throw error;
  } finally {
    if (folder !== undefined) fs.closeSync(folder);
  }
}

const isFolder = (path: string): boolean => fs.existsSync(path) && fs.statSync(path).isDirectory();

/**
 * Makes a folder and its missing parents, to last through a power cut. Node's own recursive `mkdir` never
 * returns where the system says that a parent is missing although it is there, as in /proc.
 */
export function makeFolders(path: string, { mode }: { mode?: number } = {}): void {
  if (isFolder(path)) return;
  const parent = dirname(path);
  if (parent !== path && !fs.existsSync(parent)) makeFolders(parent, { mode });
  try {
    fs.mkdirSync(path, { mode });
  } catch (error) {
    // Another process may have made it meanwhile.
    if (!isFolder(path)) throw error;
  }
  syncFolder(parent);
}
