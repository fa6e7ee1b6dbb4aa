import type { Meter } from '../../runtime/meter.js';
import { ownersOf, sureness, type SparseScores } from '../scoring/sparse-scores.js';
import { StrongestMatches } from './strongest-matches.js';

/** Less would round to no points or one. */
const LEAST_PROBABILITY = 0.005;
/** Only so many sequences bear witness, so that the work grows no faster than the number of pairs. */
const MAX_WITNESSES = 48;
/** A pair's own probabilities count as much as two witnesses. */
const DIRECT_WEIGHT = 2;

/** The weight of each sequence as a witness: 1 on average, less for one with near copies, 0 if not heard. */
function witnessWeights(links: SparseScores, first: Int32Array, owners: Int32Array): number[] {
  const count = first.length - 1;
  const heard = Math.min(count, MAX_WITNESSES);
  const witnesses = Array.from({ length: heard }, (_, n) => Math.floor((n * count) / heard));
  const weights = new Array<number>(count).fill(0);
  for (const z of witnesses) {
    const likeness = sureness(links, first, owners, z);
    weights[z] = 1 / witnesses.reduce((copies, other) => copies + likeness[other] ** 4, 1);
  }
  const mean = weights.reduce((sum, weight) => sum + weight) / heard;
  return weights.map((weight) => weight / mean);
}

/**
 * Averages each match's probability with those of reaching it by way of each third sequence (Do,
 * Mahabhashyam, Brudno and Batzoglou 2005). Incomplete if the run is aborted.
 */
export async function consistent(
  links: SparseScores,
  first: Int32Array,
  meter: Meter,
): Promise<SparseScores> {
  const { starts, partners, weights } = links;
  const owners = ownersOf(first);
  const witness = witnessWeights(links, first, owners);
  const allWeights = witness.reduce((sum, weight) => sum + weight, DIRECT_WEIGHT);
  const result = new StrongestMatches(first);
  const sums = new Float32Array(owners.length);
  /** Each letter's first entry whose partner is in a sequence after the one at hand. */
  const laterStarts = starts.slice();

  function addPaths(letter: number): void {
    for (let entry = starts[letter]; entry < starts[letter + 1]; entry++) {
      const via = partners[entry];
      if (via > letter) sums[via] += DIRECT_WEIGHT * weights[entry];
      const factor = witness[owners[via]] * weights[entry];
      if (factor === 0) continue;
      for (let next = laterStarts[via], end = starts[via + 1]; next < end; next++) {
        sums[partners[next]] += factor * weights[next];
      }
    }
  }

  function keepAverages(letter: number, i: number): void {
    for (let j = i + 1; j < witness.length; j++) {
      const total = allWeights - witness[i] - witness[j];
      const least = LEAST_PROBABILITY * total;
      for (let partner = first[j], end = first[j + 1]; partner < end; partner++) {
        if (sums[partner] >= least) result.add(letter, j, partner - first[j], sums[partner] / total);
      }
    }
    sums.fill(0, first[i + 1]);
  }

  for (let i = 0; i < witness.length - 1 && !meter.aborted; i++) {
    for (let letter = 0; letter < owners.length; letter++) {
      while (laterStarts[letter] < starts[letter + 1] && partners[laterStarts[letter]] < first[i + 1])
        laterStarts[letter]++;
    }
    for (let letter = first[i]; letter < first[i + 1]; letter++) {
      addPaths(letter);
      keepAverages(letter, i);
      await meter.spend(owners.length);
    }
  }
  return result.build();
}
