// One family of a batch, and what came of it. Both are plain data, which can go to a thread or another machine.
import type { OutputFormat } from '../../formats/names.js';
import type { AlignRecordsOptions } from '../../msa/align-records.js';
import type { MaskOptions } from '../../msa/records/mask.js';
import type { Agreement } from '../../msa/scoring/compare.js';
import type { Figures } from '../results.js';
import type { SidePaths } from '../side-files.js';

export interface FamilyTask {
  name: string;
  input: string;
  reference?: string;
  /** The file of a guide tree. */
  tree?: string;
  output: string;
  /** Where the finished task leaves its receipt. */
  receipt: string;
  format: OutputFormat;
  options: Omit<AlignRecordsOptions, 'signal' | 'onProgress' | 'onWarning' | 'incumbent'>;
  /** As `align` would have them for this family. */
  flags?: SidePaths & MaskOptions;
  isForMatrix?: boolean;
  /** The task has only a share of the memory. If that matters to it, it steps back to be run alone. */
  sharesMemory?: boolean;
}

export interface FamilyOutcome extends Partial<Agreement> {
  /** Present when the alignment was written. */
  figures?: Figures;
  error?: { message: string; isBadInput: boolean };
  warning?: string;
  needsAllMemory?: boolean;
}
