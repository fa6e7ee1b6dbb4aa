import { defaultMemoryBytes } from '#host';
import { InputError } from '../errors.js';
import { LEAST_WORKING_BYTES } from '../search/context.js';
import { MIB, overLimit, RUNTIME_BYTES } from '../runtime/memory.js';

export const LEAST_MEMORY_BYTES = RUNTIME_BYTES + LEAST_WORKING_BYTES;

/** The model's table for one pair has at most so many cells, each with the odds of a match and its forward sum. */
export const MAX_MODEL_CELLS = 16e6;
export const BYTES_PER_CELL = 4 + 8;

// Fitted to the peaks that `npm run bench -- scaling` measures.
const BYTES_PER_LETTER = 50;
const BYTES_PER_SEQUENCE = 1500;
const BYTES_PER_COLUMN = 1500;
/** Garbage piles up with the size of the family, until the collector's young space is full. */
const GARBAGE_PER_LETTER = 800;
const MAX_GARBAGE = 32 * MIB;
const THREAD_BYTES = 48 * MIB;

const longestOf = (lengths: readonly number[]): number => lengths.reduce((a, b) => Math.max(a, b), 0);

/** What one merge takes. Anchors narrow most large tables to a small part of the most that they may have. */
function mergeBytes(lengths: readonly number[]): number {
  const longest = longestOf(lengths);
  return BYTES_PER_COLUMN * longest + BYTES_PER_CELL * Math.min(longest ** 2, MAX_MODEL_CELLS / 3);
}

/** What any alignment of sequences of these lengths takes on one thread, before the tables of a proof. */
export function alignmentBytes(lengths: readonly number[]): number {
  const letters = lengths.reduce((sum, length) => sum + length, 0);
  const garbage = Math.min(GARBAGE_PER_LETTER * letters, MAX_GARBAGE);
  const rows = BYTES_PER_LETTER * letters + (BYTES_PER_SEQUENCE + longestOf(lengths)) * lengths.length;
  return RUNTIME_BYTES + 24 * MIB + rows + mergeBytes(lengths) + garbage;
}

/** How many threads can merge within the limit. */
export function threadsThatFit(lengths: readonly number[], limit: number): number {
  return 1 + Math.floor(Math.max(0, limit - alignmentBytes(lengths)) / (THREAD_BYTES + mergeBytes(lengths)));
}

/** Refuses, before any work, a family whose `task` cannot fit the memory limit. */
export function requireMemory(task: string, lengths: readonly number[], bytes: number, limit: number): void {
  if (bytes <= limit) return;
  throw new InputError(
    `${task} ${lengths.length} sequences of up to ${longestOf(lengths)} letters takes ${overLimit(bytes, limit)}`,
  );
}

/** Every row is held in full, so many short rows of a wide alignment take far more than their letters. */
export function requireRoomForRows(rows: number, width: number, limit = defaultMemoryBytes()): void {
  const bytes = RUNTIME_BYTES + rows * width;
  if (bytes <= limit) return;
  throw new InputError(`${rows} rows of ${width} columns take ${overLimit(bytes, limit)}`);
}
