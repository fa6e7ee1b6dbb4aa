// Where output goes. An existing file gives way only to a complete one that is on the disk.
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { MIB } from '../runtime/memory.js';
import { STANDARD_OUTPUT, writeAll } from './streams.js';

export interface Destination {
  file: number;
  /** All has been written. */
  finish(): void;
  /** Comes last, finished or not. */
  close(): void;
}

/** What a file answers that is mounted by itself, as with Docker's -v, or whose folder is not ours to change. */
const CANNOT_REPLACE = new Set(['EBUSY', 'EXDEV', 'EPERM', 'EACCES', 'EROFS']);

const cannotReplace = (error: unknown): boolean =>
  CANNOT_REPLACE.has((error as NodeJS.ErrnoException).code ?? '');

export const uniqueWord = (): string => `${process.pid}-${Math.random().toString(36).slice(2, 8)}`;

/** Writing through a symbolic link keeps the link. */
export function targetOf(path: string): string {
  try {
    return fs.realpathSync(path);
  } catch {
    return resolve(path);
  }
}

export function withFile(path: string, flag: string, use: (file: number) => void, mode?: number): void {
  const file = fs.openSync(path, flag, mode);
  try {
    use(file);
  } finally {
    fs.closeSync(file);
  }
}

export function openDestination(path: string | undefined): Destination {
  if (path === undefined || path === '-' || path === '/dev/stdout')
    return { file: STANDARD_OUTPUT, finish() {}, close() {} };
  const existing = fs.statSync(path, { throwIfNoEntry: false });
  // A rename would replace a device or a named pipe, or cut a redirected stream off from its file.
  if (existing && (!existing.isFile() || /^\/dev\/(std|fd\/)/.test(path))) return openInPlace(path, 'a');
  const target = targetOf(path);
  for (const folder of [dirname(target), tmpdir()]) {
    try {
      return openDraft(folder, target, existing);
    } catch (error) {
      if (!existing || !cannotReplace(error)) throw error;
    }
  }
  return openInPlace(target, 'w');
}

function openInPlace(path: string, flag: string): Destination {
  const file = fs.openSync(path, flag);
  return { file, finish() {}, close: () => fs.closeSync(file) };
}

function openDraft(folder: string, target: string, existing: fs.Stats | undefined): Destination {
  const draft = join(folder, `.exalign-${uniqueWord()}.tmp`);
  // Other users can read the temporary folder.
  const file = fs.openSync(draft, 'wx+', existing && 0o600);
  const remove = (): void => void (fs.existsSync(draft) && fs.rmSync(draft));
  // A second Ctrl-C ends the process at once.
  process.on('exit', remove);
  return {
    file,
    finish() {
      if (existing && folder === dirname(target)) {
        fs.fchmodSync(file, existing.mode);
        fs.fsyncSync(file);
      }
      try {
        fs.renameSync(draft, target);
      } catch (error) {
        if (!existing || !cannotReplace(error)) throw error;
        withFile(target, 'w', (to) => copy(file, to));
      }
    },
    close() {
      process.off('exit', remove);
      fs.closeSync(file);
      remove();
    },
  };
}

/** `copyFile` would change the mode of the target, and delete it on a failure. */
function copy(from: number, to: number): void {
  const buffer = Buffer.allocUnsafe(MIB);
  for (let start = 0, length; (length = fs.readSync(from, buffer, 0, MIB, start)) > 0; start += length)
    writeAll(to, buffer.subarray(0, length));
}
