import { InputError } from '../../errors.js';
import type { Team } from '../../runtime/team.js';
import type { SequenceType } from '../../sequence.js';
import { admit, BYTES_PER_CELL, MAX_MODEL_CELLS, needToAlign } from '../memory.js';
import type { Models } from '../model/model.js';
import { type Entries, posteriorBytes } from '../model/strongest-matches.js';

/** Where the match probabilities of a preset come from. */
export interface MatchModel {
  /** The probable matches of each sequence with the later ones, each pair taken alone. */
  posteriors(
    sequences: readonly string[],
    options: { type: SequenceType; models?: Models; onShare?: (share: number, stage: string) => void },
    team: Team,
  ): Promise<Entries[]>;
  /** Set if even a large family is scored whole, and not by a sample. */
  takesEverySequence?: boolean;
  /** The cells of the largest table, if it is not cut to a band. It may refuse the two longest sequences. */
  cellsOf?(longest: number, next: number): number;
}

/** A letter's embedding and gap weights, and its place in several indexes. */
const BYTES_PER_LETTER = 224;
/** Keeps the number of matches within 32 bits. */
const MAX_POSTERIOR_BYTES = 32 * 2 ** 30;

/** Refuses a family whose match probabilities cannot be worked out. */
export function requireRoomForPosteriors(
  model: MatchModel,
  lengths: readonly number[],
  memoryBytes: number,
): void {
  const [longest, next = 0] = lengths.toSorted((a, b) => b - a);
  const cells = model.cellsOf?.(longest, next) ?? Math.min(longest * next, MAX_MODEL_CELLS);
  if (posteriorBytes(lengths) > MAX_POSTERIOR_BYTES) {
    throw new InputError(
      `${lengths.length} sequences this long are too many for the accurate preset; choose another`,
    );
  }
  const letters = lengths.reduce((sum, length) => sum + length, 0);
  const bytes = BYTES_PER_CELL * cells + BYTES_PER_LETTER * letters + posteriorBytes(lengths);
  const need = needToAlign(lengths);
  admit({ what: `${need.what} under the accurate preset`, bytes: need.bytes + bytes }, { memoryBytes });
}
