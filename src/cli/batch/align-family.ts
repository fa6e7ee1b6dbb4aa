// Runs one family of a batch. It commits by rename, so running it twice does no harm.
import { defaultMemoryBytes } from '#host';
import { readAlignment, readSequences, readText } from '../../formats/read.js';
import { checkWritable } from '../../formats/write.js';
import { alignRecords, type AlignRecordsResult } from '../../msa/align-records.js';
import { Outliers, type Outlier } from '../../msa/outliers/outliers.js';
import { checkNamesDiffer } from '../../msa/records/concatenate.js';
import { checkOneType } from '../../msa/records/one-type.js';
import { agreementWith } from '../../msa/scoring/reference.js';
import { withoutGaps, type Sequence, type SequenceType } from '../../sequence.js';
import { isInputError, messageOf } from '../exit.js';
import { CommandLimits } from '../limits.js';
import { writeResults, type Figures } from '../results.js';
import { earlierFigures, writeReceipt } from './receipt.js';
import type { FamilyOutcome, FamilyTask } from './task.js';

/** Never rejects: a bad family is an outcome like any other. */
export async function alignFamily(
  given: FamilyTask,
  signal = new AbortController().signal,
  aligner = alignWithinShare,
): Promise<FamilyOutcome> {
  const outcome: FamilyOutcome = {};
  const onWarning = (message: string): void => {
    outcome.warning = outcome.warning ? `${outcome.warning}; ${message}` : message;
  };
  const warnOfFamily = (message: string): void => onWarning(`${given.name}: ${message}`);
  try {
    const { memoryBytes = defaultMemoryBytes() } = given.options;
    const sequences = await readSequences(given.input, { onWarning, memoryBytes });
    checkOneType(given.input, sequences, given.options);
    checkWritable(sequences, given.format);
    if (given.isForMatrix) checkNamesDiffer(given.name, sequences);
    const tree = given.tree && (await readText(given.tree));
    const task = { ...given, options: { ...given.options, tree } };
    outcome.figures = earlierFigures(task, sequences);
    if (!outcome.figures) {
      const result = await aligner(sequences, task, signal, warnOfFamily);
      if (!result) return { needsAllMemory: true };
      outcome.figures = await write(task, result, signal, warnOfFamily);
      if (!signal.aborted) writeReceipt(task, sequences, outcome.figures);
    }
    outcome.figures.outliers ??= outliersIn(await readAlignment(task.output), outcome.figures.type);
    if (task.reference) {
      const reference = await readAlignment(task.reference, { markCore: true, memoryBytes });
      Object.assign(outcome, agreementWith(reference, await readAlignment(task.output)));
    }
  } catch (error) {
    // It may be a refusal for lack of memory. Any other comes again when the task runs alone.
    if (given.sharesMemory && isInputError(error)) return { needsAllMemory: true };
    outcome.error = { message: messageOf(error), isBadInput: isInputError(error) };
  }
  return outcome;
}

async function alignWithinShare(
  sequences: readonly Sequence[],
  { options, sharesMemory }: FamilyTask,
  signal?: AbortSignal,
  onWarning?: (message: string) => void,
): Promise<AlignRecordsResult | undefined> {
  if (!sharesMemory) return alignRecords(sequences, { ...options, signal, onWarning });
  const cramped = new AbortController();
  const result = await alignRecords(sequences, {
    ...options,
    onWarning,
    signal: AbortSignal.any(signal ? [signal, cramped.signal] : [cramped.signal]),
    onProgress: ({ memoryLimited }) => memoryLimited && cramped.abort(),
  });
  return result.memoryLimited && !signal?.aborted ? undefined : result;
}

function write(
  { input, output, format, options, flags }: FamilyTask,
  result: AlignRecordsResult,
  signal: AbortSignal,
  onWarning: (message: string) => void,
): Promise<Figures> {
  const { threads, memoryBytes: memory, timeLimitSeconds } = options;
  // Time spent in a queue does not count.
  const timeLimit = timeLimitSeconds && Math.max(0, timeLimitSeconds - result.seconds);
  const limits = new CommandLimits({ threads, memory, timeLimit }, signal, onWarning);
  return writeResults(result, { ...flags, output, format, quiet: true }, { source: input, options, limits });
}

/** For the receipt of a release that did not look for them. */
function outliersIn(rows: readonly Sequence[], type: SequenceType): Outlier[] {
  const records = rows.map(withoutGaps);
  const outliers = new Outliers(records, type);
  outliers.checkRows(rows, records, type);
  return outliers.all;
}
