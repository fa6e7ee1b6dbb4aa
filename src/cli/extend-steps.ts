// The steps that `add` and `merge` share.
import { defaultMemoryBytes } from '#host';
import type { ReadOptions } from '../formats/read.js';
import type { Extended, ExtendOptions } from '../msa/extend/given-alignments.js';
import { rateColumns } from '../msa/rate.js';
import { outputFormat, type AlignmentFlags } from './alignment-options.js';
import { tell } from './exit.js';
import { CommandLimits } from './limits.js';
import type { CommonFlags } from './options.js';
import { showShare, startProgress } from './progress.js';

export type ExtendFlags = CommonFlags &
  Pick<AlignmentFlags, 'output' | 'format' | 'type' | 'threads' | 'memory' | 'timeLimit'>;

export const readOptions = (flags: ExtendFlags): ReadOptions => ({
  onWarning: (message) => tell(flags, message),
  memoryBytes: flags.memory ?? defaultMemoryBytes(),
});

/** Works under a progress bar. Ctrl-C hurries the rest, and sets the exit code. */
export async function extend<Result>(
  flags: ExtendFlags,
  work: (options: ExtendOptions & Required<Pick<ExtendOptions, 'signal' | 'onShare'>>) => Promise<Result>,
): Promise<Result> {
  const limits = new CommandLimits(flags);
  const bar = await startProgress(flags);
  try {
    const result = await work({ ...limits.now, type: flags.type, onShare: showShare(bar) });
    limits.finish();
    return result;
  } finally {
    bar.stop();
  }
}

/** Adds the confidence if the output is a figure, which has a track for it. */
export async function ratedForFigure<Result extends Extended>(
  result: Result,
  options: ExtendOptions,
  flags: ExtendFlags,
): Promise<Result & { confidence?: number[] }> {
  if (outputFormat(flags) !== 'svg') return result;
  return { ...result, confidence: await rateColumns(result.alignment, { ...options, type: result.type }) };
}
