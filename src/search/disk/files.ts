import * as fs from 'node:fs';
import { dirname } from 'node:path';
import { crc32 } from 'node:zlib';
import { causeOf } from '../../runtime/node/file-errors.js';
import { syncFolder } from '../../runtime/node/folders.js';
import { bytesOf, randomName } from '../storage/chunk.js';

/** Of everything in a work directory. A release that raises it must still read the earlier ones. */
export const FORMAT_VERSION = 1;

/** Every binary file starts with this. */
export const FILE_HEADER = Buffer.from([...Buffer.from('exalign'), FORMAT_VERSION]);

/** Node reads, writes and checksums less than 2 GiB at a time. */
const SLICE_BYTES = 2 ** 30;

export function checksumOf(bytes: Uint8Array, checksum = 0): number {
  for (let at = 0; at < bytes.length; at += SLICE_BYTES) {
    checksum = crc32(bytes.subarray(at, at + SLICE_BYTES), checksum);
  }
  return checksum;
}

export function damaged(path: string, how: string): Error {
  return new Error(`the work file ${path} is damaged (${how}): delete ${dirname(path)} to start afresh`);
}

function withFile<T>(path: string, flags: string, use: (file: number) => T): T {
  const file = fs.openSync(path, flags);
  try {
    return use(file);
  } finally {
    fs.closeSync(file);
  }
}

export function unwritable(folder: string, cause: unknown): Error {
  return new Error(`cannot write to ${folder}: ${causeOf(cause)}`, { cause });
}

export interface CommitOptions {
  /** The file and its name must survive a power cut. */
  durable?: boolean;
  /** Called at the last moment. It may throw, to leave the earlier file of that name. */
  confirm?: () => void;
}

/** A file appears under its name only when it is complete. */
export function commitFile(path: string, parts: readonly Uint8Array[], options: CommitOptions = {}): void {
  const draft = `${path}.${randomName()}.draft`;
  try {
    withFile(draft, 'wx', (file) => {
      for (const part of parts) {
        for (let at = 0; at < part.length;) {
          at += fs.writeSync(file, part, at, Math.min(part.length - at, SLICE_BYTES));
        }
      }
      if (options.durable) fs.fsyncSync(file);
    });
    options.confirm?.();
    fs.renameSync(draft, path);
  } catch (error) {
    fs.rmSync(draft, { force: true });
    options.confirm?.();
    throw unwritable(dirname(path), error);
  }
  if (options.durable) flushFolder(dirname(path));
}

/** Waits until a file's content is on its disk. */
export async function flushFile(path: string): Promise<void> {
  let file;
  try {
    file = await fs.promises.open(path, 'r+');
    await file.datasync();
  } catch (error) {
    throw unwritable(dirname(path), error);
  } finally {
    await file?.close();
  }
}

/** Waits until the names in a folder are on its disk. */
export function flushFolder(folder: string): void {
  try {
    syncFolder(folder);
  } catch (error) {
    throw unwritable(folder, error);
  }
}

function readFrom<T>(path: string, read: (file: number) => T): T {
  try {
    return withFile(path, 'r', read);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (!code) throw error;
    if (code === 'ENOENT') throw damaged(path, 'it is missing');
    throw new Error(`cannot read ${path}: ${causeOf(error)}`, { cause: error });
  }
}

function fill(bytes: Uint8Array, path: string, file: number, position: number): Uint8Array {
  for (let at = 0; at < bytes.length;) {
    const read = fs.readSync(file, bytes, at, Math.min(bytes.length - at, SLICE_BYTES), position + at);
    if (read === 0) throw damaged(path, 'it is cut short');
    at += read;
  }
  return bytes;
}

/** Fills `bytes` from a position in a file, and returns them. */
export function readExactly(path: string, position: number, bytes: Uint8Array): Uint8Array {
  return readFrom(path, (file) => fill(bytes, path, file, position));
}

export function checkHeader(path: string): void {
  if (FILE_HEADER.equals(readExactly(path, 0, new Uint8Array(FILE_HEADER.length)))) return;
  throw damaged(path, `it is not in format ${FORMAT_VERSION}`);
}

/** A blob is the header, a checksum of the rest, and then each part after its length. */
export function writeBlob(path: string, parts: readonly Uint8Array[], confirm?: () => void): number {
  const body = parts.flatMap((part) => [bytesOf(Float64Array.of(part.length)), part]);
  const checksum = body.reduce((sum, bytes) => checksumOf(bytes, sum), 0);
  const whole = [FILE_HEADER, bytesOf(Uint32Array.of(checksum, parts.length)), ...body];
  commitFile(path, whole, { durable: true, confirm });
  return whole.reduce((sum, bytes) => sum + bytes.length, 0);
}

export function readBlob(path: string): Uint8Array[] {
  checkHeader(path);
  return readFrom(path, (file) => {
    const { size } = fs.fstatSync(file);
    let position = FILE_HEADER.length;
    let checksum = 0;
    const take = (length: number): Uint8Array => {
      if (!(Number.isInteger(length) && length >= 0 && position + length <= size)) {
        throw damaged(path, 'it is cut short');
      }
      const bytes = fill(new Uint8Array(length), path, file, position);
      position += length;
      checksum = checksumOf(bytes, checksum);
      return bytes;
    };
    const [expected, count] = new Uint32Array(take(8).buffer);
    checksum = 0;
    const parts: Uint8Array[] = [];
    while (parts.length < count) parts.push(take(new Float64Array(take(8).buffer)[0]));
    if (checksum !== expected) throw damaged(path, 'its checksum is wrong');
    return parts;
  });
}
