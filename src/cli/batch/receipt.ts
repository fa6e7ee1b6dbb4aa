// What a finished family leaves behind, so that the same command need not align it again.
import { createHash } from 'node:crypto';
import { closeSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { namesAScore } from '../../msa/options.js';
import { translate } from '../../msa/records/genetic-codes.js';
import type { Sequence } from '../../sequence.js';
import { syncResult, writeOutput } from '../output.js';
import { isRated, type Figures } from '../results.js';
import { SIDE_FILE_KINDS, type SidePaths } from '../side-files.js';
import type { FamilyTask } from './task.js';

/** A receipt in any other format is ignored, which only costs the family's time again. */
const RECEIPT_FORMAT = 1;
/** Part of every digest. A release that corrects wrong results raises it, so that batches redo them. */
const RESULTS_VALID_SINCE = '0.1.0';

interface Receipt {
  format: number;
  /** Of everything that decides the alignment. */
  taskDigest: string;
  outputDigest: string;
  sideDigests?: SidePaths;
  timeLimitSeconds?: number;
  memoryBytes?: number;
  /** The options named no score. The digest does not tell, since it leaves out `workDirs`. */
  isDefault?: boolean;
  /** Release 0.1 aligned by score alone, and did not say so. */
  figures: Omit<Figures, 'alignedBy'> & Partial<Figures>;
}

const digest = (content: string): string => createHash('sha256').update(content).digest('hex');

const piece = Buffer.allocUnsafe(1 << 16);

/** Piece by piece, since an alignment's file may be larger than the memory limit. */
function digestOfFile(path: string): string {
  const hash = createHash('sha256');
  const file = openSync(path, 'r');
  try {
    for (let length; (length = readSync(file, piece)) > 0;) hash.update(piece.subarray(0, length));
  } finally {
    closeSync(file);
  }
  return hash.digest('hex');
}

/** An option that is not given leaves no trace, so a new one keeps older receipts valid. */
function digestOfTask({ options, format, flags = {} }: FamilyTask, sequences: readonly Sequence[]): string {
  const { maskBelow, minOccupancy } = flags;
  const unimportant = {
    threads: undefined,
    memoryBytes: undefined,
    workDirs: undefined,
    timeLimitSeconds: undefined,
    returnTree: undefined,
  };
  const { matrix = '' } = options;
  const matrixText = statSync(matrix, { throwIfNoEntry: false })?.isFile() && readFileSync(matrix, 'utf8');
  const decisive = { ...options, ...unimportant, maskBelow, minOccupancy };
  return digest(JSON.stringify([RESULTS_VALID_SINCE, sequences, format, decisive, matrixText]));
}

function digestsOfSideFiles({ flags = {} }: FamilyTask): SidePaths {
  const kinds = SIDE_FILE_KINDS.filter((kind) => flags[kind] !== undefined);
  return Object.fromEntries(kinds.map((kind) => [kind, digestOfFile(flags[kind]!)]));
}

export function writeReceipt(task: FamilyTask, sequences: readonly Sequence[], figures: Figures): void {
  const { timeLimitSeconds, memoryBytes } = task.options;
  const receipt: Receipt = {
    format: RECEIPT_FORMAT,
    taskDigest: digestOfTask(task, sequences),
    outputDigest: digestOfFile(task.output),
    sideDigests: digestsOfSideFiles(task),
    timeLimitSeconds,
    memoryBytes,
    isDefault: !namesAScore(task.options),
    figures,
  };
  writeOutput(task.receipt, JSON.stringify(receipt));
  syncResult(task.receipt, figures.seconds);
}

/** Releases that gave no `geneticCode` were right only about genes of whole codons with no inner stop. */
function wasMisread({ figures }: Receipt, { options }: FamilyTask, sequences: readonly Sequence[]): boolean {
  const isPlain = ({ letters }: Sequence): boolean =>
    letters.length % 3 === 0 && !/\*./.test(translate(letters, options.geneticCode ?? 1));
  return Boolean(options.codon) && figures.geneticCode === undefined && !sequences.every(isPlain);
}

/** Those of the receipt, if it answers this task and its files are as they were written. */
export function earlierFigures(task: FamilyTask, sequences: readonly Sequence[]): Figures | undefined {
  try {
    const receipt = JSON.parse(readFileSync(task.receipt, 'utf8')) as Receipt;
    if (receipt.format !== RECEIPT_FORMAT || receipt.taskDigest !== digestOfTask(task, sequences))
      return undefined;
    if (receipt.outputDigest !== digestOfFile(task.output)) return undefined;
    const sideDigests = digestsOfSideFiles(task);
    const isChanged = SIDE_FILE_KINDS.some(
      (kind) => sideDigests[kind] && sideDigests[kind] !== receipt.sideDigests?.[kind],
    );
    if (isChanged || wasMisread(receipt, task, sequences)) return undefined;
    if (receipt.isDefault && namesAScore(task.options)) return undefined;
    const { stoppedBy, memoryLimited } = receipt.figures;
    // A time limit also hurries the rating of columns, which the figures do not tell.
    const mayBeHurried = stoppedBy === 'time-limit' || isRated({ ...task.flags, format: task.format });
    if (mayBeHurried && receipt.timeLimitSeconds !== task.options.timeLimitSeconds) return undefined;
    if (stoppedBy && memoryLimited && receipt.memoryBytes !== task.options.memoryBytes) return undefined;
    return { alignedBy: 'score', ...receipt.figures, resumed: true };
  } catch {
    return undefined;
  }
}
