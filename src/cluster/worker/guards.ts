// What a worker checks before it takes any task of a workload. A refusal is shown at both ends.
import { access, constants, realpath, stat } from 'node:fs/promises';
import { dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { causeOf } from '../../runtime/node/file-errors.js';
import { TASK_BYTES } from '../../search/context.js';
import { formatMebibytes } from '../../runtime/memory.js';
import { VERSION } from '../../version.js';
import type { Workload } from '../registry.js';
import type { Resources } from './service.js';

export function checkVersion({ version }: Workload): void {
  if (version !== VERSION) throw new Error(`the worker has exalign ${VERSION}, but the run has ${version}`);
}

/** A worker that read tables too large for it would be killed, and take its tasks' attempts with it. */
export async function checkRoomFor(setupFile: string, { slots, memoryBytes }: Resources): Promise<void> {
  const { size } = await stat(setupFile);
  const lacking = size + slots.count * TASK_BYTES - memoryBytes;
  if (lacking <= 0) return;
  throw new Error(
    `the search's tables take ${formatMebibytes(size)}, for which the worker needs ${formatMebibytes(lacking)} more --memory`,
  );
}

function isWithin(root: string, path: string): boolean {
  const way = relative(root, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

/** The real paths of folders that a run has made, if they lie under `workDirs` and can be written to. */
export async function confined(folders: readonly string[], workDirs: readonly string[]): Promise<string[]> {
  const roots = await Promise.all(workDirs.map((dir) => realpath(dir).catch(() => resolve(dir))));
  return Promise.all(
    folders.map(async (folder) => {
      const dir = dirname(folder);
      const confine = (path: string): void => {
        if (roots.some((root) => isWithin(root, path))) return;
        throw new Error(
          `the run's directory ${dir} is not under the worker's --work-dir ${workDirs.join(' or ')}`,
        );
      };
      confine(folder);
      const real = await realpath(folder).catch((error) => {
        throw new Error(`the worker cannot see the run's files in ${dir} (${causeOf(error)}); is it shared?`);
      });
      confine(real);
      await access(real, constants.W_OK).catch((error) => {
        throw new Error(`the worker cannot write to ${dir}: ${causeOf(error)}`);
      });
      return real;
    }),
  );
}
