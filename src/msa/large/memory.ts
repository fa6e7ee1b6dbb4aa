import { InputError } from '../../errors.js';
import { formatMebibytes, MIB, RUNTIME_BYTES } from '../../search/resources.js';
import { MAX_TABLE_CELLS } from '../incumbent/group-aligner.js';

// Fitted to the peaks that `npm run bench -- scaling` measures, with room for uncollected garbage.
const BYTES_PER_LETTER = 100;
const BYTES_PER_COLUMN = 1500;

/** What any alignment of sequences of these lengths takes, before the tables of a proof. */
export function alignmentBytes(lengths: readonly number[]): number {
  const letters = lengths.reduce((sum, length) => sum + length, 0);
  const longest = lengths.reduce((a, b) => Math.max(a, b), 0);
  const table = Math.min(2 * longest ** 2, MAX_TABLE_CELLS);
  return RUNTIME_BYTES + 24 * MIB + BYTES_PER_LETTER * letters + BYTES_PER_COLUMN * longest + table;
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
