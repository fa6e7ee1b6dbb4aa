import type { AlignResult } from '../msa/options.js';
import type { SequenceType } from '../sequence.js';

export function describeFamily(count: number, type: SequenceType): string {
  return `${count} ${type === 'dna' ? 'nucleotide' : 'protein'} sequence${count === 1 ? '' : 's'}`;
}

/** Without the noise that subtracting decimals leaves. No score has more than four. */
export const scoreGap = (higher: number, lower: number): number => Number((higher - lower).toFixed(4));

const TOO_MANY = 'under this scoring a proof is out of reach for so many sequences';

function uniqueness({ unique }: AlignResult): string {
  if (unique === undefined) return '';
  return unique ? ' and unique' : ', tied with other alignments';
}

/** What a run established about its own alignment. */
export function verdict(result: AlignResult, wantsProof = false): string {
  const { status, score, bound } = result;
  if (status === 'optimal') return `score ${score}, proven optimal${uniqueness(result)}`;
  if (result.alignedBy === 'model') {
    const why = wantsProof && result.sampleSize ? ` (${TOO_MANY})` : '';
    return `score ${score}, aligned ${byWhat(result)}; not proven optimal${why}`;
  }
  return `score ${score}, at most ${scoreGap(bound, score)} below the optimum (${reasonForStop(result, wantsProof)})`;
}

/** For a reader of the model's alignment, to whom its score means nothing. */
export function modelVerdict(result: AlignResult, wantsProof = false): string {
  const proof = wantsProof && result.sampleSize ? ` It is not proven optimal: ${TOO_MANY}.` : '';
  return `Aligned ${byWhat(result)}.${proof} The confidence under each column says how far to trust it.`;
}

/** What made an alignment that was not chosen for its score. */
export function byWhat({ stoppedBy = 'effort', finishedByMatrix }: Partial<AlignResult>): string {
  if (finishedByMatrix)
    return `in haste by a matrix, ${stoppedBy === 'signal' ? 'after an interrupt' : 'to keep the time limit'}`;
  const haste = { effort: '', 'time-limit': ' within the time limit', signal: ' until interrupted' };
  return `by the learned model${haste[stoppedBy]}`;
}

function otherChoice({ differenceFromModel }: AlignResult): string {
  if (differenceFromModel === undefined) return '';
  return ` (--no-proof gives the learned model's alignment, ${Math.round(100 * differenceFromModel)}% different)`;
}

/** The line that ends a run. The model's alignment was not made for the score, so its gap would tell nothing. */
export function closingLine(result: AlignResult, wantsProof = false): string {
  const { alignment, type, status, alignedBy, scoring, sampleSize } = result;
  const family = describeFamily(alignment.length, type);
  if (alignedBy === 'score' || status === 'optimal' || sampleSize) {
    return `${family}; ${scoring}: ${verdict(result, wantsProof)}${otherChoice(result)}`;
  }
  return `${family} aligned ${byWhat(result)}, in ${alignment[0].letters.length} columns`;
}

/** What a run established about another alignment, which scores `given`. */
export function certificate(given: number, result: AlignResult, wantsProof = false): string {
  const { status, score, bound } = result;
  if (given === bound) return `score ${given}, proven optimal${uniqueness(result)}`;
  if (status === 'optimal')
    return `score ${given}, exactly ${scoreGap(score, given)} below the optimum of ${score}`;
  const atLeast = score > given ? `at least ${scoreGap(score, given)} and ` : '';
  return `score ${given}, ${atLeast}at most ${scoreGap(bound, given)} below the optimum (${reasonForStop(result, wantsProof)})`;
}

function reasonForStop({ stoppedBy = 'effort', memoryLimited }: AlignResult, wantsProof: boolean): string {
  const reason = {
    effort: wantsProof ? 'a proof is out of reach' : 'add --prove to search further',
    'time-limit': 'stopped by the time limit',
    signal: 'interrupted',
  }[stoppedBy];
  return memoryLimited ? `${reason}; more --memory may help` : reason;
}
