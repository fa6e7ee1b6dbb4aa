// The folders of a workload, one in each shared directory, and the clearing of those that killed runs left.
import { readdir, readFile, rm, stat, utimes, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../errors.js';
import { causeOf } from '../runtime/node/file-errors.js';
import { makeFolders } from '../runtime/node/folders.js';
import { isId, WORKLOAD_FOLDER_PREFIX, workloadFolder } from './messages.js';

const PURPOSE_FILE = 'purpose';
/** A live workload touches its folders every second. This leaves room for clocks that disagree. */
const ABANDONED_MILLISECONDS = 60 * 60_000;

/** Makes the workload's folder in `dir`. Returns the ids of the workloads there that it replaces or has outlived. */
export async function claimFolder(dir: string, id: string, purpose = id): Promise<string[]> {
  try {
    const folder = workloadFolder(dir, id);
    makeFolders(folder);
    await writeFile(join(folder, PURPOSE_FILE), purpose);
    const dead = [];
    for (const name of await readdir(dir)) {
      const other = name.slice(WORKLOAD_FOLDER_PREFIX.length);
      if (!name.startsWith(WORKLOAD_FOLDER_PREFIX) || !isId(other) || other === id) continue;
      if (await isDead(join(dir, name), purpose).catch(() => false)) dead.push(other);
    }
    return dead;
  } catch (error) {
    throw new InputError(`cannot write to the work directory ${dir}: ${causeOf(error)}`, { cause: error });
  }
}

async function isDead(folder: string, purpose: string): Promise<boolean> {
  if (Date.now() - (await stat(folder)).mtimeMs > ABANDONED_MILLISECONDS) return true;
  return (await readFile(join(folder, PURPOSE_FILE), 'utf8')) === purpose;
}

/** Shows that the workload lives. Rejects only if the folder is gone. */
export async function touchFolder(dir: string, id: string): Promise<void> {
  const now = new Date();
  await utimes(workloadFolder(dir, id), now, now).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'ENOENT') return;
    throw new Error(`the queue's files in ${dir} are gone; has the same command been started again?`);
  });
}

/** A late task may still be writing there. What stays behind is removed by a later run. */
export async function removeFolder(dir: string, id: string): Promise<void> {
  await rm(workloadFolder(dir, id), { recursive: true, force: true, maxRetries: 2 }).catch(() => {});
}
