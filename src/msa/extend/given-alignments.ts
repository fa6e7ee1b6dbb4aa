// What `add` and `merge` share: alignments whose columns stay as they are.
import { InputError } from '../../errors.js';
import type { Team } from '../../runtime/team.js';
import { withTimeLimit } from '../../runtime/time-limit.js';
import { GAP, type Sequence, type SequenceType } from '../../sequence.js';
import { encode, type Alphabet } from '../records/alphabet.js';
import { checkRows } from '../check-input.js';
import { alignedRecords, layoutOfRows, type Layout } from '../layout.js';
import { admit, type Need } from '../memory.js';
import type { AlignOptions } from '../options.js';
import { withTeam } from '../team.js';
import { addRow, emptyProfile, type TalliedProfile } from '../profile/profile.js';

export type ExtendOptions = Pick<
  AlignOptions,
  'type' | 'threads' | 'memoryBytes' | 'timeLimitSeconds' | 'signal' | 'onShare' | 'onWarning'
>;

export interface Extended {
  alignment: Sequence[];
  type: SequenceType;
  seconds: number;
}

/** The columns of added letters, with -1 for a dropped one. */
export interface Placed extends Layout {
  /** What each column of the given alignment has become, unless its length was kept. */
  old?: Int32Array;
}

export function checkAlignment(rows: readonly Sequence[], what: string): void {
  checkRows(rows, what);
  if (!rows.some(({ letters }) => /[^-]/.test(letters))) throw new InputError(`the ${what} has no letters`);
}

/** Refuses at once work that cannot fit the memory limit. */
export function withTeamFor<Result>(
  need: Need,
  options: ExtendOptions,
  use: (team: Team) => Promise<Result>,
): Promise<Result> {
  const threads = admit(need, options);
  return withTeam(
    { threads, signal: withTimeLimit(options.signal, options.timeLimitSeconds) },
    async (team) => {
      const result = await use(team);
      if (team.meter.wasHurried) options.onWarning?.('the run was stopped, so a matrix finished it in haste');
      return result;
    },
  );
}

/** Copies of a row count once. */
export function profileOfRows(alphabet: Alphabet, rows: readonly Sequence[]): TalliedProfile {
  const profile = emptyProfile(alphabet, rows[0].letters.length);
  for (const row of new Set(rows.map(({ letters }) => letters))) {
    const [columns] = layoutOfRows([row]).columns;
    if (columns.length > 0) addRow(profile, encode(alphabet, row.replaceAll(GAP, '')), 1, columns);
  }
  return profile;
}

/** Moves each column of the rows to its place among `width`. */
export function widened(
  rows: readonly Sequence[],
  places: Int32Array,
  width: number,
  hasRoom?: boolean,
): Sequence[] {
  if (places.length === width) return [...rows];
  return alignedRecords(rows, { width, columns: rows.map(() => places) }, hasRoom);
}
