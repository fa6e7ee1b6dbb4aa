// The bytes of input files.
import { closeSync, createReadStream, openSync, readSync, statSync } from 'node:fs';
import { createGunzip, gunzipSync } from 'node:zlib';
import { InputError } from '../../errors.js';
import { inEvenPieces, isGzip, PIECE_BYTES, type ReadListeners } from '../pieces.js';
import { causeOf } from './file-errors.js';

/** For a file that grows or, as in /proc, has no size. */
const LEAST_READ_BYTES = 1 << 16;

/** Opening these by name fails when they are sockets, as they are in a child of Node. */
export const isStandardInput = (path: string): boolean =>
  ['-', '/dev/stdin', '/dev/fd/0', '/proc/self/fd/0'].includes(path);

/** A file, pipe or standard input, gunzipped, in pieces of `PIECE_BYTES`. */
export async function* readPieces(path: string, listeners: ReadListeners): AsyncGenerator<Uint8Array> {
  const pieces = inEvenPieces(readBytes(path, listeners));
  try {
    const first = await pieces.next();
    if (first.done) return;
    const all = (async function* () {
      yield first.value;
      yield* pieces;
    })();
    yield* isGzip(first.value) ? inEvenPieces(gunzipped(all)) : all;
  } catch (error) {
    if (!(error instanceof Error && 'syscall' in error)) throw error;
    throw new InputError(`cannot read ${path === '-' ? 'standard input' : path}: ${causeOf(error)}`);
  } finally {
    void pieces.return(undefined);
  }
}

async function* gunzipped(packed: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const { pipeline } = await import('node:stream');
  // An error reaches whoever reads the last stream.
  yield* pipeline(packed, createGunzip({ chunkSize: PIECE_BYTES }), () => {}) as AsyncIterable<
    Uint8Array,
    void
  >;
}

async function* readBytes(path: string, { onSize, onShare }: ReadListeners): AsyncGenerator<Uint8Array> {
  if (isStandardInput(path)) return yield* process.stdin as AsyncIterable<Uint8Array, void>;
  const stats = statSync(path);
  onSize?.(stats.size);
  if (!stats.isFile()) return yield* createReadStream(path) as AsyncIterable<Uint8Array, void>;
  // Without streams, whose start takes longer than reading a small family.
  const file = openSync(path, 'r');
  try {
    for (let done = 0, length; ; done += length) {
      const piece = Buffer.allocUnsafe(Math.min(PIECE_BYTES, Math.max(LEAST_READ_BYTES, stats.size - done)));
      if ((length = readSync(file, piece)) === 0) return;
      onShare?.(Math.min(1, done / Math.max(1, stats.size)));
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
