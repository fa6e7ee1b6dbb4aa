import { InputError } from '../../errors.js';
import { alignmentBytes, BYTES_PER_CELL, MAX_MODEL_CELLS, requireMemory } from '../memory.js';
import { posteriorBytes } from '../model/strongest-matches.js';

/** A letter's embedding and gap weights, and its place in several indexes. */
const BYTES_PER_LETTER = 224;
/** Keeps a pair's table within what WebAssembly can address. */
const MAX_CELLS = 3e8;
/** Keeps the number of matches within 32 bits. */
const MAX_POSTERIOR_BYTES = 32 * 2 ** 30;

/** Refuses a family whose match probabilities cannot be worked out. */
export function requireRoomForPosteriors(
  lengths: readonly number[],
  memoryBytes: number,
  { hasWholeTables = false } = {},
): void {
  const [longest, next = 0] = lengths.toSorted((a, b) => b - a);
  const cells = hasWholeTables ? longest * next : Math.min(longest * next, MAX_MODEL_CELLS);
  if (cells > MAX_CELLS) {
    throw new InputError(
      `the accurate-1 preset takes pairs of up to about ${Math.floor(Math.sqrt(MAX_CELLS) / 1000)},000 letters each, ` +
        `not ${longest} and ${next}; choose another preset`,
    );
  }
  if (posteriorBytes(lengths) > MAX_POSTERIOR_BYTES) {
    throw new InputError(
      `${lengths.length} sequences this long are too many for the accurate preset; choose another`,
    );
  }
  const letters = lengths.reduce((sum, length) => sum + length, 0);
  const bytes = BYTES_PER_CELL * cells + BYTES_PER_LETTER * letters + posteriorBytes(lengths);
  requireMemory('the accurate preset on', lengths, alignmentBytes(lengths) + bytes, memoryBytes);
}
