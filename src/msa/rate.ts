import { GAP, type Sequence } from '../sequence.js';
import { confidenceOf, type ConfidenceOptions } from './model/confidence.js';
import { translatorFor } from './records/genetic-codes.js';

export interface RatingOptions extends ConfidenceOptions {
  /** The rows are in whole codons, which are rated by their translation. */
  codon?: boolean;
  geneticCode?: number;
}

const CODON_GAP = GAP.repeat(3);

/** For each column of a finished alignment, the chance that a pair of its letters is rightly aligned. */
export async function rateColumns(alignment: readonly Sequence[], options: RatingOptions): Promise<number[]> {
  const rows = alignment.map(({ letters }) => letters);
  if (!options.codon) return confidenceOf(rows, options);
  const translate = translatorFor(options.geneticCode ?? 1);
  const proteins = rows.map((row) =>
    translate(row).replace(/X/g, (unknown, n: number) => (row.startsWith(CODON_GAP, 3 * n) ? GAP : unknown)),
  );
  const confidence = await confidenceOf(proteins, { ...options, type: 'protein' });
  return confidence.flatMap((chance) => [chance, chance, chance]);
}
