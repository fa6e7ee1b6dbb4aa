import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { InputError } from '../errors.js';
import { causeOf } from '../runtime/node/file-errors.js';
import { syncFolder } from '../runtime/node/folders.js';
import { isStandardInput } from '../runtime/node/input.js';
import { openDestination, targetOf, uniqueWord, withFile, type Destination } from './destination.js';
import { writeAll } from './streams.js';

/** Bytes as they are to be, a text, or a function that gives a long one in pieces, as often as it is asked. */
export type Content = Uint8Array | string | (() => Iterable<string>);

/** A result that came sooner is cheaper to find again than to wait for the disk. */
const SECONDS_WORTH_SYNCING = 1;

/** Refuses, before any work is spent, outputs that cannot be written or would replace another file of the run. */
export function checkOutputs(
  outputs: readonly (string | undefined)[],
  inputs: readonly (string | undefined)[] = [],
): void {
  const taken = new Set(inputs.filter(isPath).map(targetOf));
  const redirected = inputs.some((path) => path && isStandardInput(path)) ? fs.fstatSync(0) : undefined;
  for (const path of outputs.filter(isPath)) {
    try {
      const existing = fs.statSync(path, { throwIfNoEntry: false });
      if (path === '') throw new Error('the name is empty');
      if (existing?.isDirectory() || path.endsWith('/')) throw new Error('it is a folder');
      if (existing) fs.accessSync(path, fs.constants.W_OK);
      if (existing && !existing.isFile()) continue;
      const destination = targetOf(path);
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
  let destination;
  try {
    destination = openDestination(path);
    writeContent(destination.file, content, path);
    destination.finish();
  } catch (error) {
    if (!hasReaderLeft(path, error)) throw failureToWrite(path, error);
  } finally {
    destination?.close();
  }
}

/** Like `writeOutput`, for content that is still being made. False if the reader left before its end. */
export async function streamOutput(
  path: string | undefined,
  parts: AsyncIterable<Content>,
): Promise<boolean> {
  let destination: Destination | undefined;
  /** A failure to make a part is no failure to write. */
  const attempt = (step: (destination: Destination) => void): boolean => {
    try {
      step((destination ??= openDestination(path)));
      return true;
    } catch (error) {
      if (hasReaderLeft(path, error)) return false;
      throw failureToWrite(path, error);
    }
  };
  try {
    for await (const part of parts) if (!attempt(({ file }) => writeContent(file, part, path))) return false;
    return attempt((opened) => opened.finish());
  } finally {
    destination?.close();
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
          withFile(spare, 'wx', (file) => writeContent(file, content, spare), 0o600);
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
  syncFolder(dirname(targetOf(path)));
}

export function writeStats({ stats: path }: { stats?: string }, figures: object): void {
  if (path !== undefined) writeOutput(path, `${JSON.stringify(figures, null, 2)}\n`);
}

export function isPath(path: string | undefined): path is string {
  return path !== undefined && path !== '-';
}

function failureToWrite(path: string | undefined, error: unknown): Error {
  const message = `cannot write ${isPath(path) ? path : 'to standard output'}: ${causeOf(error)}`;
  return new Error(message, { cause: error });
}

/** A reader that has seen enough, as in `exalign FILE | head`, is no failure. */
const hasReaderLeft = (path: string | undefined, error: unknown): boolean =>
  !isPath(path) && (error as NodeJS.ErrnoException).code === 'EPIPE';

function writeContent(file: number, content: Content, path = ''): void {
  if (content instanceof Uint8Array) return writeAll(file, content);
  for (const piece of typeof content === 'string' ? [content] : content()) {
    // Gzip files may be joined end to end.
    writeAll(file, /\.gz$/i.test(path) ? gzipSync(piece) : piece);
  }
}
