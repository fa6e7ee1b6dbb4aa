import { InputError } from '../../errors.js';
import { readText } from '../../formats/read.js';
import { checkRows } from '../../msa/check-input.js';
import { listNames } from '../../msa/records/messages.js';
import { findReversed, withReversed } from '../../msa/records/strands.js';
import { detectType } from '../../msa/records/sequence-type.js';
import { GAP, withoutGaps, type Sequence, type SequenceType } from '../../sequence.js';
import { groupsOf } from './mafft-files.js';
import { readRecords } from './records.js';
import type { Request, Say } from './request.js';
import { withoutSymbols } from './symbols.js';

export interface Inputs {
  alignments: Sequence[][];
  /** Without gaps. Some may be empty. */
  sequences: Sequence[];
  type: SequenceType;
  /** All records as they came, with their gaps. */
  given: Sequence[];
  /** The place among those of each row of the alignments, and then of each sequence. */
  places: number[];
}

/** MAFFT's mark on a record that it has turned round. */
const REVERSED_PREFIX = '_R_';

export const hasLetters = ({ letters }: Sequence): boolean => /[^-]/.test(letters);

export const haveOneWidth = (records: readonly Sequence[]): boolean =>
  records.every(({ letters }) => letters.length === records[0].letters.length);

export async function readInputs(request: Request, say: Say): Promise<Inputs> {
  const { alignedPrefix = '', maxAmbiguous, takesEmptyInput } = request;
  const alignments: Sequence[][] = [];
  for (const path of request.alignments) {
    const rows = await readRecords(path, { isAlignment: true, mayBeEmpty: takesEmptyInput }, request, say);
    if (rows.length > 0) alignments.push(rows.map((row) => ({ ...row, name: alignedPrefix + row.name })));
  }
  const fixed = alignments.flat();
  const mayBeEmpty = takesEmptyInput || fixed.length > 0;
  let records =
    request.sequences === undefined ? [] : await readRecords(request.sequences, { mayBeEmpty }, request, say);

  const bare = [...fixed, ...records].map(withoutGaps);
  checkLimits(bare, request);
  const type = request.type ?? typeDespiteMix(bare, say);
  if (maxAmbiguous !== undefined && fixed.length > 0)
    records = withoutAmbiguous(records, type, maxAmbiguous, say);
  const groups = request.groups === undefined ? [] : groupsOf(await readText(request.groups), records.length);
  for (const [n, group] of groups.entries()) {
    alignments.push(group.map((i) => records[i]));
    checkRows(alignments[n].map(withoutSymbols), `group ${n + 1}`);
  }

  const given = [...fixed, ...records];
  const alignedPlaces = new Set([...fixed.keys(), ...groups.flat()]);
  const loosePlaces = [...given.keys()].filter((place) => !alignedPlaces.has(place));
  const sequences = loosePlaces.map((place) => withoutGaps(given[place]));
  return {
    alignments: request.dropsGapColumns ? alignments.map(withoutGapColumns) : alignments,
    sequences:
      type === 'dna' ? oriented(alignments.flat().map(withoutGaps), sequences, request, say) : sequences,
    type,
    given,
    places: [...alignedPlaces, ...loosePlaces],
  };
}

/** For the rows of the alignments and then of the sequences. */
export function inGivenOrder(rows: readonly Sequence[], { places }: Inputs): Sequence[] {
  const sorted = [...rows];
  places.forEach((place, n) => (sorted[place] = rows[n]));
  return sorted;
}

function withoutGapColumns(rows: Sequence[]): Sequence[] {
  const isFilled = Array.from(rows[0].letters, (_, column) =>
    rows.some(({ letters }) => letters[column] !== GAP),
  );
  if (!isFilled.includes(false)) return rows;
  return rows.map((row) => ({
    ...row,
    letters: [...row.letters].filter((_, column) => isFilled[column]).join(''),
  }));
}

function checkLimits(
  sequences: readonly Sequence[],
  { maxCount = Infinity, maxLength = Infinity }: Request,
): void {
  if (sequences.length > maxCount)
    throw new InputError(`${sequences.length} sequences are more than --maxnumseq allows`);
  const long = sequences.find(({ letters }) => letters.length > maxLength);
  if (long) throw new InputError(`${listNames([long])} is longer than --maxseqlen allows`);
}

/** One odd record must not stop a pipeline that the other aligner would have let through. */
function typeDespiteMix(sequences: readonly Sequence[], say: Say): SequenceType {
  try {
    return detectType(sequences);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const proteins = sequences.filter((sequence) => detectType([sequence]) === 'protein');
    const type = 2 * proteins.length >= sequences.length ? 'protein' : 'dna';
    say(`the input seems to mix protein and nucleotides, and is taken for ${type}`);
    return type;
  }
}

function withoutAmbiguous(
  sequences: readonly Sequence[],
  type: SequenceType,
  most: number,
  say: Say,
): Sequence[] {
  const known = type === 'dna' ? /[ACGTU]+/gi : /[AC-IK-NP-TVWY]+/gi;
  const dropped = new Set(
    sequences.filter((sequence) => {
      const { letters } = withoutGaps(sequence);
      return letters.replace(known, '').length > most * letters.length;
    }),
  );
  if (dropped.size > 0) say(`--maxambiguous removed ${listNames([...dropped])}`);
  return sequences.filter((sequence) => !dropped.has(sequence));
}

/** Like MAFFT, this keeps the direction of the given alignment, or else of the first sequence. */
function oriented(
  fixed: readonly Sequence[],
  sequences: Sequence[],
  { adjustDirection, quiet, log }: Request,
  say: Say,
): Sequence[] {
  if (!adjustDirection && quiet && !log) return sequences;
  const options = { fixed: fixed.length || Number(Boolean(adjustDirection)), glances: !adjustDirection };
  const indices = findReversed([...fixed, ...sequences], options).map((i) => i - fixed.length);
  if (adjustDirection) return withReversed(sequences, indices, REVERSED_PREFIX);
  if (indices.length > 0)
    say(
      `a much better fit reversed, as if on the other strand: ${listNames(indices.map((i) => sequences[i]))}`,
    );
  return sequences;
}
