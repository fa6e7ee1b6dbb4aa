import { InputError } from '../errors.js';
import { formatMebibytes, MIB, RUNTIME_BYTES } from '../runtime/memory.js';
import { MAX_TABLE_CELLS } from './progressive/group-aligner.js';

// Fitted to the peaks that `npm run bench -- scaling` measures.
const BYTES_PER_LETTER = 200;
const BYTES_PER_COLUMN = 1500;
/** Garbage piles up with the size of the family, until the collector's young space is full. */
const GARBAGE_PER_LETTER = 800;
const MAX_GARBAGE = 32 * MIB;

/** What any alignment of sequences of these lengths takes, before the tables of a proof. */
export function alignmentBytes(lengths: readonly number[]): number {
  const letters = lengths.reduce((sum, length) => sum + length, 0);
  const longest = lengths.reduce((a, b) => Math.max(a, b), 0);
  const table = Math.min(2 * longest ** 2, MAX_TABLE_CELLS);
  const garbage = Math.min(GARBAGE_PER_LETTER * letters, MAX_GARBAGE);
  return RUNTIME_BYTES + 24 * MIB + BYTES_PER_LETTER * letters + BYTES_PER_COLUMN * longest + table + garbage;
}

/** Refuses, before any work, a family whose `task` cannot fit the memory limit. */
export function requireMemory(task: string, lengths: readonly number[], bytes: number, limit: number): void {
  if (bytes <= limit) return;
  const longest = lengths.reduce((a, b) => Math.max(a, b), 0);
  throw new InputError(
    `${task} ${lengths.length} sequences of up to ${longest} letters takes about ${formatMebibytes(bytes)}, ` +
      `but the memory limit is ${formatMebibytes(limit)}`,
  );
}
