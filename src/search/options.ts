export type AlgorithmName =
  | 'pe2a'
  | 'hbddd'
  | 'pedal'
  | 'astar'
  | 'pea'
  | 'ida'
  | 'ida-cr'
  | 'aida'
  | 'aida-cr'
  | 'bfhs'
  | 'iddp'
  | 'frontier'
  | 'fbs'
  | 'pemm';

export interface SearchOptions {
  /** The default is `hbddd` for integer costs and `pedal` for real ones. */
  algorithm?: AlgorithmName;
  /** Look only for solutions that cost less than this, such as the cost of one already known. */
  upperBound?: number;
  /** Stop after this many expansions. The stopping point is the same on every run. */
  maxExpansions?: number;
  /** Partial expansion (`pea`, `pe2a`) keeps successors within this much cost of their parent. Default 0. */
  cutoff?: number;
  threads?: number;
  /** A limit for the whole process. The default follows the container's or the job's limit. */
  memoryBytes?: number;
  /** Where buckets and checkpoints go. The same call on the same directories resumes. */
  workDirs?: readonly string[];
  /** The URL of a Redis server. `exalign worker`s then run the tasks, and must share `workDirs`. */
  queue?: string;
  /** Ends the search early. The promise still resolves, with a valid lower bound. */
  signal?: AbortSignal;
  /** Called about ten times a second. */
  onProgress?: (progress: SearchProgress) => void;
}

export interface SearchProgress {
  /** No solution costs less. */
  lowerBound: number;
  /** Nodes expanded. A node that is expanded again counts again. */
  expanded: number;
  /** Successors kept by expansions, duplicates included. */
  generated: number;
  bytesWritten: number;
}

export interface Solution {
  cost: number;
  /** From the start to a goal. */
  states: Uint32Array[];
  /** `moves[i]` is the number attached to `states[i + 1]`. */
  moves: number[];
}

/** One pass of a layered or iterative algorithm. */
export interface Layer {
  /** Nodes with `f` up to this were expanded. */
  bound: number;
  expanded: number;
}

export type StopReason = 'expansions' | 'signal' | 'memory';

export interface SearchResult extends SearchProgress {
  /** `exhausted` means that there is no solution, or none below `upperBound`. */
  status: 'optimal' | 'exhausted' | 'stopped';
  /** Only algorithms that keep everything in memory, as all do in a browser, stop for `memory`. */
  stoppedBy?: StopReason;
  /** The best solution found. A stopped search may have one too. */
  solution?: Solution;
  /** The most nodes held at once, in memory and on disk. */
  peakStored: number;
  /** Where steps were cut into intervals: the most that the fullest of a step held, over their mean. */
  peakImbalance?: number;
  layers: Layer[];
  /** Whether the search went on from a checkpoint. The counts then include the earlier work. */
  resumed: boolean;
}
