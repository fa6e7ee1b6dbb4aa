// The scores of the preset `accurate`, and of those that keep its older models.
import { defaultMemoryBytes, defaultThreads, usableThreads } from '#host';
import type { SequenceType } from '../../sequence.js';
import { ALPHABETS, encode } from '../records/alphabet.js';
import { type MatchModel, requireRoomForPosteriors } from './match-model.js';
import { OLDER_MODELS } from './older-models/models.js';
import { loadModels, type Models } from '../model/model.js';
import { pairPosteriors, posteriorObjective } from '../model/posteriors.js';
import { consensusOfSequence } from '../profile/profile.js';
import { withTeam } from '../team.js';
import type { GapPenalties, Objective } from '../scoring/objective.js';
import { SparseObjective } from '../scoring/sparse-objective.js';
import type { SparseScores } from '../scoring/sparse-scores.js';

export interface PosteriorOptions {
  type: SequenceType;
  signal?: AbortSignal;
  memoryBytes?: number;
  threads?: number;
  models?: Models;
  onShare?: (share: number, stage: string) => void;
  /** From a work directory, in place of the model's. */
  storedScores?: SparseScores;
}

/** There is no objective if the run is aborted. */
type PosteriorScoring = Promise<{ objective?: Objective; sample?: number[] }>;

/** No proof is conceivable beyond so many sequences, and the score is then over a sample of them. */
const MAX_SEQUENCES = 200;
const SAMPLE_SIZE = 32;

const lengthsOf = (sequences: readonly string[]): number[] => sequences.map(({ length }) => length);

const SHIPPED_MODEL: MatchModel = {
  posteriors(sequences, { type, models = loadModels(type), onShare }, team) {
    const alphabet = ALPHABETS[type];
    const profiles = sequences.map((letters) => consensusOfSequence(alphabet, encode(alphabet, letters)));
    return pairPosteriors(models, profiles, team, (share) => onShare?.(share, 'match probabilities'));
  },
};

export async function accurateScoring(
  preset: string,
  all: readonly string[],
  gaps: GapPenalties,
  options: PosteriorOptions,
): PosteriorScoring {
  const { storedScores, signal, threads = defaultThreads(), memoryBytes = defaultMemoryBytes() } = options;
  if (storedScores) return { objective: new SparseObjective(lengthsOf(all), storedScores, gaps) };
  const model = OLDER_MODELS[preset] ?? SHIPPED_MODEL;
  const sample =
    all.length > MAX_SEQUENCES && !model.takesEverySequence
      ? Array.from({ length: SAMPLE_SIZE }, (_, n) => Math.floor(((n + 0.5) * all.length) / SAMPLE_SIZE))
      : undefined;
  const sequences = sample?.map((row) => all[row]) ?? all;
  requireRoomForPosteriors(model, lengthsOf(sequences), memoryBytes);
  const objective = await withTeam({ threads: usableThreads(threads), signal }, async (team) =>
    posteriorObjective(await model.posteriors(sequences, options, team), lengthsOf(sequences), gaps, team),
  );
  return { objective, sample };
}
