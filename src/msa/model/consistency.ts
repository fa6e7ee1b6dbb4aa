import { lowestBit } from '../../bits.js';
import { sharedCopy, type Routine, type Team } from '../../runtime/team.js';
import {
  ownersOf,
  scoresOfEntries,
  sureness,
  type Entries,
  type SparseScores,
} from '../scoring/sparse-scores.js';
import { StrongestMatches } from './strongest-matches.js';

/** Less would round to no points or one. */
const LEAST_PROBABILITY = 0.005;
/** Only so many sequences bear witness, so that the work grows no faster than the number of pairs. */
const MAX_WITNESSES = 48;
/** A pair's own probabilities count as much as two witnesses. */
const DIRECT_WEIGHT = 2;
/** A look at the clock and the signal costs as much as a letter of a small family. */
const LETTERS_PER_LOOK = 32;

interface Evidence extends SparseScores {
  first: Int32Array;
  owners: Int32Array;
  witness: Float64Array;
}

/** The weight of each sequence as a witness: 1 on average, less for one with near copies, 0 if not heard. */
function witnessWeights(posteriors: SparseScores, first: Int32Array, owners: Int32Array): Float64Array {
  const count = first.length - 1;
  const heard = Math.min(count, MAX_WITNESSES);
  const witnesses = Array.from({ length: heard }, (_, n) => Math.floor((n * count) / heard));
  const weights = new Float64Array(count);
  for (const z of witnesses) {
    const likeness = sureness(posteriors, first, owners, z);
    weights[z] = 1 / witnesses.reduce((copies, other) => copies + likeness[other] ** 4, 1);
  }
  const mean = weights.reduce((sum, weight) => sum + weight) / heard;
  return weights.map((weight) => weight / mean);
}

/** Each letter's first entry whose partner is at least `least`. */
function entriesFrom({ starts, partners }: SparseScores, least: number): Int32Array {
  const found = new Int32Array(starts.length - 1);
  for (let letter = 0; letter < found.length; letter++) {
    let low = starts[letter];
    for (let high = starts[letter + 1]; low < high;) {
      const middle = (low + high) >>> 1;
      if (partners[middle] < least) low = middle + 1;
      else high = middle;
    }
    found[letter] = low;
  }
  return found;
}

/** Sums the paths from one letter of sequence i at a time to the letters of the later sequences. */
class PathSums {
  readonly result: StrongestMatches;
  /** By later sequence, the weight of all who bear witness to its matches with sequence i. */
  private readonly totals: Float64Array;
  private readonly laterStarts: Int32Array;
  private readonly firstWord: number;
  /** A bit for each letter that a path has reached. */
  private readonly reached: Int32Array;
  private readonly sums: Float32Array;

  constructor(
    private readonly evidence: Evidence,
    i: number,
  ) {
    const { first, owners, witness } = evidence;
    const allWeights = witness.reduce((sum, weight) => sum + weight, DIRECT_WEIGHT);
    this.totals = witness.map((weight) => allWeights - witness[i] - weight);
    this.result = new StrongestMatches(first);
    this.laterStarts = entriesFrom(evidence, first[i + 1]);
    this.firstWord = first[i + 1] >> 5;
    this.reached = new Int32Array((owners.length >> 5) + 1);
    this.sums = new Float32Array(owners.length);
  }

  addPaths(letter: number): void {
    const { laterStarts, sums, reached } = this;
    const { starts, partners, weights, owners, witness } = this.evidence;
    for (let entry = starts[letter]; entry < starts[letter + 1]; entry++) {
      const via = partners[entry];
      if (via > letter) {
        sums[via] += DIRECT_WEIGHT * weights[entry];
        reached[via >> 5] |= 1 << via;
      }
      const factor = witness[owners[via]] * weights[entry];
      if (factor === 0) continue;
      for (let next = laterStarts[via], end = starts[via + 1]; next < end; next++) {
        const partner = partners[next];
        sums[partner] += factor * weights[next];
        reached[partner >> 5] |= 1 << partner;
      }
    }
  }

  /** Moves the letter's sums to the result, which leaves them clear for the next. */
  collect(letter: number): void {
    const { sums, reached, totals, result } = this;
    const { first, owners } = this.evidence;
    for (let word = this.firstWord; word < reached.length; word++) {
      let bits = reached[word];
      if (bits === 0) continue;
      for (reached[word] = 0; bits !== 0; bits &= bits - 1) {
        const partner = 32 * word + lowestBit(bits);
        const sum = sums[partner];
        sums[partner] = 0;
        const j = owners[partner];
        if (sum >= LEAST_PROBABILITY * totals[j]) result.add(letter, j, partner - first[j], sum / totals[j]);
      }
    }
  }
}

/** The new probabilities of one sequence's matches with the later ones. */
export const AVERAGE_PATHS: Routine<Evidence, number, Entries> = {
  name: 'average-paths',
  async run(evidence, i, meter) {
    const { first } = evidence;
    const paths = new PathSums(evidence, i);
    for (let letter = first[i]; letter < first[i + 1]; letter++) {
      paths.addPaths(letter);
      paths.collect(letter);
      if (letter % LETTERS_PER_LOOK !== 0) continue;
      if (meter.aborted) break;
      if (meter.due) await meter.rest();
    }
    return paths.result.take();
  },
};

/**
 * Averages each match's probability with those of reaching it by way of each third sequence (Do,
 * Mahabhashyam, Brudno and Batzoglou 2005). Incomplete if the run is aborted.
 */
export async function consistent(
  posteriors: SparseScores,
  first: Int32Array,
  team: Team,
): Promise<SparseScores> {
  const owners = ownersOf(first);
  const witness = witnessWeights(posteriors, first, owners);
  const [starts, partners, weights] = [
    sharedCopy(posteriors.starts),
    sharedCopy(posteriors.partners),
    sharedCopy(posteriors.weights),
  ];
  const evidence = { starts, partners, weights, first, owners, witness };
  const sequences = Array.from(witness.subarray(1), (_, i) => i);
  const work = partners.length ** 2 / owners.length;
  return scoresOf(await team.map(AVERAGE_PATHS, evidence, sequences, { work }), first);
}

/** `parts` are in the order of their sequences. */
export const scoresOf = (parts: readonly Entries[], first: Int32Array): SparseScores =>
  scoresOfEntries(parts, first[first.length - 1]);
