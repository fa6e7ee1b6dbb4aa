// What the page and its thread say to each other.
import type { FormatError } from '../formats/lines.js';
import type { OutputFormat } from '../formats/names.js';
import type { AlignRecordsOptions, AlignRecordsResult } from '../msa/align-records.js';
import type { AddOptions, AddResult } from '../msa/extend/add.js';
import type { Moment } from '../report/history.js';

export interface Input {
  content: string | Uint8Array;
  /** What messages call it. */
  source: string;
}

export interface AlignRequest {
  sequences: Input;
  /** An alignment to add the sequences to. */
  base?: Input;
  options: AlignRecordsOptions & AddOptions;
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
  result: AlignRecordsResult | (AddResult & { addedCount: number; isStopped: boolean });
  warnings: string[];
}

/** Where in the sequences' text a fault lies. */
export type Place = Pick<FormatError, 'line' | 'stray'>;

export interface Failure {
  message: string;
  place?: Place;
}

export type Order = AlignRequest | 'stop';
/** The confidence follows the outcome, since it can take longer than the alignment. */
export type Reply =
  { progress: Progress } | { outcome: Outcome } | { confidence: number[] } | { failure: Failure };
