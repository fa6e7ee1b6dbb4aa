import * as fs from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '../errors.js';
import { causeOf } from '../runtime/node/file-errors.js';

/** Refuses, before any work is spent, outputs that cannot be written or would replace another file of the run. */
export function checkOutputs(
  outputs: readonly (string | undefined)[],
  inputs: readonly (string | undefined)[] = [],
): void {
  const taken = new Set(inputs.filter(isPath).map(destinationOf));
  for (const path of outputs.filter(isPath)) {
    try {
      const existing = fs.statSync(path, { throwIfNoEntry: false });
      if (path === '') throw new Error('the name is empty');
      if (existing?.isDirectory() || path.endsWith('/')) throw new Error('it is a folder');
      if (existing) fs.accessSync(path, fs.constants.W_OK);
      if (existing && !existing.isFile()) continue;
      const destination = destinationOf(path);
      fs.accessSync(dirname(destination), fs.constants.W_OK);
      if (taken.has(destination)) throw new Error('this command already uses that file');
      taken.add(destination);
    } catch (error) {
      throw new InputError(`cannot write ${path}: ${causeOf(error)}`, { cause: error });
    }
  }
}

/** Writes to standard output when there is no path. A file is replaced only by a complete one. */
export function writeOutput(path: string | undefined, text: string): void {
  if (!isPath(path)) {
    process.stdout.write(text);
    return;
  }
  try {
    const existing = fs.statSync(path, { throwIfNoEntry: false });
    // A rename would replace a device or a named pipe, or cut a redirected stream off from its file.
    if (existing && (!existing.isFile() || /^\/dev\/(std|fd\/)/.test(path))) fs.appendFileSync(path, text);
    else replaceFile(destinationOf(path), text, existing?.mode);
  } catch (error) {
    throw new Error(`cannot write ${path}: ${causeOf(error)}`, { cause: error });
  }
}

export function writeStats({ stats: path }: { stats?: string }, figures: object): void {
  if (path !== undefined) writeOutput(path, `${JSON.stringify(figures, null, 2)}\n`);
}

export function isPath(path: string | undefined): path is string {
  return path !== undefined && path !== '-';
}

/** Writing through a symbolic link keeps the link. */
function destinationOf(path: string): string {
  try {
    return fs.realpathSync(path);
  } catch {
    return resolve(path);
  }
}

function replaceFile(path: string, text: string, mode: number | undefined): void {
  const draft = join(dirname(path), `.exalign-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
  try {
    fs.writeFileSync(draft, text, { flag: 'wx', flush: true, mode });
    if (mode !== undefined) fs.chmodSync(draft, mode);
    fs.renameSync(draft, path);
  } finally {
    fs.rmSync(draft, { force: true });
  }
}
