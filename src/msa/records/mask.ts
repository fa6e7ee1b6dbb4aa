// Drops doubtful or sparse columns, as one does before building a tree.
import { InputError } from '../../errors.js';
import { withLettersOf } from '../../late-rows.js';
import { GAP, type Sequence } from '../../sequence.js';

export interface MaskOptions {
  /** Drop the columns whose confidence is lower. */
  maskBelow?: number;
  /** Drop the columns in which a smaller share of the rows have a letter. */
  minOccupancy?: number;
  /** The rows are in whole codons, which stay or go together. */
  codon?: boolean;
}

export interface Rated {
  alignment: readonly Sequence[];
  confidence?: readonly number[];
}

export function checkShare(what: string, share = 0): void {
  if (!(share >= 0 && share <= 1))
    throw new InputError(`the least ${what} must be from 0 to 1, not ${share}`);
}

/** For each group of `width` columns, the share of the rows that have a letter in it. */
function occupancyOf(rows: readonly Sequence[], width: number): Float64Array {
  const counts = new Float64Array(Math.ceil(rows[0].letters.length / width));
  const empty = GAP.repeat(width);
  for (const { letters } of rows) {
    for (let n = 0; n < counts.length; n++) if (!letters.startsWith(empty, n * width)) counts[n]++;
  }
  return counts.map((count) => count / rows.length);
}

/** For each column, whether it stays. */
export function keptColumns(
  { alignment, confidence }: Rated,
  { maskBelow, minOccupancy, codon }: MaskOptions,
): boolean[] {
  checkShare('confidence', maskBelow);
  checkShare('occupancy', minOccupancy);
  if (maskBelow !== undefined && alignment.some(({ letters }) => letters.length !== confidence?.length)) {
    throw new InputError('there must be one confidence for each column');
  }
  const unit = codon ? 3 : 1;
  const occupancy = minOccupancy ? occupancyOf(alignment, unit) : undefined;
  return Array.from(
    { length: alignment[0]?.letters.length ?? 0 },
    (_, column) =>
      (!maskBelow || confidence![column] >= maskBelow) &&
      (!minOccupancy || occupancy![Math.floor(column / unit)] >= minOccupancy),
  );
}

/** The rows, the confidence and the margins of the columns that stay. */
export function maskColumns<Margin>(
  rated: Rated & { margins?: readonly Margin[] },
  options: MaskOptions,
): { alignment: Sequence[]; confidence?: number[]; margins?: Margin[] } {
  const { alignment, confidence, margins } = rated;
  const isKept = keptColumns(rated, options);
  const starts = [...isKept.keys()].filter((column) => isKept[column] && !isKept[column - 1]);
  const ends = [...isKept.keys()].filter((column) => isKept[column] && !isKept[column + 1]);
  return {
    alignment: alignment.map((row) =>
      withLettersOf(row, row, (letters) =>
        starts.map((start, n) => letters.slice(start, ends[n] + 1)).join(''),
      ),
    ),
    ...(confidence && { confidence: confidence.filter((_, column) => isKept[column]) }),
    ...(margins && { margins: margins.filter((_, column) => isKept[column]) }),
  };
}

/** Drops the columns whose confidence is below `least`. */
export const maskBelow = (
  rows: readonly Sequence[],
  confidence: readonly number[],
  least: number,
): Sequence[] => maskColumns({ alignment: rows, confidence }, { maskBelow: least ?? NaN }).alignment;
