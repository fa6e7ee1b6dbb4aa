import type { AlignResult } from '../../msa/options.js';
import type { Outlier } from '../../msa/outliers/outliers.js';
import { oneLine } from '../exit.js';
import type { FamilyOutcome } from './task.js';

/** One row of summary.tsv, and one entry of `families` in the statistics. */
export interface FamilyRow {
  family: string;
  /** A family is `pending` when the batch was interrupted before it. */
  status: 'optimal' | 'bounded' | 'error' | 'pending';
  alignedBy?: AlignResult['alignedBy'];
  finishedByMatrix?: boolean;
  stoppedBy?: AlignResult['stoppedBy'];
  score?: number;
  bound?: number;
  sp?: number;
  tc?: number;
  expanded?: number;
  generated?: number;
  bytesWritten?: number;
  resumed?: boolean;
  seconds?: number;
  error?: string;
  columns?: number;
  outliers?: Outlier[];
}

export function rowOf(family: string, { figures, error, sp, tc }: FamilyOutcome = {}): FamilyRow {
  return { family, status: error ? 'error' : 'pending', ...figures, sp, tc, error: error?.message };
}

export function formatSummary(rows: readonly FamilyRow[]): string {
  const lines = rows.map((row) => [
    asText(row.family),
    row.status,
    row.score,
    row.bound,
    row.sp?.toFixed(4),
    row.tc?.toFixed(4),
    row.expanded,
    row.seconds?.toFixed(3),
    asText(row.error ?? ''),
    row.alignedBy,
    row.columns,
    asText(row.outliers?.map(({ name, reason }) => `${name} (${reason})`).join(', ') ?? ''),
  ]);
  const header = 'family status score bound SP TC nodes time error alignedBy columns outliers'.split(' ');
  return [header, ...lines].map((cells) => `${cells.join('\t')}\n`).join('');
}

const MONTH = '(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(t|ch|il|e|y|ust|r?uary|t?e?m?o?ber)?';
const FORMULA = /^[=+\-@"']/;
/** Such as the PDB code 1e10, or the gene SEPT2. */
const NUMBER_OR_DATE = new RegExp(
  `^([$(.]?\\d[\\d .,:/%)-]*(e[+-]?\\d+)?|(\\d+[ -]?)?${MONTH}[ -]?\\d+|\\d+[ -]?${MONTH}|true|false)$`,
  'i',
);

/** An apostrophe keeps a spreadsheet from running the text as a formula, or turning it into a value. */
function asText(text: string): string {
  const cell = oneLine(text);
  return FORMULA.test(cell) || NUMBER_OR_DATE.test(cell) ? `'${cell}` : cell;
}

const ENDINGS = {
  optimal: 'proven optimal',
  model: 'aligned by the learned model',
  bounded: 'not proven',
  cutShort: 'aligned by the model until stopped',
  hurried: 'aligned in haste by a matrix after a stop',
  error: 'failed',
  pending: 'not started',
};

/** The model's alignment was not made for the score, so to lack a proof is no shortfall. */
function endingOf({ status, alignedBy, stoppedBy, finishedByMatrix }: FamilyRow): keyof typeof ENDINGS {
  if (status !== 'bounded' || alignedBy !== 'model') return status;
  if (finishedByMatrix) return 'hurried';
  return stoppedBy === 'effort' ? 'model' : 'cutShort';
}

export function describeCounts(rows: readonly FamilyRow[]): string {
  const counts = Object.entries(ENDINGS).flatMap(([ending, words]) => {
    const count = rows.filter((row) => endingOf(row) === ending).length;
    return count === 0 ? [] : `${count} ${words}`;
  });
  const outliers = rows.flatMap((row) => row.outliers ?? []).length;
  const doubts =
    outliers === 0 ? '' : `; ${outliers} ${outliers === 1 ? 'record does' : 'records do'} not belong`;
  return `${rows.length} ${rows.length === 1 ? 'family' : 'families'}: ${counts.join(', ')}${doubts}`;
}

/** The figures of a whole batch. Scores add up over the families that were aligned. */
export function totalsOf(
  rows: readonly FamilyRow[],
): Record<string, unknown> & Partial<Record<'sp' | 'tc', number>> {
  const sum = (key: 'score' | 'bound' | 'sp' | 'tc' | 'expanded' | 'generated' | 'bytesWritten'): number =>
    rows.reduce((total, row) => total + (row[key] ?? 0), 0);
  const compared = rows.filter(({ sp }) => sp !== undefined).length;
  return {
    status: rows.every(({ status }) => status === 'optimal') ? 'optimal' : 'bounded',
    score: sum('score'),
    bound: sum('bound'),
    ...(compared > 0 && { sp: sum('sp') / compared, tc: sum('tc') / compared }),
    expanded: sum('expanded'),
    generated: sum('generated'),
    bytesWritten: sum('bytesWritten'),
    resumed: rows.some(({ resumed }) => resumed),
  };
}
