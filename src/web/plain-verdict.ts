import type { AlignResult } from '../msa/options.js';

export interface PlainVerdict {
  headline: string;
  meaning: string;
}

const STOPPED = 'Stopped: this is the best so far';

/** What a run established, for a reader who has never heard of a bound. */
export function plainVerdict(result: AlignResult, wantsProof = false): PlainVerdict {
  const { status, alignedBy, stoppedBy, score, bound } = result;
  if (status === 'optimal') {
    return { headline: 'Proven optimal', meaning: 'No alignment of these sequences has a higher score.' };
  }
  const isStopped = stoppedBy === 'signal';
  if (alignedBy === 'model') {
    return isStopped
      ? { headline: STOPPED, meaning: "It is the learned model's alignment. A full run may do better." }
      : {
          headline: 'Aligned by the learned model',
          meaning: 'It is not proven optimal. The confidence under each column says how far to trust it.',
        };
  }
  const gap = `The best possible score is at most ${bound - score} higher.`;
  if (isStopped) return { headline: STOPPED, meaning: gap };
  const next = wantsProof
    ? 'A proof is out of reach here.'
    : 'To search further, tick "Go on until proven optimal".';
  return { headline: 'Aligned, but not proven optimal', meaning: `${gap} ${next}` };
}
