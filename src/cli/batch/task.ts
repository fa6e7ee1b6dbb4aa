// One family of a batch. A task is plain data and commits by rename, so running it twice does no harm.
import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { defaultMemoryBytes } from '#host';
import type { OutputFormat } from '../../formats/names.js';
import { readAlignment, readSequences } from '../../formats/read.js';
import { checkWritable, formatAlignment } from '../../formats/write.js';
import type { Agreement } from '../../msa/scoring/compare.js';
import { namesAScore, type AlignResult } from '../../msa/options.js';
import { alignRecords, type AlignRecordsOptions } from '../../msa/align-records.js';
import { checkOneType } from '../../msa/records/one-type.js';
import { agreementWith } from '../../msa/scoring/reference.js';
import type { Sequence } from '../../sequence.js';
import { isInputError, messageOf } from '../exit.js';
import { syncResult, writeOutput, writeResult } from '../output.js';

export interface FamilyTask {
  name: string;
  input: string;
  reference?: string;
  output: string;
  /** Where the finished task leaves its receipt. */
  receipt: string;
  format: OutputFormat;
  options: Omit<AlignRecordsOptions, 'signal' | 'onProgress' | 'onWarning' | 'incumbent'>;
  /** The task has only a share of the memory. If that matters to it, it steps back to be run alone. */
  sharesMemory?: boolean;
}

type Figures = Omit<AlignResult, 'alignment'>;

export interface FamilyOutcome extends Partial<Agreement> {
  /** Present when the alignment was written. */
  figures?: Figures;
  error?: { message: string; isBadInput: boolean };
  warning?: string;
  needsAllMemory?: boolean;
}

/** A receipt in any other format is ignored, which only costs the family's time again. */
const RECEIPT_FORMAT = 1;
/** Part of every digest. A release that corrects wrong results raises it, so that batches redo them. */
const RESULTS_VALID_SINCE = '0.1.0';

interface Receipt {
  format: number;
  /** Of everything that decides the alignment. */
  taskDigest: string;
  outputDigest: string;
  timeLimitSeconds?: number;
  memoryBytes?: number;
  /** The options named no score. The digest does not tell, since it leaves out `workDirs`. */
  isDefault?: boolean;
  /** Release 0.1 aligned by score alone, and did not say so. */
  figures: Omit<Figures, 'alignedBy'> & Partial<Figures>;
}

/** Never rejects: a bad family is an outcome like any other. */
export async function alignFamily(
  task: FamilyTask,
  signal?: AbortSignal,
  aligner = alignWithinShare,
): Promise<FamilyOutcome> {
  const outcome: FamilyOutcome = {};
  const onWarning = (message: string): void => {
    outcome.warning = outcome.warning ? `${outcome.warning}; ${message}` : message;
  };
  try {
    const { memoryBytes = defaultMemoryBytes() } = task.options;
    const sequences = await readSequences(task.input, { onWarning, memoryBytes });
    checkOneType(task.input, sequences, task.options);
    checkWritable(sequences, task.format);
    const taskDigest = digestOfTask(task, sequences);
    outcome.figures = earlierFigures(task, taskDigest);
    if (!outcome.figures) {
      const result = await aligner(sequences, task, signal, (message) =>
        onWarning(`${task.name}: ${message}`),
      );
      if (!result) return { needsAllMemory: true };
      outcome.figures = commit(task, taskDigest, result);
    }
    if (task.reference) {
      const reference = await readAlignment(task.reference, { markCore: true, memoryBytes });
      Object.assign(outcome, agreementWith(reference, await readAlignment(task.output)));
    }
  } catch (error) {
    // It may be a refusal for lack of memory. Any other comes again when the task runs alone.
    if (task.sharesMemory && isInputError(error)) return { needsAllMemory: true };
    outcome.error = { message: messageOf(error), isBadInput: isInputError(error) };
  }
  return outcome;
}

async function alignWithinShare(
  sequences: readonly Sequence[],
  { options, sharesMemory }: FamilyTask,
  signal?: AbortSignal,
  onWarning?: (message: string) => void,
): Promise<AlignResult | undefined> {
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

function commit(task: FamilyTask, taskDigest: string, { alignment, ...figures }: AlignResult): Figures {
  const text = formatAlignment(alignment, { format: task.format, type: figures.type });
  writeResult(task.output, text);
  syncResult(task.output, figures.seconds);
  if (figures.stoppedBy !== 'signal') {
    const { timeLimitSeconds, memoryBytes } = task.options;
    const receipt: Receipt = {
      format: RECEIPT_FORMAT,
      taskDigest,
      outputDigest: digest(text),
      timeLimitSeconds,
      memoryBytes,
      isDefault: !namesAScore(task.options),
      figures,
    };
    writeOutput(task.receipt, JSON.stringify(receipt));
    syncResult(task.receipt, figures.seconds);
  }
  return figures;
}

function earlierFigures(task: FamilyTask, taskDigest: string): Figures | undefined {
  try {
    const receipt = JSON.parse(readFileSync(task.receipt, 'utf8')) as Receipt;
    if (receipt.format !== RECEIPT_FORMAT || receipt.taskDigest !== taskDigest) return undefined;
    if (receipt.outputDigest !== digest(readFileSync(task.output))) return undefined;
    if (receipt.isDefault && namesAScore(task.options)) return undefined;
    const { stoppedBy, memoryLimited } = receipt.figures;
    if (stoppedBy === 'time-limit' && receipt.timeLimitSeconds !== task.options.timeLimitSeconds)
      return undefined;
    if (stoppedBy && memoryLimited && receipt.memoryBytes !== task.options.memoryBytes) return undefined;
    return { alignedBy: 'score', ...receipt.figures, resumed: true };
  } catch {
    return undefined;
  }
}

function digestOfTask({ options, format }: FamilyTask, sequences: readonly Sequence[]): string {
  const resources = {
    threads: undefined,
    memoryBytes: undefined,
    workDirs: undefined,
    timeLimitSeconds: undefined,
  };
  const { matrix = '' } = options;
  const matrixText = statSync(matrix, { throwIfNoEntry: false })?.isFile() && readFileSync(matrix, 'utf8');
  return digest(
    JSON.stringify([RESULTS_VALID_SINCE, sequences, format, { ...options, ...resources }, matrixText]),
  );
}

function digest(content: string | Buffer): string {
  return createHash('sha256').update(content).digest('hex');
}
