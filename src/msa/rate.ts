import type { Sequence } from '../sequence.js';
import { confidenceOf } from './model/confidence.js';
import type { ConfidenceOptions } from './model/support.js';
import { translateRows } from './records/codons.js';

export interface RatingOptions extends ConfidenceOptions {
  /** The rows are in whole codons, which are rated by their translation. */
  codon?: boolean;
  geneticCode?: number;
}

/** For each column of a finished alignment, the chance that a pair of its letters is rightly aligned. */
export async function rateColumns(alignment: readonly Sequence[], options: RatingOptions): Promise<number[]> {
  if (!options.codon) return confidenceOf(alignment, options);
  const proteins = translateRows(alignment, options.geneticCode ?? 1);
  const confidence = await confidenceOf(proteins, { ...options, type: 'protein' });
  return confidence.flatMap((chance) => [chance, chance, chance]);
}
