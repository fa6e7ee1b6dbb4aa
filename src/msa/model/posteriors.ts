import type { Routine, Team } from '../../runtime/team.js';
import type { Alphabet } from '../records/alphabet.js';
import { findStretches } from '../profile/anchors.js';
import type { Consensus } from '../profile/profile.js';
import type { GapPenalties } from '../scoring/objective.js';
import { SparseObjective } from '../scoring/sparse-objective.js';
import { firstLetters } from '../scoring/sparse-scores.js';
import { AT_ANY_LENGTH, closenessTable } from '../tree/closeness.js';
import { consistent, scoresOf } from './consistency.js';
import { withTraits, type Model, type Models } from './model.js';
import { mayFold, needsDepth } from './depth.js';
import { matchesOf, read } from './network.js';
import { forEachMatch, type Reading } from './pair-table.js';
import { StrongestMatches, type Entries } from './strongest-matches.js';
import { traitsOf } from './traits.js';
import { bandOf } from './windows.js';

/** A certain match scores 100. */
export const POINTS_OF_CERTAINTY = 200;
const WORK_PER_CELL = 10;

interface Readings {
  model: Model;
  alphabet: Alphabet;
  readings: Reading[];
  codes: Uint8Array[];
  closeness: Float32Array;
  first: Int32Array;
}

/** The probable matches of one profile with each later one, each pair taken alone. */
export const MATCH_LATER: Routine<Readings, number, Entries> = {
  name: 'match-later',
  async run({ model, alphabet, readings, codes, closeness: table, first }, i, meter) {
    const strongest = new StrongestMatches(first);
    for (let j = i + 1; j < readings.length && !meter.aborted; j++) {
      const closeness = table[i * readings.length + j];
      const band = bandOf(
        findStretches(alphabet, codes[i], codes[j]),
        codes[i].length,
        codes[j].length,
        closeness,
      );
      const matches = matchesOf(model, readings[i], readings[j], closeness, band);
      forEachMatch(matches, (x, y, probability) => strongest.add(first[i] + x, j, y, probability));
      if (meter.due) await meter.rest();
    }
    return strongest.take();
  },
};

export async function pairPosteriors(
  models: Models,
  profiles: readonly Consensus[],
  team: Team,
  onShare?: (share: number) => void,
): Promise<Entries[]> {
  const { alphabet } = profiles[0].profile;
  const codes = profiles.map((consensus) => consensus.codes);
  const lengths = codes.map(({ length }) => length);
  const first = firstLetters(lengths);
  const closeness = closenessTable(alphabet, codes, codes, AT_ANY_LENGTH);
  let model = needsDepth(profiles, mayFold(models, profiles)) ? (models.wide ?? models.deep) : models.quick;
  if (model.shape.readsTraits) model = withTraits(model, traitsOf(models.quick, profiles, closeness));
  const readings: Reading[] = [];
  for (const consensus of profiles) {
    if (team.meter.aborted) return [];
    readings.push(read(model, consensus));
    if (team.meter.due) await team.meter.rest();
  }
  const common = { model, alphabet, readings, codes, first, closeness };
  const work = (WORK_PER_CELL * first[codes.length] ** 2) / 2;
  return team.map(
    MATCH_LATER,
    common,
    codes.slice(1).map((_, i) => i),
    { work, onShare },
  );
}

function turnIntoPoints(weights: Float32Array): void {
  for (let n = 0; n < weights.length; n++) weights[n] = Math.round(POINTS_OF_CERTAINTY * weights[n]);
}

/**
 * Scores each match by its consistent probability, so that the best alignment has the most correct pairs of
 * letters in expectation. Gives nothing if the run is aborted first.
 */
export async function posteriorObjective(
  posteriors: readonly Entries[],
  lengths: readonly number[],
  gaps: GapPenalties,
  team: Team,
): Promise<SparseObjective | undefined> {
  const first = firstLetters(lengths);
  const scores = team.meter.aborted ? undefined : await consistent(scoresOf(posteriors, first), first, team);
  if (!scores || team.meter.aborted) return undefined;
  turnIntoPoints(scores.weights);
  return new SparseObjective(lengths, scores, gaps);
}
