import { InputError } from '../../errors.js';
import { alignmentBytes, requireMemory } from '../memory.js';
import { linkBytes } from './strongest-matches.js';

/** The odds of a match and its forward sum. */
const BYTES_PER_CELL = 4 + 8;
/** A letter's traits and gap weights, and its place in several indexes. */
const BYTES_PER_LETTER = 224;
/** Keeps a pair's table within what WebAssembly can address. */
const MAX_CELLS = 3e8;
/** Keeps the number of links within 32 bits. */
const MAX_LINK_BYTES = 32 * 2 ** 30;

/** Refuses a family whose match probabilities cannot be worked out. */
export function requireRoomForPosteriors(lengths: readonly number[], memoryBytes: number): void {
  const [longest, next = 0] = lengths.toSorted((a, b) => b - a);
  if (longest * next > MAX_CELLS) {
    throw new InputError(
      `the accurate preset takes pairs of up to about ${Math.floor(Math.sqrt(MAX_CELLS) / 1000)},000 letters each, ` +
        `not ${longest} and ${next}; choose another preset`,
    );
  }
  if (linkBytes(lengths) > MAX_LINK_BYTES) {
    throw new InputError(
      `${lengths.length} sequences this long are too many for the accurate preset; choose another`,
    );
  }
  const letters = lengths.reduce((sum, length) => sum + length, 0);
  const bytes = BYTES_PER_CELL * longest * next + BYTES_PER_LETTER * letters + linkBytes(lengths);
  requireMemory('the accurate preset on', lengths, alignmentBytes(lengths) + bytes, memoryBytes);
}
