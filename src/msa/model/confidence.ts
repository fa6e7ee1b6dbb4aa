import { defaultThreads, usableThreads } from '#host';
import { fixedRandom } from '../../random.js';
import type { SequenceType } from '../../sequence.js';
import { ALPHABETS, encode } from '../alphabet.js';
import { distinctSequences } from '../family.js';
import type { Layout } from '../layout.js';
import { consensusOfSequence } from '../progressive/profile.js';
import { withTeam } from '../team.js';
import { firstLetters, type SparseScores } from '../scoring/sparse-scores.js';
import { consistent, scoresOf } from './consistency.js';
import { loadModels, type Models } from './model.js';
import { pairPosteriors } from './posteriors.js';

export interface ConfidenceOptions {
  type: SequenceType;
  threads?: number;
  models?: Models;
}

/** What is known of one column's pairs of letters. */
export interface ColumnEvidence {
  /** The mean probability of the sampled pairs; without any, a guess from the neighbours. */
  support: number;
  /** The same of the consistent probabilities' square roots, which tells faint support from none. */
  breadth: number;
  /** The support of the columns around it. */
  around: number;
  /** The share of the rows with a letter in it. */
  occupancy: number;
  letters: number;
}

/** All pairs are scored within each of a few panels of rows. Long sequences get smaller panels. */
const PANELS = 4;
const [MIN_PANEL, MAX_PANEL] = [6, 20];
const PANEL_LETTERS = 10000;
const NEIGHBOURS = 3;

/** Of the terms of `termsOf`, by logistic regression: see `npm run bench -- confidence`. */
const CALIBRATION: Record<SequenceType, number[]> = {
  protein: [-1.3, 1.7, 0.25, -0.25, 2.53, -2.01],
  dna: [0.39, 0.56, 0.51, 0.23, 0.19, -2.85],
};

const logit = (probability: number): number => Math.log((probability + 0.01) / (1.01 - probability));

export const termsOf = ({ support, breadth, around, occupancy, letters }: ColumnEvidence): number[] => [
  1,
  logit(support),
  logit(breadth),
  logit(around),
  occupancy,
  1 / Math.sqrt(letters),
];

/** Rows drawn at random, in panels. Copies go last, since they say nothing against each other. */
function panelsOf(sequences: readonly string[]): number[][] {
  const { order, indices } = distinctSequences(sequences);
  const random = fixedRandom();
  const ranked = order.map((row, n) => ({
    row,
    rank: random() + +(n > 0 && indices[row] === indices[order[n - 1]]),
  }));
  const rows = ranked.sort((a, b) => a.rank - b.rank).map(({ row }) => row);
  const meanLength = sequences.reduce((sum, { length }) => sum + length, 0) / sequences.length;
  const most = Math.max(MIN_PANEL, Math.min(MAX_PANEL, Math.floor(PANEL_LETTERS / meanLength)));
  const count = Math.min(PANELS, Math.ceil(rows.length / most));
  return Array.from({ length: count }, (_, panel) =>
    rows.slice(0, count * most).filter((_, n) => n % count === panel),
  );
}

/** Adds a power of the probability of each match that the layout has to the sum of its column. */
function addWithinColumns(
  sums: Float64Array,
  { starts, partners, weights }: SparseScores,
  columnOf: Int32Array,
  power: number,
): void {
  columnOf.forEach((column, letter) => {
    for (let entry = starts[letter]; entry < starts[letter + 1] && partners[entry] < letter; entry++) {
      if (columnOf[partners[entry]] === column) sums[column] += weights[entry] ** power;
    }
  });
}

export async function columnEvidence(
  sequences: readonly string[],
  { width, columns }: Layout,
  options: ConfidenceOptions,
): Promise<ColumnEvidence[]> {
  const { type, threads = defaultThreads(), models = loadModels(type) } = options;
  const alphabet = ALPHABETS[type];
  const [sums, rootSums, pairs, letters] = [0, 1, 2, 3].map(() => new Float64Array(width));
  for (const row of columns) for (let x = 0; x < row.length; x++) letters[row[x]]++;
  await withTeam({ threads: usableThreads(threads) }, async (team) => {
    for (const panel of panelsOf(sequences)) {
      const profiles = panel.map((row) => consensusOfSequence(alphabet, encode(alphabet, sequences[row])));
      const columnOf = Int32Array.from(panel.flatMap((row) => Array.from(columns[row])));
      const seen = new Int32Array(width);
      for (const column of columnOf) pairs[column] += seen[column]++;
      const first = firstLetters(profiles.map(({ codes }) => codes.length));
      const direct = scoresOf(await pairPosteriors(models, profiles, team), first);
      addWithinColumns(sums, direct, columnOf, 1);
      addWithinColumns(rootSums, await consistent(direct, first, team), columnOf, 0.5);
    }
  });

  const sampled = Array.from(pairs.keys()).filter((column) => pairs[column] > 0);
  let next = 0;
  return Array.from(letters, (count, column) => {
    while (sampled[next] < column) next++;
    const near = sampled.slice(Math.max(0, next - NEIGHBOURS), next + NEIGHBOURS + +(pairs[column] > 0));
    const around = near.reduce((sum, other) => sum + sums[other] / pairs[other] / near.length, 0);
    const support = pairs[column] > 0 ? sums[column] / pairs[column] : around / 2;
    return {
      support: Math.min(1, support),
      breadth: Math.min(1, pairs[column] > 0 ? rootSums[column] / pairs[column] : support),
      around: Math.min(1, around),
      occupancy: count / columns.length,
      letters: count,
    };
  });
}

/** The chance that a pair of a column's letters is rightly aligned. It is 0 where there is no pair. */
export function calibrated(evidence: ColumnEvidence, type: SequenceType): number {
  if (evidence.letters < 2) return 0;
  const odds = termsOf(evidence).reduce((sum, term, n) => sum + term * CALIBRATION[type][n], 0);
  return Math.round(1000 / (1 + Math.exp(-odds))) / 1000;
}

export async function confidenceOf(
  sequences: readonly string[],
  layout: Layout,
  options: ConfidenceOptions,
): Promise<number[]> {
  return (await columnEvidence(sequences, layout, options)).map((evidence) =>
    calibrated(evidence, options.type),
  );
}
