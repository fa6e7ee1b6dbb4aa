import { defaultMemoryBytes, garbageLimiter } from '#host';
import type { Team } from '../../runtime/team.js';
import { withoutGaps, type Sequence } from '../../sequence.js';
import type { CodonFindings } from '../frames/translation.js';
import { alignedRecords } from '../layout.js';
import {
  admit,
  allowanceForDistance,
  fits,
  hasRoomForRows,
  needToAdd,
  shapeOf,
  type Need,
} from '../memory.js';
import { Addition, type AddOptions, type PlacedRecords } from './addition.js';
import { checkAlignment, widened, withTeamFor, type Extended } from './given-alignments.js';

export type { AddOptions };

export interface AddResult extends Extended, Partial<CodonFindings> {
  /** How many letters `keepLength` dropped. */
  removedLetters: number;
  /** Under `adjustDirection`, the names of the sequences that were turned round. */
  reversed?: string[];
  /** @internal The column of each added letter, or -1 if it was dropped. */
  columns: Int32Array[];
}

/** What `add` tells, but for its rows. */
export type AddSummary = Omit<AddResult, 'alignment' | 'columns'>;

type Parts = AsyncIterable<readonly Sequence[]> | Iterable<readonly Sequence[]>;

/**
 * Where the width is kept, records are placed in lots of about so many letters, or of so many records. Starting
 * a lot costs the threads a few percent of its time, and it takes about 20 MiB.
 */
const [LOT_LETTERS, LOT_RECORDS] = [2e6, 1e4];

function needFor(records: readonly Sequence[], alignment: readonly Sequence[]): Need {
  const sequences = records.map(({ letters }) => letters);
  const need = needToAdd(
    sequences.map(({ length }) => length),
    shapeOf(alignment),
  );
  return allowanceForDistance([withoutGaps(alignment[0]).letters, ...sequences])(need);
}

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
  const need = needFor(records, alignment);
  const lots: PlacedRecords[] = [];
  await withTeamFor(need, options, async (team) => {
    for await (const lot of placeInLots([records], alignment, options, team)) lots.push(lot);
  });
  const [{ width, old, findings }] = lots;
  const hasRoom = hasRoomForRows({ rows: alignment.length + records.length, width }, need, options);
  return {
    alignment: [
      ...(old ? widened(alignment, old, width, hasRoom) : alignment),
      ...lots.flatMap((lot) => alignedRecords(lot.records, lot, hasRoom)),
    ],
    ...lots.reduce(tally, undefined)!,
    ...findings,
    columns: lots.flatMap(({ columns }) => columns),
    seconds: (performance.now() - startedAt) / 1000,
  };
}

/**
 * Gives `write` the rows that `add` would under `keepLength`, some at a time, in memory that does not grow with
 * their number.
 */
export async function addAsStream(
  parts: Parts,
  alignment: readonly Sequence[],
  options: AddOptions,
  write: (rows: AsyncIterable<readonly Sequence[]>) => Promise<unknown>,
): Promise<AddSummary> {
  const startedAt = performance.now();
  const { memoryBytes = defaultMemoryBytes() } = options;
  checkAlignment(alignment, 'alignment');
  const rowsAtOnce = Math.min(LOT_RECORDS, Math.ceil(LOT_LETTERS / alignment[0].letters.length));
  const limitGarbage = garbageLimiter(memoryBytes);
  let totals: Totals | undefined;
  async function* rows(team: Team): AsyncGenerator<readonly Sequence[]> {
    for await (const lot of placeInLots(parts, alignment, { ...options, keepLength: true }, team)) {
      // Nothing is written before the first records have proved fit.
      const isFirst = !totals;
      totals = tally(totals, lot);
      if (isFirst) yield alignment;
      for (let start = 0; start < lot.records.length; start += rowsAtOnce) {
        yield rowsOf(lot, start, start + rowsAtOnce);
        limitGarbage();
      }
    }
  }
  // The threads leave room for two full lots, though a short input may never fill one.
  const full = needFor(Array<Sequence>(2 * rowsAtOnce).fill(alignment[0]), alignment);
  const threads = fits(full, options) ? admit(full, options) : 1;
  await withTeamFor(needFor([], alignment), { ...options, threads }, (team) => write(rows(team)));
  return { ...totals!, seconds: (performance.now() - startedAt) / 1000 };
}

/** Each lot is prepared, and the one before it given out, while the team places another. */
async function* placeInLots(
  parts: Parts,
  alignment: readonly Sequence[],
  options: AddOptions,
  team: Team,
): AsyncGenerator<PlacedRecords> {
  const addition = new Addition(alignment, options, team);
  // New columns and reading frames are settled among all the records.
  const isOneLot = !options.keepLength || options.codon;
  const started: Promise<PlacedRecords>[] = [];
  let [seen, taken] = [0, 0];
  let [lot, letters]: [Sequence[], number] = [[], 0];
  const startLot = (): void => {
    const [before, { length }] = [taken, lot];
    const placed = addition.take(lot, (share) =>
      options.onShare?.((before + share * length) / seen, 'placing'),
    );
    // Its failure is met in its turn, if an earlier one leaves it a turn.
    placed.catch(() => {});
    started.push(placed);
    [lot, letters, taken] = [[], 0, taken + length];
  };
  for await (const part of parts) {
    seen += part.length;
    for (const record of part) {
      letters += record.letters.length;
      lot.push(record);
      if (isOneLot || (lot.length < LOT_RECORDS && letters < LOT_LETTERS)) continue;
      // Two are held at once.
      admit(needFor([...lot, ...lot], alignment), options);
      startLot();
      if (started.length > 1) yield await started.shift()!;
    }
  }
  if (taken === 0) admit(needFor(lot, alignment), options);
  if (lot.length > 0 || seen === 0) startLot();
  while (started.length > 0) yield await started.shift()!;
}

/** A letter in column -1 falls outside its row. */
function rowsOf({ records, width, columns }: PlacedRecords, start: number, end: number): Sequence[] {
  return alignedRecords(records.slice(start, end), { width, columns: columns.slice(start, end) });
}

type Totals = Omit<AddSummary, 'seconds'>;

function tally(totals: Totals | undefined, { type, reversed, columns }: PlacedRecords): Totals {
  let removedLetters = totals?.removedLetters ?? 0;
  for (const own of columns)
    for (let x = own.indexOf(-1); x >= 0; x = own.indexOf(-1, x + 1)) removedLetters++;
  return { type, removedLetters, ...(reversed && { reversed: [...(totals?.reversed ?? []), ...reversed] }) };
}
