import { LETTER_INDICES, letterCounts } from '../formats/figure/consensus.js';
import type { Margin, ProofFindings } from '../msa/certificate/findings.js';
import type { Sequence, SequenceType } from '../sequence.js';
import { describeFamily } from './verdict.js';

const pairsAmong = (count: number): number => (count * (count - 1)) / 2;

/** An alignment's size, identity and confidence. Both are means over the pairs of letters that share a column. */
export function summaryOf(
  rows: readonly Sequence[],
  type: SequenceType,
  confidence?: readonly number[],
): string {
  const width = rows[0].letters.length;
  const counts = letterCounts(rows);
  const pairs = { all: 0, identical: 0, right: 0 };
  for (let column = 0; column < width; column++) {
    const ofLetters = counts.subarray(column * LETTER_INDICES + 1, (column + 1) * LETTER_INDICES);
    const inColumn = pairsAmong(ofLetters.reduce((sum, count) => sum + count));
    pairs.all += inColumn;
    pairs.right += inColumn * (confidence?.[column] ?? 0);
    for (const count of ofLetters) pairs.identical += pairsAmong(count);
  }
  const size = `${describeFamily(rows.length, type)} in ${width} column${width === 1 ? '' : 's'}`;
  if (pairs.all === 0) return size;
  // Close genomes are not "100% identical".
  const percent = (some: number): string =>
    some < pairs.all && some > 0.99 * pairs.all
      ? `${Math.floor((1e4 * some) / pairs.all) / 100}%`
      : `${Math.round((100 * some) / pairs.all)}%`;
  return `${size}, ${percent(pairs.identical)} identity${confidence ? `, ${percent(pairs.right)} confidence` : ''}`;
}

export const isTie = ({ margin, exact }: Margin): boolean => exact && margin === 0;

/** A sentence on whether the optimum is the only one, if that is known. */
export function uniquenessOf({ margins = [], unique }: ProofFindings): string {
  if (unique) return 'No other alignment has this score.';
  const ties = margins.filter(isTie).length;
  if (ties === 0) return '';
  return `Other alignments have the same score: ${ties} of the ${margins.length} columns ${ties === 1 ? 'is' : 'are'} tied.`;
}
