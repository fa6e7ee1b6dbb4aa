import type { ExecutorFactory } from '../search/execution/executor.js';
import type { Sequence, SequenceType } from '../sequence.js';
import type { ProofTuning } from './proof/proof.js';

export const HEURISTICS = ['shifted', 'pairs', 'one-triple'] as const;
export type HeuristicName = (typeof HEURISTICS)[number];

/** Penalties are in score units and multiples of 0.5. Each one given overrides the preset's. */
export interface ScoringOptions {
  preset?: string;
  /** The name of a built-in matrix, or the path of a file in NCBI layout. */
  matrix?: string;
  /** Detected from the letters when absent. */
  type?: SequenceType;
  gapOpen?: number;
  gapExtend?: number;
  endGapOpen?: number;
  endGapExtend?: number;
}

export interface AlignOptions extends ScoringOptions {
  /** Go on until the proof. Otherwise effort is capped by a count of work. */
  prove?: boolean;
  timeLimitSeconds?: number;
  memoryBytes?: number;
  threads?: number;
  /** Where the search spills and keeps checkpoints. The same call on the same directories resumes. */
  workDirs?: readonly string[];
  /** @internal Runs the search's tasks on other machines. Every search then needs the work directories. */
  executor?: ExecutorFactory;
  /** @internal */
  tuning?: ProofTuning;
  algorithm?: string;
  heuristic?: HeuristicName;
  /** Partial expansion keeps successors within this much cost of their parent. */
  cutoff?: number;
  /** An alignment of the same sequences to start from. It is returned unless a better one is found. */
  incumbent?: readonly Sequence[];
  /** Ends the run early. The promise still resolves, with the best alignment so far and a valid bound. */
  signal?: AbortSignal;
  onProgress?: (progress: AlignProgress) => void;
}

export interface AlignProgress {
  stage: string;
  seconds: number;
  /** The best alignment's score so far. */
  score: number;
  /** No alignment scores higher. */
  bound: number;
  /** Set once `memoryBytes` has changed the course of the run. */
  memoryLimited?: boolean;
}

export interface AlignResult {
  /** The input's sequences in their order, with gaps. */
  alignment: Sequence[];
  status: 'optimal' | 'bounded';
  score: number;
  /** No alignment scores higher. Equals `score` exactly when the status is `optimal`. */
  bound: number;
  /** Why a `bounded` run ended. */
  stoppedBy?: 'effort' | 'time-limit' | 'signal';
  /** Set when `memoryBytes` changed the course of the run, so that more memory might give another result. */
  memoryLimited?: boolean;
  /** The scoring in words, such as "PAM250, gaps 10 + 1 per letter, end gaps 2 + 0.5 per letter". */
  scoring: string;
  type: SequenceType;
  expanded: number;
  generated: number;
  bytesWritten: number;
  /** The most search nodes held at once, in memory and on disk. */
  peakStored: number;
  /** Where steps were cut into intervals: the most that the fullest of a step held, over their mean. */
  peakImbalance?: number;
  resumed: boolean;
  seconds: number;
}
