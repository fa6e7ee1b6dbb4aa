import { existsSync, readFileSync, statSync } from 'node:fs';
import { formatMebibytes } from '../memory.js';

/** The bytes of a file or pipe, if there is one. An error's message is the cause alone. */
export function readSmallFile(path: string, maxBytes: number): Uint8Array | undefined {
  if (!existsSync(path)) return undefined;
  const stats = statSync(path);
  if (stats.isDirectory()) throw new Error('this is a folder, not a file');
  if (stats.size > maxBytes) throw new Error(`the file is too large: over ${formatMebibytes(maxBytes)}`);
  if (!stats.isFile() && !stats.isFIFO()) throw new Error('this is not a regular file');
  try {
    return readFileSync(path);
  } catch (error) {
    throw new Error(`the file cannot be read (${(error as NodeJS.ErrnoException).code})`, { cause: error });
  }
}
