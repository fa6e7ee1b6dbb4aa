import type { AlignResult } from '../msa/options.js';

export interface PlainVerdict {
  headline: string;
  meaning: string;
}

/** What a run established, for a reader who has never heard of a bound. */
export function plainVerdict(result: AlignResult, wantsProof = false): PlainVerdict {
  const { status, stoppedBy, score, bound } = result;
  if (status === 'optimal') {
    return { headline: 'Proven optimal', meaning: 'No alignment of these sequences has a higher score.' };
  }
  const gap = `The best possible score is at most ${bound - score} higher.`;
  if (stoppedBy === 'signal') return { headline: 'Stopped: this is the best so far', meaning: gap };
  const next = wantsProof
    ? 'A proof is out of reach here.'
    : 'To search further, tick "Go on until proven optimal".';
  return { headline: 'Aligned, but not proven optimal', meaning: `${gap} ${next}` };
}
