import type { AlignResult } from '../msa/options.js';
import type { SequenceType } from '../sequence.js';

const STOPS = {
  effort: 'add --prove to search further',
  'time-limit': 'stopped by the time limit',
  signal: 'interrupted',
};

export function describeFamily(count: number, type: SequenceType): string {
  return `${count} ${type === 'dna' ? 'nucleotide' : 'protein'} sequence${count === 1 ? '' : 's'}`;
}

/** What a run established about its own alignment. */
export function verdict({ status, score, bound, stoppedBy }: AlignResult): string {
  if (status === 'optimal') return `score ${score}, proven optimal`;
  return `score ${score}, at most ${bound - score} below the optimum${reasonForStop(stoppedBy)}`;
}

/** What a run established about another alignment, which scores `given`. */
export function certificate(given: number, { status, score, bound, stoppedBy }: AlignResult): string {
  if (given === bound) return `score ${given}, proven optimal`;
  if (status === 'optimal') return `score ${given}, exactly ${score - given} below the optimum of ${score}`;
  const atLeast = score > given ? `at least ${score - given} and ` : '';
  return `score ${given}, ${atLeast}at most ${bound - given} below the optimum${reasonForStop(stoppedBy)}`;
}

function reasonForStop(stoppedBy: AlignResult['stoppedBy']): string {
  return stoppedBy ? ` (${STOPS[stoppedBy]})` : '';
}
