import type { Team } from '../../runtime/team.js';
import { withoutGaps, type Sequence, type SequenceType } from '../../sequence.js';
import { checkInput } from '../check-input.js';
import { checkCodonOptions, type CodonFindings, type CodonOptions } from '../frames/translation.js';
import type { Layout } from '../layout.js';
import { loadModels, type Models } from '../model/model.js';
import { typeOf } from '../objectives/resolve.js';
import { makeRoom, type Places } from '../profile/insertions.js';
import { commonestCodes } from '../profile/profile.js';
import { alignByModel } from '../progressive/by-model.js';
import { ALPHABETS, type Alphabet } from '../records/alphabet.js';
import { codesOf, distinctSequences, familyOf, meanLength, type Family } from '../records/family.js';
import { orient, warnOfOtherType, type RecordOptions } from '../records/prepare.js';
import { spanningTree } from '../tree/spanning-tree.js';
import { placeCodons } from './add-codons.js';
import type { ExtendOptions, Placed } from './given-alignments.js';
import { PLACE, type Scaffold } from './placement.js';
import { sampleOfRows, scaffoldOf } from './scaffold.js';
import { agreeOnGaps } from './shared-gaps.js';

export interface AddOptions extends ExtendOptions, RecordOptions, CodonOptions {
  /** Keep the alignment's width, by dropping the letters that would need new columns. */
  keepLength?: boolean;
}

export interface PlacedRecords extends Placed {
  /** Without gaps, and the right way round. */
  records: Sequence[];
  type: SequenceType;
  /** Under `adjustDirection`, the names of those that were turned round. */
  reversed?: string[];
  findings?: CodonFindings;
}

/** The rows are prepared for comparison once for so many letters of added sequences, or so many long ones. */
const [BATCH_LETTERS, LEAST_BATCH] = [16000, 4];
const WORK_PER_LETTER = 4000;

/** Adds records to one alignment, some at a time. The first of them settle the type. */
export class Addition {
  private type?: SequenceType;
  private sample?: Sequence[];
  private scaffold?: Scaffold;
  private models?: Models;
  /** The team places one lot at a time, while this thread prepares the next. */
  private placing?: Promise<Places[]>;

  constructor(
    private readonly alignment: readonly Sequence[],
    private readonly options: AddOptions,
    private readonly team: Team,
  ) {}

  async take(given: readonly Sequence[], onShare?: (share: number) => void): Promise<PlacedRecords> {
    const { alignment, options } = this;
    checkInput(given, options);
    // A sample of the rows is enough to check later records against.
    const rows = this.type ? (this.sample ??= sampleOfRows(alignment)) : alignment;
    const all = [...rows, ...given].map(withoutGaps);
    const detected = typeOf(all, options);
    const type = (this.type ??= detected);
    if (options.type) warnOfOtherType(all, type, options);
    checkCodonOptions(options, type);
    const { sequences: oriented, ...turned } = orient(all, type, options, rows.length);
    const records = oriented.slice(rows.length);
    const placed = options.codon
      ? placeCodons(records, alignment, options, (proteins, to) =>
          this.place(proteins, to, 'protein', onShare),
        )
      : this.place(records, alignment, type, onShare);
    return { records, type, ...turned, ...(await placed) };
  }

  /** `alignment` and `type` are the same in every call. */
  private async place(
    records: readonly Sequence[],
    alignment: readonly Sequence[],
    type: SequenceType,
    onShare?: (share: number) => void,
  ): Promise<Placed> {
    const { team } = this;
    const alphabet = ALPHABETS[type];
    const models = (this.models ??= loadModels(type));
    const scaffold = (this.scaffold ??= scaffoldOf(alphabet, alignment));
    const { sequences, indices } = distinctSequences(records.map(({ letters }) => letters));
    const added = familyOf(alphabet, sequences);
    const places = await (this.placing = Promise.resolve(this.placing).then(() =>
      placeAll(added, scaffold, models, team, onShare),
    ));

    const { width } = scaffold.profile;
    // Under `keepLength` a row must not depend on the others, which may not have been read yet.
    if (!this.options.keepLength)
      agreeOnGaps(places, (i) => codesOf(added, i), commonestCodes(scaffold.profile));
    const placed = this.options.keepLength
      ? { width, columns: places.map(withoutInsertions) }
      : await makeRoom(places, width, (insertions) =>
          alignAmong(
            alphabet,
            insertions.map(({ sequence, start, end }) => sequences[sequence].slice(start, end)),
            models,
            team,
          ),
        );
    return { ...placed, columns: records.map((_, i) => placed.columns[indices[i]]) };
  }
}

async function placeAll(
  added: Family,
  scaffold: Scaffold,
  models: Models,
  team: Team,
  onShare?: (share: number) => void,
): Promise<Places[]> {
  const size = Math.max(LEAST_BATCH, Math.ceil(BATCH_LETTERS / meanLength(added)));
  const batches = Array.from({ length: Math.ceil(added.size / size) }, (_, n) =>
    Array.from({ length: Math.min(size, added.size - n * size) }, (_, i) => n * size + i),
  );
  const work = WORK_PER_LETTER * added.codes.length;
  return (await team.map(PLACE, { scaffold, added, models }, batches, { work, onShare })).flat();
}

/** Turns places into columns where they lie, with -1 for an inserted letter. */
function withoutInsertions(places: Places): Int32Array {
  for (let x = 0, { length } = places; x < length; x++) {
    const place = places[x];
    places[x] = (place >> 1) | ((place & 1) - 1);
  }
  return places;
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
