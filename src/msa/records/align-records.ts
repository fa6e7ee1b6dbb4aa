// The library's `align`: the aligner, with what users ask for before and after it.
import { InputError } from '../../errors.js';
import type { Sequence } from '../../sequence.js';
import { align } from '../align.js';
import type { AlignOptions, AlignResult } from '../options.js';
import { typeOf } from '../scoring/resolve.js';
import { translateAll } from './codons.js';
import { orient, warnOfOtherType, type RecordOptions } from './prepare.js';

export interface AlignRecordsOptions extends AlignOptions, RecordOptions {
  /** Align coding DNA through its translation, so that gaps come in whole codons. The score is the proteins'. */
  codon?: boolean;
  /** The number of one of NCBI's translation tables, for `codon`. 1 by default. */
  geneticCode?: number;
}

export interface AlignRecordsResult extends AlignResult {
  /** Under `adjustDirection`, the names of the sequences that were turned round. */
  reversed?: string[];
}

/** Aligns sequences, and says whether the alignment is proven optimal. */
export async function alignRecords(
  records: readonly Sequence[],
  options: AlignRecordsOptions = {},
): Promise<AlignRecordsResult> {
  const { codon, geneticCode, adjustDirection, incumbent } = options;
  if (geneticCode !== undefined && !codon) throw new InputError('a genetic code is of use only with --codon');
  if (incumbent && (codon || adjustDirection)) {
    throw new InputError('an incumbent cannot be combined with codon or adjustDirection');
  }
  const type = typeOf(records, options);
  if (options.type) warnOfOtherType(records, type, options);
  if (codon && type !== 'dna') throw new InputError('--codon is for coding DNA or RNA, but this is protein');
  const { sequences, ...turned } = orient(records, type, options);
  return { ...(await (codon ? alignCodons : align)(sequences, options)), ...turned };
}

async function alignCodons(
  sequences: readonly Sequence[],
  options: AlignRecordsOptions,
): Promise<AlignResult> {
  const { geneticCode = 1, preset, matrix, onWarning } = options;
  if ([preset, matrix].some((name) => name?.toLowerCase() === 'dna')) {
    throw new InputError('--codon aligns the translation, so it needs a scoring for proteins');
  }
  const translation = translateAll(sequences, geneticCode, onWarning);
  const result = await align(translation.proteins, { ...options, type: 'protein' });
  return {
    ...result,
    alignment: translation.codonRows(result.alignment),
    type: 'dna',
    scoring: `translated by genetic code ${geneticCode}, ${result.scoring}`,
  };
}
