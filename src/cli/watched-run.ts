// The steps that `align` and `score --certify` share.
import { checkColumns } from '../formats/figure/svg.js';
import { formatInPieces } from '../formats/write.js';
import { namesAScore, needsEvidence, type AlignProgress, type AlignResult } from '../msa/options.js';
import { alignRecords, type AlignRecordsOptions } from '../msa/align-records.js';
import { History, type Moment } from '../report/history.js';
import { painterFor } from '../report/terminal.js';
import { scoreGap } from '../report/verdict.js';
import { optimiseLess } from '../runtime/node/compiler.js';
import type { Sequence, SequenceType } from '../sequence.js';
import { alignOptions, outputFormat, type AlignmentFlags } from './alignment-options.js';
import { EXIT } from './exit.js';
import type { CommandLimits } from './limits.js';
import type { CommonFlags } from './options.js';
import { isPath, syncResult, writeResult } from './output.js';
import { showShare, startProgress } from './progress.js';
import { withExecutor } from './queue.js';
import { isTerminal, STANDARD_OUTPUT } from './streams.js';

/** A family of so many is the model's alone, and takes long enough for the compiler to matter. */
const MANY_SEQUENCES = 40;

export interface WatchedRun {
  result: AlignResult;
  history: Moment[];
  exitCode: number;
}

/** Aligns under a progress bar. Ctrl-C ends the search, but not the command. */
export async function alignWatched(
  sequences: readonly Sequence[],
  flags: AlignmentFlags & CommonFlags,
  limits: CommandLimits,
  options: AlignRecordsOptions,
): Promise<WatchedRun> {
  if (sequences.length >= MANY_SEQUENCES && !namesAScore({ ...alignOptions(flags), ...options }))
    optimiseLess();
  const bar = await startProgress(flags);
  const history = new History();
  let figures = '';
  const onProgress = (progress: AlignProgress): void => {
    history.record(progress);
    figures = `score ${progress.score} | gap ${scoreGap(progress.bound, progress.score)} | `;
  };
  const onShare = showShare(bar, () => figures);
  try {
    onShare(0, 'starting');
    const result = await withExecutor(flags, limits.now.signal, (onQueue) =>
      alignRecords(sequences, {
        ...alignOptions(flags),
        ...onQueue,
        ...options,
        ...limits.now,
        onProgress,
        onShare,
      }),
    );
    history.record(result);
    const isUnproven = (flags.prove || needsEvidence(options)) && result.status !== 'optimal';
    return {
      result,
      // The model's alignment was not made for the score, so its gap would tell nothing.
      history: result.alignedBy === 'score' ? history.moments : [],
      exitCode: isUnproven ? EXIT.unproven : EXIT.done,
    };
  } finally {
    bar.stop();
  }
}

interface Written {
  alignment: readonly Sequence[];
  type: SequenceType;
  confidence?: readonly number[];
  /** Some were left out, so a figure cannot number the rest. */
  lacksLetters?: boolean;
  /** How long it took to find. */
  seconds?: number;
}

export async function writeAlignment(
  { alignment, type, confidence, lacksLetters, seconds = 0 }: Written,
  flags: AlignmentFlags,
): Promise<void> {
  const inColour = !isPath(flags.output) && !process.env.NO_COLOR && isTerminal(STANDARD_OUTPUT);
  const paint = inColour ? await painterFor(type) : (residues: string) => residues;
  const { columns } = flags;
  checkColumns(columns, alignment[0].letters.length);
  const format = outputFormat(flags);
  const style = { type, paint, confidence, columns, countsResidues: format === 'svg' && !lacksLetters };
  writeResult(flags.output, () => formatInPieces(alignment, format, style));
  syncResult(flags.output, seconds);
}
