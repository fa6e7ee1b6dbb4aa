import { InputError } from '../errors.js';
import { costAbove } from './costs.js';
import type { Domain, InternalSpec } from './domain.js';
import type { ExecutorFactory } from './execution/executor.js';
import { type StartNode, startOf } from './load-domain.js';
import type { AlgorithmName, Layer, SearchOptions, StopReason } from './options.js';
import { Pacer } from '../runtime/pacer.js';
import { defaultMemoryBytes } from '#host';
import { formatMebibytes, MIB, RUNTIME_BYTES } from '../runtime/memory.js';
import type { WorkDirectory } from './disk/work-directory.js';

/** Options for our own callers. They are not part of the published interface. */
export interface InternalOptions extends SearchOptions {
  /** How much of `memoryBytes` the caller holds already, not counting Node itself. */
  heldBytes?: number;
  /** An open work directory that the caller keeps for several searches, in place of `workDirs`. */
  directory?: WorkDirectory;
  /** Runs the tasks in place of local threads. Every block then goes to a file. */
  executor?: ExecutorFactory;
  /**
   * The default of `cutoff` while the search is in one table. In buckets the default stays 0, because a
   * layer's bound is already a wide window.
   */
  tableCutoff?: number;
  /** Asked when a best-first search has spent `maxExpansions`: how many more it may make, from where it is. */
  moreExpansions?: (progress: { lowerBound: number; expanded: number }) => number;
  tuning?: Tuning;
}

/** Lets tests reach threads, files and checkpoints on tiny inputs. */
export interface Tuning {
  /** Nodes in a task's table. A search that outgrows one table goes to buckets. */
  tableNodes?: number;
  /** Memory for buckets. With 0 they all go to files. */
  residentBytes?: number;
  /** Use threads even for steps that are too small to gain from them. */
  alwaysThreads?: boolean;
  checkpointMilliseconds?: number;
}

export interface Counts {
  expanded: number;
  generated: number;
  bytesWritten: number;
  peakStored: number;
  peakImbalance?: number;
  layers: Layer[];
}

/** How an algorithm ended. Without `stoppedBy` it has proved that nothing beats `path`, or the upper bound. */
export interface Outcome {
  /** States from the start to a goal. */
  path?: Uint32Array[];
  stoppedBy?: StopReason;
}

/** The working memory of one task of the bucket engine. */
export const TASK_BYTES = 44 * MIB;
/** For the main thread's heap while it hands out tasks. */
export const COORDINATOR_BYTES = 12 * MIB;
/** Every search needs this much besides Node and what its caller holds. */
export const LEAST_WORKING_BYTES = TASK_BYTES + COORDINATOR_BYTES;

const PROGRESS_MILLISECONDS = 90;

let hostMemoryBytes: number | undefined;

/** What every algorithm is given: the problem, its limits, and the counts to keep up to date. */
export class SearchContext {
  readonly start: StartNode;
  /** Only solutions below this are wanted. It includes the domain's `maxCost`. */
  readonly upperBound: number;
  maxExpansions: number;
  readonly memoryBytes: number;
  /** What the algorithm may allocate. */
  readonly freeBytes: number;
  readonly pacer: Pacer;
  counts: Counts = { expanded: 0, generated: 0, bytesWritten: 0, peakStored: 0, layers: [] };
  resumed = false;
  /** Where checkpoints go, if anywhere. */
  directory?: WorkDirectory;
  /** No solution costs less. */
  lowerBound: number;
  private reportAt = 0;

  constructor(
    readonly spec: InternalSpec,
    readonly domain: Domain,
    readonly algorithm: AlgorithmName,
    readonly options: InternalOptions,
  ) {
    this.start = startOf(domain);
    this.directory = options.directory;
    const wanted = options.upperBound ?? Infinity;
    this.upperBound = Math.min(
      domain.integerCosts ? Math.ceil(wanted) : wanted,
      costAbove(domain, domain.maxCost ?? Infinity),
    );
    this.lowerBound = Math.min(this.start.h, this.upperBound);
    this.maxExpansions = Math.floor(options.maxExpansions ?? Infinity);
    this.memoryBytes = options.memoryBytes ?? (hostMemoryBytes ??= defaultMemoryBytes());
    this.freeBytes = this.memoryBytes - RUNTIME_BYTES - (options.heldBytes ?? 0);
    this.pacer = new Pacer(options.signal, () => this.report());
    this.requireBytes(LEAST_WORKING_BYTES);
  }

  get tableCutoff(): number {
    return this.options.cutoff ?? this.options.tableCutoff ?? 0;
  }

  get expansionsLeft(): number {
    return this.maxExpansions - this.counts.expanded;
  }

  /** Why the search must stop now, if it must. */
  get stopReason(): StopReason | undefined {
    if (this.expansionsLeft <= 0) return 'expansions';
    return this.pacer.aborted ? 'signal' : undefined;
  }

  /** Whether the search may go on, if need be on a new budget. No task may be under way. */
  goesOn(): boolean {
    if (this.stopReason === 'expansions' && !this.pacer.aborted) {
      const { lowerBound, counts } = this;
      this.maxExpansions = counts.expanded + (this.options.moreExpansions?.({ lowerBound, ...counts }) ?? 0);
    }
    return !this.stopReason;
  }

  /** Whether a search that ended so may be taken up again. Within a caller's directory, a budget is final. */
  isResumable({ stoppedBy }: Outcome): boolean {
    return stoppedBy !== undefined && (stoppedBy === 'signal' || !this.options.directory);
  }

  /** Refuses a memory limit that leaves the algorithm less than `bytes`. */
  requireBytes(bytes: number): void {
    if (bytes <= this.freeBytes) return;
    const needed = formatMebibytes(this.memoryBytes - this.freeBytes + bytes);
    throw new InputError(
      `a memory limit of ${formatMebibytes(this.memoryBytes)} is too small: this search needs at least ${needed}`,
    );
  }

  /** With an inconsistent heuristic the least open `f` can fall, but every earlier bound still holds. */
  raiseLowerBound(bound: number): void {
    this.lowerBound = Math.max(this.lowerBound, Math.min(bound, this.upperBound));
  }

  noteStored(nodes: number): void {
    this.counts.peakStored = Math.max(this.counts.peakStored, nodes);
  }

  /** Tells `onProgress`, unless it was told a moment ago. */
  report(): void {
    if (!this.options.onProgress || performance.now() < this.reportAt) return;
    this.reportAt = performance.now() + PROGRESS_MILLISECONDS;
    const { expanded, generated, bytesWritten } = this.counts;
    this.options.onProgress({ lowerBound: this.lowerBound, expanded, generated, bytesWritten });
  }
}
