// What the page and its thread say to each other.
import type { OutputFormat } from '../formats/names.js';
import type { AlignResult } from '../msa/options.js';
import type { AlignRecordsOptions } from '../msa/align-records.js';
import type { Moment } from '../report/history.js';

export interface Input {
  content: string | Uint8Array;
  /** What messages call it. */
  source: string;
}

export interface AlignRequest extends Input {
  options: Pick<AlignRecordsOptions, 'preset' | 'type' | 'prove' | 'adjustDirection' | 'codon'>;
  format: OutputFormat;
}

export interface Progress {
  stage: string;
  /** Of the stage's work, from 0 to 1. */
  share: number;
  /** There is no score before the first alignment. */
  moment?: Moment;
}

export interface Outcome {
  result: AlignResult;
  warnings: string[];
}

export type Order = AlignRequest | 'stop';
/** The confidence follows the outcome, since it can take longer than the alignment. */
export type Reply =
  { progress: Progress } | { outcome: Outcome } | { confidence: number[] } | { failure: string };
