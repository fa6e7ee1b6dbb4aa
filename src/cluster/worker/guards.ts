// What a worker checks before it takes any task of an offer. A refusal is shown at both ends.
import { access, constants, realpath } from 'node:fs/promises';
import { isAbsolute, relative, resolve, sep } from 'node:path';
import { causeOf } from '../../file-errors.js';
import { VERSION } from '../../version.js';
import { offerFolder } from '../messages.js';
import type { Posting } from '../noticeboard.js';

export function isWithin(root: string, path: string): boolean {
  const way = relative(root, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

export function checkVersion({ version }: Posting): void {
  if (version !== VERSION) throw new Error(`the worker has exalign ${VERSION}, but the run has ${version}`);
}

/** The offer's folders, each shown to lie under one of `workDirs` and to be the very one that the run made. */
export async function confinedFolders(
  id: string,
  { dirs }: Posting,
  workDirs: readonly string[],
): Promise<string[]> {
  const roots = await Promise.all(workDirs.map((dir) => realpath(dir).catch(() => resolve(dir))));
  const confine = (path: string, dir: string): void => {
    if (roots.some((root) => isWithin(root, path))) return;
    throw new Error(
      `the run's directory ${dir} is not under the worker's --work-dir ${workDirs.join(' or ')}`,
    );
  };
  return Promise.all(
    dirs.map(async (dir) => {
      const folder = offerFolder(dir, id);
      confine(folder, dir);
      const real = await realpath(folder).catch((error) => {
        throw new Error(`the worker cannot see the run's files in ${dir} (${causeOf(error)}); is it shared?`);
      });
      confine(real, dir);
      await access(real, constants.W_OK).catch((error) => {
        throw new Error(`the worker cannot write to ${dir}: ${causeOf(error)}`);
      });
      return real;
    }),
  );
}
