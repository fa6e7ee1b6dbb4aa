// The bytes of input files.
import { closeSync, createReadStream, openSync, readSync, statSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { InputError } from '../../errors.js';
import { causeOf } from './file-errors.js';

const PIECE_BYTES = 1 << 16;

/** Opening these by name fails when they are sockets, as they are in a child of Node. */
export const isStandardInput = (path: string): boolean =>
  ['-', '/dev/stdin', '/dev/fd/0', '/proc/self/fd/0'].includes(path);

/** A file, pipe or standard input, piece by piece. `checkSize` hears a file's size before it is read. */
export async function* readPieces(
  path: string,
  checkSize: (bytes: number) => void,
): AsyncGenerator<Uint8Array> {
  try {
    if (isStandardInput(path)) return yield* process.stdin as AsyncIterable<Uint8Array, void>;
    const stats = statSync(path);
    checkSize(stats.size);
    yield* stats.isFile() ? readRegularFile(path, stats.size) : createReadStream(path);
  } catch (error) {
    if (!(error instanceof Error && 'syscall' in error)) throw error;
    throw new InputError(`cannot read ${path === '-' ? 'standard input' : path}: ${causeOf(error)}`);
  }
}

/** Without streams, whose start takes longer than reading a small family. */
function* readRegularFile(path: string, size: number): Generator<Uint8Array> {
  const file = openSync(path, 'r');
  try {
    // The first piece is the whole file, unless it grows or, as in /proc, has no size.
    for (let room = size || PIECE_BYTES; ; room = PIECE_BYTES) {
      const piece = Buffer.allocUnsafe(room);
      const length = readSync(file, piece);
      if (length === 0) return;
      yield piece.subarray(0, length);
    }
  } finally {
    closeSync(file);
  }
}

/** Undefined if the content is larger than `maxBytes`. */
export function gunzip(packed: Uint8Array, maxBytes: number): Uint8Array | undefined {
  try {
    return gunzipSync(packed, { maxOutputLength: maxBytes });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE') return undefined;
    throw error;
  }
}
