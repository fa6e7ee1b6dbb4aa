// The steps that `add` and `merge` share.
import { defaultMemoryBytes } from '#host';
import type { ReadOptions } from '../formats/read.js';
import type { ExtendOptions } from '../msa/extend/given-alignments.js';
import type { AlignmentFlags } from './alignment-options.js';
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
