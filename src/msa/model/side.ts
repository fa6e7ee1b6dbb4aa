import { consensusOf, type Consensus, type Profile } from '../profile/profile.js';
import type { Range } from './features.js';
import type { Model } from './model.js';
import { DEEP_COLUMNS, read } from './network.js';
import { gapWeightsIn, type Reading } from './pair-table.js';

/** What has been read of a consensus that may serve several merges. */
export interface Side extends Consensus {
  readings?: Map<Model, { whole?: Reading; columnsRead: number }>;
}

export function sideOf(profile: Profile): Side {
  // Every merge comes here, and V8 is slow to add a field to a spread object.
  const { columns, codes } = consensusOf(profile);
  return { profile, columns, codes, readings: new Map() };
}

function partOf(whole: Reading, [from, to]: Range): Reading {
  const [dimensions, weights] = [whole.embeddings.length / whole.width, gapWeightsIn(whole)];
  return {
    width: to - from,
    embeddings: whole.embeddings.subarray(from * dimensions, to * dimensions),
    gaps: whole.gaps.subarray(from * weights, (to + 1) * weights),
    genes: whole.genes && {
      chances: whole.genes.chances.subarray(from, to),
      shares: whole.genes.shares.subarray(from, to),
    },
  };
}

/** Ranges are read as they are needed, until that has cost as much as reading the whole and keeping it. */
export function readingOf(model: Model, side: Side, range: Range): Reading {
  const { length } = side.codes;
  if (!side.readings || length > DEEP_COLUMNS) return read(model, side, range);
  const kept = side.readings.get(model) ?? { columnsRead: 0 };
  side.readings.set(model, kept);
  kept.columnsRead += range[1] - range[0];
  if (kept.columnsRead < 0.8 * length) return read(model, side, range);
  return partOf((kept.whole ??= read(model, side)), range);
}
