import { sharedCopy, type Team } from '../../runtime/team.js';
import { withoutGaps, type Sequence } from '../../sequence.js';
import { ALPHABETS, type Alphabet } from '../records/alphabet.js';
import { checkInput } from '../check-input.js';
import { distinctSequences, familyOf, meanLength } from '../records/family.js';
import { layoutOfRows, rowsOfLayout, type Layout } from '../layout.js';
import { requireRoomForRows } from '../memory.js';
import { loadModels, type Models } from '../model/model.js';
import { orient, warnOfOtherType, type RecordOptions } from '../records/prepare.js';
import { typeOf } from '../objectives/resolve.js';
import { spanningTree } from '../tree/spanning-tree.js';
import { alignByModel } from '../progressive/by-model.js';
import {
  checkAlignment,
  profileOfRows,
  widened,
  withTeamFor,
  type Extended,
  type ExtendOptions,
} from './given-alignments.js';
import { makeRoom, type Places } from '../profile/insertions.js';
import { PLACE, type Scaffold } from './placement.js';

export interface AddOptions extends ExtendOptions, RecordOptions {
  /** Keep the alignment's width, by dropping the letters that would need new columns. */
  keepLength?: boolean;
}

export interface AddResult extends Extended {
  /** How many letters `keepLength` dropped. */
  removedLetters: number;
  /** Under `adjustDirection`, the names of the sequences that were turned round. */
  reversed?: string[];
  /** @internal The column of each added letter, or -1 if it was dropped. */
  columns: Int32Array[];
}

/** A sequence looks for its neighbours among rows that have about so many letters in all. */
const SCAFFOLD_LETTERS = 3e5;
const LEAST_SCAFFOLD_ROWS = 8;
/** The rows are prepared for comparison once for so many letters of added sequences. */
const BATCH_LETTERS = 16000;
const WORK_PER_LETTER = 4000;

/**
 * Adds sequences, which may be fragments, to an alignment whose columns stay as they are. The result has the
 * alignment's rows first.
 */
export async function add(
  records: readonly Sequence[],
  alignment: readonly Sequence[],
  options: AddOptions = {},
): Promise<AddResult> {
  const startedAt = performance.now();
  checkAlignment(alignment, 'alignment');
  checkInput(records, options);
  const all = [...alignment, ...records].map(withoutGaps);
  requireRoomForRows(all.length, alignment[0].letters.length, options.memoryBytes);
  const type = typeOf(all, options);
  if (options.type) warnOfOtherType(all, type, options);
  const { sequences: oriented, ...turned } = orient(all, type, options, alignment.length);
  const added = oriented.slice(alignment.length);
  const { sequences, indices } = distinctSequences(added.map(({ letters }) => letters));

  const [alphabet, models] = [ALPHABETS[type], loadModels(type)];
  const scaffold = scaffoldOf(alphabet, alignment);
  const oldWidth = scaffold.profile.width;
  const { width, columns, old } = await withTeamFor(options, async (team) => {
    const places = await placeAll(sequences, scaffold, models, team, options);
    if (!options.keepLength)
      return makeRoom(places, oldWidth, (insertions) =>
        alignAmong(
          alphabet,
          insertions.map(({ sequence, start, end }) => sequences[sequence].slice(start, end)),
          models,
          team,
        ),
      );
    return {
      width: oldWidth,
      columns: places.map((own) => own.map((place) => (place & 1 ? place >> 1 : -1))),
      old: undefined,
    };
  });

  requireRoomForRows(all.length, width, options.memoryBytes);
  const layout = { width, columns: added.map((_, i) => columns[indices[i]]) };
  // A letter in column -1 falls outside its row.
  const rows = rowsOfLayout(
    layout,
    added.map(({ letters }) => letters),
  );
  return {
    alignment: [
      ...(old ? widened(alignment, old, width) : alignment),
      ...added.map((record, i) => ({ ...record, letters: rows[i] })),
    ],
    type,
    removedLetters: options.keepLength
      ? layout.columns.reduce((sum, own) => sum + own.filter((column) => column < 0).length, 0)
      : 0,
    ...turned,
    columns: layout.columns,
    seconds: (performance.now() - startedAt) / 1000,
  };
}

function scaffoldOf(alphabet: Alphabet, alignment: readonly Sequence[]): Scaffold {
  const distinct = [...new Set(alignment.map(({ letters }) => letters))]
    .filter((row) => /[^-]/.test(row))
    .sort();
  const letterCount = distinct.reduce((sum, row) => sum + row.replaceAll('-', '').length, 0);
  const count = Math.min(
    distinct.length,
    Math.max(LEAST_SCAFFOLD_ROWS, (distinct.length * SCAFFOLD_LETTERS) / letterCount),
  );
  // Sorted rows lie near their relatives, so an even sample has some of each kind.
  const sample = Array.from({ length: count }, (_, n) => distinct[Math.floor((n * distinct.length) / count)]);
  const rows = familyOf(
    alphabet,
    sample.map((row) => row.replaceAll('-', '')),
  );
  const columns = new Int32Array(rows.codes.length);
  layoutOfRows(sample).columns.forEach((own, row) => columns.set(own, rows.starts[row]));
  const profile = profileOfRows(alphabet, alignment);
  return {
    profile: { ...profile, tallies: sharedCopy(profile.tallies) },
    rows,
    columns: sharedCopy(columns),
  };
}

async function placeAll(
  sequences: readonly string[],
  scaffold: Scaffold,
  models: Models,
  team: Team,
  { onShare }: AddOptions,
): Promise<Places[]> {
  const added = familyOf(scaffold.rows.alphabet, sequences);
  const size = Math.ceil(BATCH_LETTERS / meanLength(added));
  const batches = Array.from({ length: Math.ceil(added.size / size) }, (_, n) =>
    Array.from({ length: Math.min(size, added.size - n * size) }, (_, i) => n * size + i),
  );
  const work = WORK_PER_LETTER * added.codes.length;
  const placed = await team.map(PLACE, { scaffold, added, models }, batches, {
    work,
    onShare: (share) => onShare?.(share, 'placing'),
  });
  return placed.flat();
}

async function alignAmong(
  alphabet: Alphabet,
  insertions: readonly string[],
  models: Models,
  team: Team,
): Promise<Layout> {
  const { sequences, indices } = distinctSequences(insertions);
  const family = familyOf(alphabet, sequences);
  const { width, columns } = await alignByModel(family, models, await spanningTree(family, team), team);
  return { width, columns: insertions.map((_, n) => columns[indices[n]]) };
}
