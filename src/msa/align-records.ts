// The library's `align`: the aligner, with what users ask for before and after it.
import { InputError } from '../errors.js';
import { withLettersOf } from '../late-rows.js';
import { countdown } from '../runtime/time-limit.js';
import { distinctNames, withoutGaps, type Place, type Sequence } from '../sequence.js';
import { align } from './align.js';
import { checkInput } from './check-input.js';
import {
  checkCodonOptions,
  translateAll,
  type CodonFindings,
  type CodonOptions,
} from './frames/translation.js';
import type { AlignOptions, AlignResult } from './options.js';
import { typeOf } from './objectives/resolve.js';
import { Outliers, type Outlier } from './outliers/outliers.js';
import { rateColumns } from './rate.js';
import { codonRow } from './records/codons.js';
import { checkShare, maskColumns } from './records/mask.js';
import { orient, rotate, warnOfOtherType, type RecordOptions } from './records/prepare.js';
import { treeOrder } from './records/tree-order.js';

export interface AlignRecordsOptions extends AlignOptions, RecordOptions, CodonOptions {
  /** Rotate circular molecules, such as mitochondria and plasmids, to the first record's start. */
  circular?: boolean;
  /** Drop the columns in which a smaller share of the rows have a letter. The score is of the whole alignment. */
  minOccupancy?: number;
  /** The order of the result's rows. That of the guide tree puts close relatives together. */
  order?: 'input' | 'tree';
}

export interface AlignRecordsResult extends AlignResult, Partial<CodonFindings> {
  /** Under `adjustDirection`, the names of the sequences that were turned round. */
  reversed?: string[];
  /** Under `circular`, the sequences that were rotated, each with the position of what is now its first letter. */
  rotated?: Place[];
  /** The records that seem not to belong. They are aligned like any other. */
  outliers?: Outlier[];
}

type Aligner = (sequences: readonly Sequence[], options: AlignRecordsOptions) => Promise<AlignResult>;

/** Aligns sequences, and says whether the alignment is proven optimal. */
export async function alignRecords(
  records: readonly Sequence[],
  options: AlignRecordsOptions = {},
): Promise<AlignRecordsResult> {
  const { codon, adjustDirection, circular, minOccupancy, incumbent, order = 'input' } = options;
  if (order !== 'input' && order !== 'tree')
    throw new InputError(`unknown order "${String(order)}"; choose input or tree`);
  if (incumbent && (codon || adjustDirection || circular)) {
    throw new InputError('an incumbent cannot be combined with codon, adjustDirection or circular');
  }
  checkShare('occupancy', minOccupancy);
  if (minOccupancy && options.certificate)
    throw new InputError('a certificate is for the whole alignment, so no columns can be dropped');
  const secondsLeft = countdown(options.timeLimitSeconds);
  const type = typeOf(records, options);
  if (options.type) warnOfOtherType(records, type, options);
  checkCodonOptions(options, type);
  const { sequences: oriented, ...turned } = orient(records.map(withoutGaps), type, options);
  const { sequences, ...rotated } = circular ? rotate(oriented, type, options) : { sequences: oriented };
  const outliers = new Outliers(sequences, type, options.onWarning);
  const alignAndCheck: Aligner = async (some, options) => {
    const result = await align(some, { ...options, type: options.type ?? type });
    outliers.checkRows(result.alignment, some, result.type);
    return result;
  };
  const aligner: Aligner = codon
    ? (some, options) => alignCodons(alignAndCheck, some, options)
    : alignAndCheck;
  const usesTree = order === 'tree' || options.returnTree || options.tree !== undefined;
  const result = await (usesTree ? alignAsLeaves(aligner, sequences, options) : aligner(sequences, options));
  if (options.confidence) {
    const timeLimitSeconds = secondsLeft();
    result.confidence = await rateColumns(result.alignment, { ...options, type, timeLimitSeconds });
  }
  const kept = minOccupancy ? maskColumns(result, { minOccupancy, codon }) : {};
  return { ...result, ...kept, ...turned, ...rotated, outliers: outliers.all };
}

/** In a tree, records that share a name go by their whole headers. */
async function alignAsLeaves(
  aligner: Aligner,
  sequences: readonly Sequence[],
  options: AlignRecordsOptions,
): Promise<AlignResult> {
  const names = distinctNames(sequences);
  const leaves = sequences.map(({ letters }, i) => ({ name: names[i], letters }));
  const isOrdered = options.order === 'tree';
  const { tree = '', ...result } = await aligner(leaves, {
    ...options,
    returnTree: options.returnTree || isOrdered,
  });
  const rows = sequences.map((sequence, i) => withLettersOf(sequence, result.alignment[i]));
  return {
    ...result,
    alignment: isOrdered ? treeOrder(names, tree).map((i) => rows[i]) : rows,
    ...(options.returnTree && { tree }),
  };
}

async function alignCodons(
  aligner: Aligner,
  sequences: readonly Sequence[],
  options: AlignRecordsOptions,
): Promise<AlignResult> {
  const { preset, matrix } = options;
  if ([preset, matrix].some((name) => name?.toLowerCase() === 'dna')) {
    throw new InputError('--codon aligns the translation, so it needs a scoring for proteins');
  }
  // A stray character would pass as an unknown codon.
  checkInput(sequences, options);
  const { proteins, padded, findings } = translateAll(sequences, options);
  const result = await aligner(proteins, { ...options, type: 'protein', translatedBy: findings.geneticCode });
  return {
    ...result,
    ...findings,
    alignment: result.alignment.map((row, i) =>
      withLettersOf(row, row, (letters) => codonRow(letters, padded[i])),
    ),
    ...(result.margins && { margins: result.margins.flatMap((margin) => [margin, margin, margin]) }),
    type: 'dna',
    scoring: `translated by genetic code ${findings.geneticCode}, ${result.scoring}`,
  };
}
