// What the page and its thread say to each other.
import type { OutputFormat } from '../formats/names.js';
import type { AlignProgress, AlignResult } from '../msa/options.js';
import type { AlignRecordsOptions } from '../msa/records/align-records.js';

export interface Input {
  content: string | Uint8Array;
  /** What messages call it. */
  source: string;
}

export interface Job extends Input {
  options: Pick<AlignRecordsOptions, 'preset' | 'type' | 'prove' | 'adjustDirection' | 'codon'>;
  format: OutputFormat;
}

/** There is no score before the first alignment. */
export type Progress = AlignProgress;

export interface Outcome {
  result: AlignResult;
  warnings: string[];
}

export type Order = Job | 'stop';
export type Reply = { progress: Progress } | { outcome: Outcome } | { failure: string };
