// The scores of the presets `accurate` and `accurate-1`.
import { defaultMemoryBytes, defaultThreads, usableThreads } from '#host';
import type { SequenceType } from '../../sequence.js';
import { ALPHABETS, encode } from '../records/alphabet.js';
import { firstReleasePosteriors } from './older-models/accurate-1/posteriors.js';
import { requireRoomForPosteriors } from './limits.js';
import { loadModels, type Models } from '../model/model.js';
import { pairPosteriors, posteriorObjective } from '../model/posteriors.js';
import { consensusOfSequence } from '../profile/profile.js';
import { withTeam } from '../team.js';
import type { GapPenalties, Objective } from '../scoring/objective.js';

export interface PosteriorOptions {
  type: SequenceType;
  signal?: AbortSignal;
  memoryBytes?: number;
  threads?: number;
  models?: Models;
}

/** There is no objective if the run is aborted. */
type PosteriorScoring = Promise<{ objective?: Objective; sample?: number[] }>;

/** No proof is conceivable beyond so many sequences, and the score is then over a sample of them. */
const MAX_SEQUENCES = 200;
const SAMPLE_SIZE = 32;

const lengthsOf = (sequences: readonly string[]): number[] => sequences.map(({ length }) => length);

export async function accurateScoring(
  all: readonly string[],
  gaps: GapPenalties,
  options: PosteriorOptions,
): PosteriorScoring {
  const { type, signal, threads = defaultThreads(), memoryBytes = defaultMemoryBytes() } = options;
  const sample =
    all.length > MAX_SEQUENCES
      ? Array.from({ length: SAMPLE_SIZE }, (_, n) => Math.floor(((n + 0.5) * all.length) / SAMPLE_SIZE))
      : undefined;
  const sequences = sample?.map((row) => all[row]) ?? all;
  requireRoomForPosteriors(lengthsOf(sequences), memoryBytes);
  const alphabet = ALPHABETS[type];
  const profiles = sequences.map((letters) => consensusOfSequence(alphabet, encode(alphabet, letters)));
  const objective = await withTeam({ threads: usableThreads(threads), signal }, async (team) => {
    const posteriors = await pairPosteriors(options.models ?? loadModels(type), profiles, team);
    return posteriorObjective(posteriors, lengthsOf(sequences), gaps, team);
  });
  return { objective, sample };
}

export async function firstReleaseScoring(
  sequences: readonly string[],
  gaps: GapPenalties,
  options: PosteriorOptions,
): PosteriorScoring {
  const { type, signal, threads = defaultThreads(), memoryBytes = defaultMemoryBytes() } = options;
  requireRoomForPosteriors(lengthsOf(sequences), memoryBytes, { hasWholeTables: true });
  const objective = await withTeam({ threads: usableThreads(threads), signal }, async (team) =>
    posteriorObjective(
      await firstReleasePosteriors(type, sequences, team.meter),
      lengthsOf(sequences),
      gaps,
      team,
    ),
  );
  return { objective };
}
