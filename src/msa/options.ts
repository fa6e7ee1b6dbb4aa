import type { ExecutorFactory } from '../search/execution/executor.js';
import type { Sequence, SequenceType } from '../sequence.js';
import type { ProofFindings } from './certificate/findings.js';
import type { Models } from './model/model.js';
import type { HeuristicName } from './proof/heuristic-names.js';
import type { ProofTuning } from './proof/proof.js';
import type { ScoringOptions } from './scoring/options.js';

export interface AlignOptions extends ScoringOptions {
  /** Go on until the proof. Otherwise effort is capped by a count of work. */
  prove?: boolean;
  /** `false` gives the learned model's alignment, with no attempt at a proof. No score can then be named. */
  proof?: boolean;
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
  /** A guide tree in Newick's brackets, whose leaves are the sequences' names. */
  tree?: string;
  /** Adds `tree` to the result. */
  returnTree?: boolean;
  /** Adds `confidence` to the result. */
  confidence?: boolean;
  /** Adds `certificate` to a proven result. It names a score. */
  certificate?: boolean;
  /** Adds `margins` and `unique` to a proven result. It names a score. */
  margins?: boolean;
  /** @internal The genetic code that the sequences are a translation by, which a certificate holds. */
  translatedBy?: number;
  /** @internal In place of the shipped ones, to measure on families that they were not trained on. */
  models?: Models;
  /** Called once there is an alignment, and as its score or the bound moves. */
  onProgress?: (progress: AlignProgress) => void;
  /** Called from the start, with how much of the stage or of the proof's effort is done, from 0 to 1. */
  onShare?: (share: number, stage: string) => void;
  onWarning?: (message: string) => void;
}

const SCORE_OPTIONS = ['preset', 'matrix', 'gapOpen', 'gapExtend', 'endGapOpen', 'endGapExtend'] as const;
const SEARCH_OPTIONS = ['incumbent', 'algorithm', 'heuristic', 'cutoff', 'executor', 'tuning'] as const;

/** Whether the caller has asked for a score to be maximised, rather than for a right alignment soon. */
export function namesAScore(options: AlignOptions): boolean {
  const isGiven = [...SCORE_OPTIONS, ...SEARCH_OPTIONS].some((name) => options[name] !== undefined);
  return isGiven || Boolean(options.prove) || Boolean(options.workDirs?.length) || needsEvidence(options);
}

export const needsEvidence = ({ certificate, margins }: AlignOptions): boolean =>
  Boolean(certificate || margins);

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

export interface AlignResult extends ProofFindings {
  /** The input's sequences in their order, with gaps. */
  alignment: Sequence[];
  /** Whether the alignment was chosen for its score, or is the learned model's. */
  alignedBy: 'score' | 'model';
  /** Set if the default's optimum lacks much of the model's alignment: the share of its pairs of letters. */
  differenceFromModel?: number;
  /** Set when a stop left the model no time, so that a matrix finished its alignment in haste. */
  finishedByMatrix?: boolean;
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
  /** Set if the score and the bound are over a sample of so many sequences. */
  sampleSize?: number;
  type: SequenceType;
  /** For each column, the chance that a pair of its letters is rightly aligned. */
  confidence?: number[];
  /** The guide tree, in Newick's brackets. */
  tree?: string;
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
