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
export function verdict(result: AlignResult): string {
  const { status, score, bound } = result;
  if (status === 'optimal') return `score ${score}, proven optimal`;
  return `score ${score}, at most ${bound - score} below the optimum${reasonForStop(result)}`;
}

/** What a run established about another alignment, which scores `given`. */
export function certificate(given: number, result: AlignResult): string {
  const { status, score, bound } = result;
  if (given === bound) return `score ${given}, proven optimal`;
  if (status === 'optimal') return `score ${given}, exactly ${score - given} below the optimum of ${score}`;
  const atLeast = score > given ? `at least ${score - given} and ` : '';
  return `score ${given}, ${atLeast}at most ${bound - given} below the optimum${reasonForStop(result)}`;
}

function reasonForStop({ stoppedBy, memoryLimited }: AlignResult): string {
  const reasons = [stoppedBy && STOPS[stoppedBy], memoryLimited && 'more --memory may help'].filter(Boolean);
  return reasons.length > 0 ? ` (${reasons.join('; ')})` : '';
}
