// What a run and its workers say to each other, once they are known to be of one version.
import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import type { AlignOptions, AlignResult } from '../msa/options.js';
import type { Job } from '../search/execution/executor.js';

/** What a worker loads once for each workload, from the shared directory. A probe only looks for workers. */
export type Setup = { kind: 'probe' } | { kind: 'search'; job: Job } | FamiliesSetup;

export interface FamiliesSetup {
  kind: 'families';
  /** A `matrix` is the name of a file in the workload's matrix folder. */
  options: AlignOptions;
}

export interface FamilyAnswer {
  result: AlignResult;
  warnings: string[];
}

/** One attempt at a task. A worker that it names in `avoid` declines it. */
export interface Attempt {
  payload: string;
  avoid: string[];
}

export interface Failure {
  worker: string;
  memoryBytes: number;
  cause: string;
  /** The error's own, if it has one. */
  code?: string;
  isBadInput: boolean;
  /** The worker's task before this one went well. */
  wasHealthy: boolean;
}

export type Outcome = { payload: string } | { failure: Failure } | { declined: true };

export const WORKLOAD_FOLDER_PREFIX = 'exalign-queue-';
export const SETUP_FILE = 'setup';
export const MATRIX_FOLDER = 'matrix';

export const newId = (): string => randomBytes(8).toString('hex');
export const isId = (text: unknown): text is string =>
  typeof text === 'string' && /^[0-9a-f]{16}$/.test(text);

/** A workload has a folder in each of its directories. Finding it shows that the directory is shared. */
export const workloadFolder = (dir: string, id: string): string => join(dir, WORKLOAD_FOLDER_PREFIX + id);
