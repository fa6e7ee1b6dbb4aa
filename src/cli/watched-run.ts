// The steps that `align` and `score --certify` share.
import { formatInStyle } from '../formats/write.js';
import { align } from '../msa/align.js';
import type { AlignProgress, AlignResult } from '../msa/options.js';
import type { Sequence } from '../sequence.js';
import { alignOptions, outputFormat, type AlignmentFlags } from './alignment-options.js';
import { EXIT } from './exit.js';
import { interruptSignal } from './interrupt.js';
import type { CommonFlags } from './options.js';
import { isPath, writeOutput } from './output.js';
import { startProgress } from './progress.js';

export interface WatchedRun {
  result: AlignResult;
  /** The moments at which the score or the bound moved. */
  history: AlignProgress[];
  exitCode: number;
}

/** Aligns under a progress bar. Ctrl-C ends the search, but not the command. */
export async function alignWatched(
  sequences: readonly Sequence[],
  flags: AlignmentFlags & CommonFlags,
  incumbent?: readonly Sequence[],
): Promise<WatchedRun> {
  const signal = interruptSignal();
  const bar = await startProgress(flags);
  const history: AlignProgress[] = [];
  let widestGap = 0;
  const onProgress = (progress: AlignProgress): void => {
    const { stage, seconds, score, bound } = progress;
    const gap = bound - score;
    if (!Number.isFinite(gap)) return bar.update(0, stage);
    if (score !== history.at(-1)?.score || bound !== history.at(-1)?.bound) history.push({ ...progress });
    widestGap = Math.max(widestGap, gap);
    const closed = widestGap === 0 ? 1 : 1 - gap / widestGap;
    bar.update(closed, `${Math.round(seconds)} s | score ${score} | gap ${gap} | ${stage}`);
  };
  try {
    const result = await align(sequences, { ...alignOptions(flags), incumbent, signal, onProgress });
    history.push({ stage: 'done', seconds: result.seconds, score: result.score, bound: result.bound });
    const isUnproven = flags.prove && result.status !== 'optimal';
    return {
      result,
      history,
      exitCode: signal.aborted ? EXIT.interrupted : isUnproven ? EXIT.unproven : EXIT.done,
    };
  } finally {
    bar.stop();
  }
}

export async function writeAlignment({ alignment, type }: AlignResult, flags: AlignmentFlags): Promise<void> {
  const { NO_COLOR, TERM } = process.env;
  const inColour = !isPath(flags.output) && process.stdout.isTTY && !NO_COLOR && TERM !== 'dumb';
  const paint = inColour
    ? (await import('../report/terminal.js')).painterFor(type)
    : (residues: string) => residues;
  writeOutput(flags.output, formatInStyle(alignment, outputFormat(flags), { type, paint }));
}
