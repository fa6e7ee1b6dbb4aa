// Distances between the rows of an alignment, as Clustal Omega and MUSCLE 3 measure them.
import { labelsOf } from '../../formats/blocks.js';
import { GAP, type Sequence, type SequenceType } from '../../sequence.js';

/** A table of the sequences' distances. */
export interface Distances {
  path: string;
  unit?: 'percent identity' | 'kimura';
  /** The input's own gaps play no part. */
  dealigns?: boolean;
}

/** Between two rows, by their indices. */
export type Measure = (i: number, j: number) => number;

const GAP_CODE = GAP.charCodeAt(0);
/** Kimura's formula holds until this percentage of the letters differs. */
const FORMULA_LIMIT = 75;
/** Distances under Dayhoff's model, at each percent from there on, as Clustal Omega reports them. */
const REMOTE_DISTANCES = [
  1.95, 2.04, 2.13, 2.23, 2.34, 2.46, 2.6, 2.74, 2.91, 3.09, 3.3, 3.54, 3.83, 4.18, 4.61, 5.17, 5.95, 7.19,
  10,
];

/** The share of identical letters. Clustal Omega takes it of the shorter sequence, and MUSCLE of the aligned pairs. */
export function identityOf(rows: readonly Sequence[], type: SequenceType, of: 'shorter' | 'pairs'): Measure {
  const upperCase = rows.map(({ letters }) => letters.toUpperCase());
  const codes = upperCase.map((row) => Buffer.from(type === 'dna' ? row.replaceAll('U', 'T') : row));
  const lengths = upperCase.map((row) => row.replaceAll(GAP, '').length);
  return (i, j) => {
    if (i === j) return 1;
    const [first, second] = [codes[i], codes[j]];
    let [pairs, identical] = [0, 0];
    for (let column = 0; column < first.length; column++) {
      if (first[column] === GAP_CODE || second[column] === GAP_CODE) continue;
      pairs++;
      if (first[column] === second[column]) identical++;
    }
    return identical / Math.max(1, of === 'pairs' ? pairs : Math.min(lengths[i], lengths[j]));
  };
}

/** Substitutions per site, allowing for several at one site (Kimura 1983). */
export function kimuraDistance(identity: number): number {
  const differing = 1 - identity;
  const excess = 100 * differing - FORMULA_LIMIT;
  if (excess < 0) return -Math.log(1 - differing - differing ** 2 / 5);
  const [below, above = below] = REMOTE_DISTANCES.slice(
    Math.min(Math.floor(excess), REMOTE_DISTANCES.length - 1),
  );
  return below + (above - below) * (excess % 1);
}

/** The file of Clustal Omega's `--distmat-out`: the count, and then a name and a row of numbers to a line. */
export function* distanceTable(
  rows: readonly Sequence[],
  type: SequenceType,
  { unit }: Distances,
): Generator<string> {
  const identity = identityOf(rows, type, 'shorter');
  const inUnit = (share: number): number => {
    if (unit === 'percent identity') return 100 * share;
    return unit === 'kimura' && type === 'protein' ? kimuraDistance(share) : 1 - share;
  };
  yield `${rows.length}\n`;
  for (const [i, label] of labelsOf(rows, 1).entries())
    yield `${label}${rows.map((_, j) => inUnit(identity(i, j)).toFixed(6)).join(' ')}\n`;
}
