import type { AlignResult } from '../msa/options.js';
import { uniquenessOf } from '../report/summary.js';
import { byWhat, describeFamily, modelVerdict, scoreGap } from '../report/verdict.js';
import type { Outcome } from './messages.js';

export interface PlainVerdict {
  headline: string;
  meaning: string;
}

const STOPPED = 'Stopped: this is the best so far';
const UNPROVEN = 'Aligned, but not proven optimal';

export const OUT_OF_DATE: PlainVerdict = {
  headline: 'Out of date',
  meaning: 'The sequences or the options have changed since this was made. Align again, or undo the change.',
};

/** What a run established, for a reader who has never heard of a bound. */
export function plainVerdict(result: Outcome['result'], wantsProof = false): PlainVerdict {
  if (!('addedCount' in result)) return verdictOfAligning(result, wantsProof);
  const { addedCount, type, removedLetters, isStopped } = result;
  const dropped = removedLetters > 0 ? ` Letters dropped to keep its length: ${removedLetters}.` : '';
  return {
    headline: isStopped ? STOPPED : `Added ${describeFamily(addedCount, type)}`,
    meaning: `The new rows come last. The columns of the given alignment stay as they were.${dropped}`,
  };
}

function verdictOfAligning(result: AlignResult, wantsProof: boolean): PlainVerdict {
  const { status, alignedBy, stoppedBy, score, bound } = result;
  if (status === 'optimal') {
    const meaning = `No alignment of these sequences has a higher score. ${uniquenessOf(result)}`;
    return { headline: 'Proven optimal', meaning };
  }
  const isStopped = stoppedBy === 'signal';
  if (alignedBy === 'model') {
    if (isStopped)
      return { headline: STOPPED, meaning: `It was aligned ${byWhat(result)}. A full run may do better.` };
    if (wantsProof) return { headline: UNPROVEN, meaning: modelVerdict(result, wantsProof) };
    return {
      headline: 'Aligned by the learned model',
      meaning: 'It is not proven optimal. The confidence under each column says how far to trust it.',
    };
  }
  const gap = `The best possible score is at most ${scoreGap(bound, score)} higher.`;
  if (isStopped) return { headline: STOPPED, meaning: gap };
  const next = wantsProof
    ? 'A proof is out of reach here.'
    : 'To search further, tick “Go on until proven optimal”.';
  return { headline: UNPROVEN, meaning: `${gap} ${next}` };
}
