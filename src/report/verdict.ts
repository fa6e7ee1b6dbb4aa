import type { AlignResult } from '../msa/options.js';
import type { SequenceType } from '../sequence.js';

const STOPS = {
  effort: '--prove searches on',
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

function reasonForStop(stoppedBy: AlignResult['stoppedBy']): string {
  return stoppedBy ? ` (${STOPS[stoppedBy]})` : '';
}
