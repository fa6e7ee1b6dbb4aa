import { fixedRandom } from '../../random.js';
import type { Limits } from '../../runtime/limits.js';
import type { Team } from '../../runtime/team.js';
import { withTimeLimit } from '../../runtime/time-limit.js';
import { GAP, withoutGaps, type Sequence, type SequenceType } from '../../sequence.js';
import { ALPHABETS, encode, type Alphabet } from '../records/alphabet.js';
import { distinctSequences } from '../records/family.js';
import { layoutOfRows } from '../layout.js';
import { admit, allowanceForDistance, fits, needToRate } from '../memory.js';
import { consensusOfSequence } from '../profile/profile.js';
import { withTeam } from '../team.js';
import { firstLetters, type SparseScores } from '../scoring/sparse-scores.js';
import { consistent, scoresOf } from './consistency.js';
import { loadModels, type Models } from './model.js';
import { pairPosteriors } from './posteriors.js';

/** After a stop, or in little memory, the columns are still rated, from fewer rows. */
export interface ConfidenceOptions extends Limits {
  type: SequenceType;
  models?: Models;
}

/** What is known of one column's pairs of letters. */
export interface ColumnEvidence {
  /** The mean probability of the sampled pairs; without any, a guess from the neighbours. */
  support: number;
  /** The harmonic mean of its letters' support, which falls if any one of them is astray. */
  weakSupport: number;
  /** The support of a wide stretch around it. */
  wideSupport: number;
  /** The share of identical pairs in a short stretch. */
  identity: number;
  /** The share of the rows with a letter in it, and the same with its two neighbours. */
  occupancy: number;
  nearOccupancy: number;
  letters: number;
}

/** All pairs are scored within each of a few panels of rows. Long sequences get smaller panels. */
const PANELS = 4;
const [MIN_PANEL, MAX_PANEL] = [6, 20];
const PANEL_LETTERS = 10000;
/** So many cells, about a third of a second's, are worked out even after a stop. Anchors narrow long tables. */
const [BRIEF_CELLS, MAX_CELLS_PER_LETTER] = [3e7, 1000];
const LEAST_SUPPORT = 0.1;
/** In columns. */
const [SHORT_RADIUS, WIDE_RADIUS] = [5, 30];

/** Of the terms of `termsOf`, by logistic regression: see `npm run bench -- confidence`. */
const CALIBRATION: Record<SequenceType, number[]> = {
  protein: [-0.19, -0.15, 2.21, -0.76, 0.12, 4.54, 0.03, -2.34],
  dna: [-1.07, 0.84, 0.46, -0.21, 0.03, 0.28, 1.09, -0.59],
};

const logit = (probability: number): number => Math.log((probability + 0.01) / (1.01 - probability));

export const termsOf = (evidence: ColumnEvidence): number[] => [
  1,
  ...[evidence.support, evidence.weakSupport, evidence.wideSupport, evidence.nearOccupancy].map(logit),
  evidence.identity,
  evidence.occupancy,
  1 / Math.sqrt(evidence.letters),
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

/** As many rows of a panel as are quick to compare, but two at least. */
function briefPart(panel: readonly number[], length: number): number[] {
  const pairs = BRIEF_CELLS / (length * Math.min(length, MAX_CELLS_PER_LETTER));
  return panel.slice(0, Math.max(2, Math.floor(0.5 + Math.sqrt(2 * pairs))));
}

/** For each letter, the sum of a power of its probabilities with the others in its column. */
function supportOfLetters(
  { starts, partners, weights }: SparseScores,
  columnOf: Int32Array,
  power: number,
): Float64Array {
  return new Float64Array(columnOf.length).map((_, letter) => {
    const column = columnOf[letter];
    let sum = 0;
    for (let entry = starts[letter]; entry < starts[letter + 1]; entry++)
      if (columnOf[partners[entry]] === column) sum += weights[entry] ** power;
    return sum;
  });
}

/** By column: sums over the sampled pairs, each taken from both ends. */
type Tallies = Record<'pairs' | 'support' | 'identical' | 'inverseSupport', Float64Array>;

/** Whether the panel was finished before a stop. If not, the tallies stay as they were. */
async function tallyPanel(
  tallies: Tallies,
  panel: readonly string[],
  { alphabet, models }: { alphabet: Alphabet; models: Models },
  team: Team,
): Promise<boolean> {
  const profiles = panel.map((row) =>
    consensusOfSequence(alphabet, encode(alphabet, row.replaceAll(GAP, ''))),
  );
  const first = firstLetters(profiles.map(({ codes }) => codes.length));
  const columnOf = new Int32Array(first[panel.length]);
  const codes = new Uint8Array(first[panel.length]);
  layoutOfRows(panel).columns.forEach((columns, row) => {
    columnOf.set(columns, first[row]);
    codes.set(profiles[row].codes, first[row]);
  });
  const direct = scoresOf(await pairPosteriors(models, profiles, team), first);
  if (team.meter.aborted) return false;
  const support = supportOfLetters(direct, columnOf, 1);
  // The roots of consistent probabilities tell faint support from none.
  const faint = supportOfLetters(await consistent(direct, first, team), columnOf, 0.5);
  if (team.meter.aborted) return false;
  const kinds = alphabet.size + 1;
  const [counts, alike] = [1, kinds].map((size) => new Uint8Array(size * tallies.pairs.length));
  columnOf.forEach((column, letter) => {
    tallies.pairs[column] += 2 * counts[column]++;
    tallies.identical[column] += 2 * alike[column * kinds + codes[letter]]++;
    tallies.support[column] += support[letter];
  });
  columnOf.forEach((column, letter) => {
    const others = counts[column] - 1;
    if (others > 0) tallies.inverseSupport[column] += others / (faint[letter] / others + LEAST_SUPPORT);
  });
  return true;
}

async function tallyRows(rows: readonly Sequence[], options: ConfidenceOptions): Promise<Tallies> {
  const { type, models = loadModels(type), signal, timeLimitSeconds, onWarning } = options;
  const sequences = rows.map((row) => withoutGaps(row).letters);
  const lengths = sequences.map(({ length }) => length);
  const wanted = panelsOf(sequences);
  let size = Math.max(2, wanted[0].length);
  const allowed = allowanceForDistance(sequences);
  while (size > 2 && !fits(allowed(needToRate(rows, lengths, size)), options)) size--;
  const threads = admit(allowed(needToRate(rows, lengths, size)), options);
  const panels = wanted.map((panel) => panel.slice(0, size));

  const zeros = (): Float64Array => new Float64Array(rows[0].letters.length);
  const tallies = { pairs: zeros(), support: zeros(), identical: zeros(), inverseSupport: zeros() };
  /** Gives the number of rows that were compared. */
  const tally = (some: readonly number[][], stop?: AbortSignal): Promise<number> =>
    withTeam({ threads, signal: stop }, async (team) => {
      let compared = 0;
      for (const panel of some) {
        if (team.meter.aborted) break;
        const texts = panel.map((row) => rows[row].letters);
        if (await tallyPanel(tallies, texts, { alphabet: ALPHABETS[type], models }, team))
          compared += panel.length;
      }
      return compared;
    });
  const compared =
    (await tally(panels, withTimeLimit(signal, timeLimitSeconds))) ||
    (await tally([briefPart(panels[0], lengths[panels[0][0]])]));
  const planned = wanted.flat().length;
  if (compared < planned) {
    const cause = compared < panels.flat().length ? 'the run was stopped' : 'memory is short';
    onWarning?.(`the confidence is rough: ${cause}, so it rests on ${compared} rows in place of ${planned}`);
  }
  return tallies;
}

/** For each column, the ratio of two sums over those within `radius`. */
function ratiosAround(parts: Float64Array, wholes: Float64Array, radius: number): Float64Array {
  return parts.map((_, column) => {
    let [part, whole] = [0, 0];
    for (
      let other = Math.max(0, column - radius);
      other <= column + radius && other < parts.length;
      other++
    ) {
      part += parts[other];
      whole += wholes[other];
    }
    return Math.min(1, part / whole || 0);
  });
}

export async function columnEvidence(
  rows: readonly Sequence[],
  options: ConfidenceOptions,
): Promise<ColumnEvidence[]> {
  const { pairs, support, identical, inverseSupport } = await tallyRows(rows, options);
  const width = pairs.length;
  const letters = new Float64Array(width);
  for (const { letters: row } of rows)
    for (let column = 0; column < width; column++) if (row[column] !== GAP) letters[column]++;

  const [own, near, wide] = [0, SHORT_RADIUS, WIDE_RADIUS].map((radius) =>
    ratiosAround(support, pairs, radius),
  );
  const identity = ratiosAround(identical, pairs, SHORT_RADIUS);
  const nearOccupancy = ratiosAround(letters, new Float64Array(width).fill(rows.length), 1);
  return Array.from(letters, (count, column) => ({
    support: pairs[column] > 0 ? own[column] : near[column] / 2,
    weakSupport: pairs[column] > 0 ? Math.min(1, pairs[column] / inverseSupport[column] - LEAST_SUPPORT) : 0,
    wideSupport: wide[column],
    identity: identity[column],
    occupancy: count / rows.length,
    nearOccupancy: nearOccupancy[column],
    letters: count,
  }));
}

/** The chance that a pair of a column's letters is rightly aligned. It is 0 where there is no pair. */
export function calibrated(evidence: ColumnEvidence, type: SequenceType): number {
  if (evidence.letters < 2) return 0;
  const odds = termsOf(evidence).reduce((sum, term, n) => sum + term * CALIBRATION[type][n], 0);
  return Math.round(1000 / (1 + Math.exp(-odds))) / 1000;
}

export async function confidenceOf(rows: readonly Sequence[], options: ConfidenceOptions): Promise<number[]> {
  return (await columnEvidence(rows, options)).map((evidence) => calibrated(evidence, options.type));
}
