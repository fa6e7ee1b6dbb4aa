import type { Sequence, SequenceType } from '../../sequence.js';
import { columnEvidence, type ColumnEvidence } from './evidence.js';
import type { ConfidenceOptions } from './support.js';

/** The bias, then a factor for each term of the evidence. `npm run bench -- confidence --fit` gives them. */
const CALIBRATION: Record<SequenceType, number[]> = {
  protein: [
    0.78, 2.74, -0.45, 3.08, 0.93, -0.79, -0.87, 1.09, -0.43, 0.07, 0.12, 0.18, -0.11, 1.3, 0.33, 1.7, -3.11,
    -3.01,
  ],
  dna: [
    1.1, 3.52, 1.27, 1.06, 1.91, -0.23, -0.56, 0.78, -2.08, 0.21, 0.09, 0.36, -0.5, -1.18, 0.37, 1.15, -2.41,
    -0.45,
  ],
};

/** The chance that a pair of a column's letters is rightly aligned. It is 0 where there is no pair. */
export function calibrated({ letters, terms }: ColumnEvidence, type: SequenceType): number {
  if (letters < 2) return 0;
  const factors = CALIBRATION[type];
  const odds = terms.reduce((sum, term, n) => sum + term * factors[n + 1], factors[0]);
  return Math.round(1000 / (1 + Math.exp(-odds))) / 1000;
}

export async function confidenceOf(rows: readonly Sequence[], options: ConfidenceOptions): Promise<number[]> {
  const evidenceAt = await columnEvidence(rows, options);
  return Array.from(rows[0].letters, (_, column) => calibrated(evidenceAt(column), options.type));
}
