import type { Meter } from '../../runtime/meter.js';
import { firstLetters, type SparseScores } from '../scoring/sparse-scores.js';
import type { GapPenalties } from '../scoring/objective.js';
import { SparseObjective } from '../scoring/sparse-objective.js';
import { consistent } from './consistency.js';
import { encode, type Model } from './model.js';
import { read } from './network.js';
import { pairMatches } from './pair-matches.js';
import { StrongestMatches } from './strongest-matches.js';

/** A certain match scores 100. */
const POINTS_OF_CERTAINTY = 200;

/** The probable matches of every pair of sequences, each pair taken alone. */
async function pairPosteriors(
  model: Model,
  sequences: readonly string[],
  first: Int32Array,
  meter: Meter,
): Promise<SparseScores> {
  const readings = sequences.map((letters) => read(model, encode(model.shape, letters)));
  const links = new StrongestMatches(first);
  for (let i = 0; i < sequences.length; i++) {
    for (let j = i + 1; j < sequences.length && !meter.aborted; j++) {
      for (const { x, y, probability } of pairMatches(model, readings[i], readings[j])) {
        links.add(first[i] + x, j, y, probability);
      }
      await meter.spend(sequences[i].length * sequences[j].length);
    }
  }
  return links.build();
}

/**
 * Scores each match by its probability, so that the best alignment has the most correct pairs of letters in
 * expectation. Gives nothing if the run is aborted first.
 */
export async function posteriorObjective(
  model: Model,
  sequences: readonly string[],
  gaps: GapPenalties,
  meter: Meter,
): Promise<SparseObjective | undefined> {
  const lengths = sequences.map((letters) => letters.length);
  const first = firstLetters(lengths);
  const links = await consistent(await pairPosteriors(model, sequences, first, meter), first, meter);
  if (meter.aborted) return undefined;
  const { weights } = links;
  for (let n = 0; n < weights.length; n++) weights[n] = Math.round(POINTS_OF_CERTAINTY * weights[n]);
  return new SparseObjective(lengths, links, gaps);
}
