// What `#host` is under Node. browser/host.ts exports the same names.
import { gzipSync } from 'node:zlib';

export { setImmediate as nextTurn } from 'node:timers/promises';
export { collectGarbage, garbageLimiter, release } from './garbage.js';
export { gunzip, readPieces } from './input.js';
export { defaultMemoryBytes, defaultThreads, maxScratchBytes } from './limits.js';
export { readSmallFile } from './small-file.js';
export { portToParent, startThread } from './threads.js';

export const usableThreads = (wanted: number): number => wanted;

export const gzip = (bytes: Uint8Array<ArrayBuffer>): Promise<Uint8Array> => Promise.resolve(gzipSync(bytes));

export const decodeBase64 = (text: string): Uint8Array<ArrayBuffer> => Buffer.from(text, 'base64');

/** A long result lies outside V8's heap, whose limit is far below the machine's memory. */
export const decodeAscii = ({ buffer, byteOffset, length }: Uint8Array): string =>
  Buffer.from(buffer, byteOffset, length).toString('latin1');
