import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { InputError } from '../errors.js';
import { causeOf } from '../runtime/node/file-errors.js';
import { syncFolder } from '../runtime/node/folders.js';
import { isStandardInput } from '../runtime/node/input.js';
import { STANDARD_OUTPUT, writeAll } from './streams.js';

/** A text, or a function that gives a long one in pieces, as often as it is asked. */
export type Content = string | (() => Iterable<string>);

/** What a file answers that is mounted by itself, as with Docker's -v, or whose folder is not ours to change. */
const CANNOT_REPLACE = new Set(['EBUSY', 'EXDEV', 'EPERM', 'EACCES', 'EROFS']);

/** A result that came sooner is cheaper to find again than to wait for the disk. */
const SECONDS_WORTH_SYNCING = 1;

/** Refuses, before any work is spent, outputs that cannot be written or would replace another file of the run. */
export function checkOutputs(
  outputs: readonly (string | undefined)[],
  inputs: readonly (string | undefined)[] = [],
): void {
  const taken = new Set(inputs.filter(isPath).map(destinationOf));
  const redirected = inputs.some((path) => path && isStandardInput(path)) ? fs.fstatSync(0) : undefined;
  for (const path of outputs.filter(isPath)) {
    try {
      const existing = fs.statSync(path, { throwIfNoEntry: false });
      if (path === '') throw new Error('the name is empty');
      if (existing?.isDirectory() || path.endsWith('/')) throw new Error('it is a folder');
      if (existing) fs.accessSync(path, fs.constants.W_OK);
      if (existing && !existing.isFile()) continue;
      const destination = destinationOf(path);
      if (!existing) fs.accessSync(dirname(destination), fs.constants.W_OK);
      const isRedirected = existing && existing.dev === redirected?.dev && existing.ino === redirected.ino;
      if (taken.has(destination) || isRedirected) throw new Error('this command already uses that file');
      taken.add(destination);
    } catch (error) {
      throw new InputError(`cannot write ${path}: ${causeOf(error)}`, { cause: error });
    }
  }
}

/** Writes to standard output when there is no path, and gzip when it ends in `.gz`. */
export function writeOutput(path: string | undefined, content: Content): void {
  const write = writerOf(content, path);
  try {
    if (!isPath(path) || path === '/dev/stdout') return write(STANDARD_OUTPUT);
    const existing = fs.statSync(path, { throwIfNoEntry: false });
    // A rename would replace a device or a named pipe, or cut a redirected stream off from its file.
    if (existing && (!existing.isFile() || /^\/dev\/(std|fd\/)/.test(path))) withFile(path, 'a', write);
    else replaceFile(destinationOf(path), write, existing);
  } catch (error) {
    // A reader that has seen enough, as in `exalign FILE | head`, is no failure.
    if (!isPath(path) && (error as NodeJS.ErrnoException).code === 'EPIPE') return;
    throw new Error(`cannot write ${isPath(path) ? path : 'to standard output'}: ${causeOf(error)}`, {
      cause: error,
    });
  }
}

/** Like `writeOutput`, for what took work to find. If that fails, the error says where it went instead. */
export function writeResult(path: string | undefined, content: Content): void {
  try {
    writeOutput(path, content);
  } catch (error) {
    const name = `exalign-${uniqueWord()}-${isPath(path) ? basename(path).slice(-100) : 'output'}`;
    const saved = ['.', tmpdir()]
      .map((folder) => join(folder, name))
      .find((spare) => {
        try {
          // Other users can read the temporary folder.
          withFile(spare, 'wx', writerOf(content, spare), 0o600);
          return true;
        } catch {
          if (fs.existsSync(spare)) fs.rmSync(spare);
        }
      });
    if (!saved && !isPath(path)) throw error;
    if (!saved) writeOutput(undefined, content);
    const place = saved ? `is in ${resolve(saved)}` : 'went to standard output';
    throw new Error(`${(error as Error).message}; the result ${place} instead`, { cause: error });
  }
}

/** Makes a written file last through a power cut, if it took long enough to find. Its checkpoints are gone. */
export function syncResult(path: string | undefined, seconds: number): void {
  if (seconds < SECONDS_WORTH_SYNCING || !isPath(path) || !fs.statSync(path).isFile()) return;
  withFile(path, 'a', fs.fsyncSync);
  syncFolder(dirname(destinationOf(path)));
}

export function writeStats({ stats: path }: { stats?: string }, figures: object): void {
  if (path !== undefined) writeOutput(path, `${JSON.stringify(figures, null, 2)}\n`);
}

export function isPath(path: string | undefined): path is string {
  return path !== undefined && path !== '-';
}

type Writer = (file: number) => void;

function writerOf(content: Content, path = ''): Writer {
  return (file) => {
    for (const piece of typeof content === 'string' ? [content] : content()) {
      // Gzip files may be joined end to end.
      writeAll(file, /\.gz$/i.test(path) ? gzipSync(piece) : piece);
    }
  };
}

function withFile(path: string, flag: string, write: Writer, mode?: number): void {
  const file = fs.openSync(path, flag, mode);
  try {
    write(file);
  } finally {
    fs.closeSync(file);
  }
}

const uniqueWord = (): string => `${process.pid}-${Math.random().toString(36).slice(2, 8)}`;

/** Writing through a symbolic link keeps the link. */
function destinationOf(path: string): string {
  try {
    return fs.realpathSync(path);
  } catch {
    return resolve(path);
  }
}

/** An existing file gives way only to a complete one that is on the disk, unless it can only be overwritten. */
function replaceFile(path: string, write: Writer, existing: fs.Stats | undefined): void {
  const draft = join(dirname(path), `.exalign-${uniqueWord()}.tmp`);
  const writeDraft: Writer = (file) => {
    write(file);
    if (!existing) return;
    fs.fchmodSync(file, existing.mode);
    fs.fsyncSync(file);
  };
  try {
    withFile(draft, 'wx', writeDraft, existing?.mode);
    fs.renameSync(draft, path);
  } catch (error) {
    if (fs.existsSync(draft)) fs.rmSync(draft);
    if (!existing || !CANNOT_REPLACE.has((error as NodeJS.ErrnoException).code ?? '')) throw error;
    withFile(path, 'w', write);
  }
}
