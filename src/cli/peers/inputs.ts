import { InputError } from '../../errors.js';
import { load, parseSequences, readAlignment, readText, sourceOf } from '../../formats/read.js';
import { checkRows } from '../../msa/check-input.js';
import { listNames } from '../../msa/records/messages.js';
import { findReversed, withReversed } from '../../msa/records/strands.js';
import { detectType } from '../../msa/records/sequence-type.js';
import { withoutGaps, type Sequence, type SequenceType } from '../../sequence.js';
import { groupsOf } from './mafft-files.js';
import type { Request } from './request.js';

export interface Inputs {
  alignments: Sequence[][];
  /** Without gaps. Some may be empty. */
  sequences: Sequence[];
  type: SequenceType;
}

type Say = (message: string) => void;

/** MAFFT's mark on a record that it has turned round. */
const REVERSED_PREFIX = '_R_';

export async function readInputs(request: Request, say: Say): Promise<Inputs> {
  const { alignedPrefix = '', maxAmbiguous } = request;
  const alignments: Sequence[][] = [];
  for (const path of request.alignments) {
    const rows = await readAlignment(path, { lenient: true, onWarning: say });
    alignments.push(rows.map((row) => ({ ...row, name: alignedPrefix + row.name })));
  }
  let records = await readRecords(request.sequences, alignments.length > 0, say);
  if (request.groups !== undefined) {
    const groups = groupsOf(await readText(request.groups), records.length);
    for (const group of groups) alignments.push(group.map((i) => records[i]));
    alignments.forEach((rows, n) => checkRows(rows, `group ${n + 1}`));
    const grouped = new Set(groups.flat());
    records = records.filter((_, i) => !grouped.has(i));
  }

  const fixed = alignments.flat().map(withoutGaps);
  let sequences = records.map(withoutGaps);
  checkLimits([...fixed, ...sequences], request);
  const type = request.type ?? typeDespiteMix([...fixed, ...sequences], say);
  if (maxAmbiguous !== undefined && fixed.length > 0)
    sequences = withoutAmbiguous(sequences, type, maxAmbiguous, say);
  return {
    alignments,
    sequences: type === 'dna' ? oriented(fixed, sequences, request, say) : sequences,
    type,
  };
}

/** As they are given, with their gaps. */
async function readRecords(
  path: string | undefined,
  mayBeEmpty: boolean,
  onWarning: Say,
): Promise<Sequence[]> {
  if (path === undefined) return [];
  const content = await load(path);
  if (content.length === 0 && mayBeEmpty) return [];
  return parseSequences(content, { source: sourceOf(path), lenient: true, keepsGaps: true, onWarning });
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
    sequences.filter(({ letters }) => letters.replace(known, '').length > most * letters.length),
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
