// What the model makes of the pairs of letters in an alignment's columns, for a sample of the rows.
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

/** All pairs are scored within each of a few panels of rows. Long sequences get smaller panels. */
const PANELS = 4;
const [MIN_PANEL, MAX_PANEL] = [6, 20];
const PANEL_LETTERS = 10000;
/** So many cells, about a third of a second's, are worked out even after a stop. Anchors narrow long tables. */
const [BRIEF_CELLS, MAX_CELLS_PER_LETTER] = [3e7, 1000];
export const LEAST_SUPPORT = 0.1;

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

/** Rows for the columns in which no panel has a pair of letters, the fullest first. */
function panelForSparseColumns(rows: readonly Sequence[], panels: readonly number[][]): number[] {
  const hasLetter = (row: number, column: number): boolean => rows[row].letters[column] !== GAP;
  const hasPair = (panel: readonly number[], column: number): boolean =>
    panel.filter((row) => hasLetter(row, column)).length > 1;
  const owners: { column: number; rows: number[] }[] = [];
  for (let column = 0; panels.length > 1 && column < rows[0].letters.length; column++) {
    if (panels.some((panel) => hasPair(panel, column))) continue;
    const own = [];
    for (let row = 0; row < rows.length; row++) if (hasLetter(row, column)) own.push(row);
    if (own.length > 1) owners.push({ column, rows: own });
  }
  const panel = new Set<number>();
  for (const { column, rows: own } of owners.sort((a, b) => b.rows.length - a.rows.length)) {
    if (panel.size + 2 > panels[0].length) break;
    if (!hasPair([...panel], column)) panel.add(own[0]).add(own[own.length - 1]);
  }
  return [...panel];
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
export type Tallies = Record<'pairs' | 'support' | 'consistentSupport' | 'inverseSupport', Float64Array>;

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
  layoutOfRows(panel).columns.forEach((columns, row) => columnOf.set(columns, first[row]));
  const direct = scoresOf(await pairPosteriors(models, profiles, team), first);
  if (team.meter.aborted) return false;
  const support = supportOfLetters(direct, columnOf, 1);
  const witnessed = await consistent(direct, first, team);
  if (team.meter.aborted) return false;
  // The roots of consistent probabilities tell faint support from none.
  const [firm, faint] = [1, 0.5].map((power) => supportOfLetters(witnessed, columnOf, power));
  const counts = new Uint8Array(tallies.pairs.length);
  columnOf.forEach((column, letter) => {
    tallies.pairs[column] += 2 * counts[column]++;
    tallies.consistentSupport[column] += firm[letter];
    tallies.support[column] += support[letter];
  });
  columnOf.forEach((column, letter) => {
    const others = counts[column] - 1;
    if (others > 0) tallies.inverseSupport[column] += others / (faint[letter] / others + LEAST_SUPPORT);
  });
  return true;
}

export async function tallyRows(rows: readonly Sequence[], options: ConfidenceOptions): Promise<Tallies> {
  const { type, models = loadModels(type), signal, timeLimitSeconds, onWarning } = options;
  const sequences = rows.map((row) => withoutGaps(row).letters);
  const lengths = sequences.map(({ length }) => length);
  const drawn = panelsOf(sequences);
  const sparse = panelForSparseColumns(rows, drawn);
  const wanted = sparse.length > 1 ? [...drawn, sparse] : drawn;
  let size = Math.max(2, wanted[0].length);
  const allowed = allowanceForDistance(sequences);
  while (size > 2 && !fits(allowed(needToRate(rows, lengths, size)), options)) size--;
  const threads = admit(allowed(needToRate(rows, lengths, size)), options);
  const panels = wanted.map((panel) => panel.slice(0, size));

  const zeros = (): Float64Array => new Float64Array(rows[0].letters.length);
  const tallies = { pairs: zeros(), support: zeros(), consistentSupport: zeros(), inverseSupport: zeros() };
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
