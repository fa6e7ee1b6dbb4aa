import { Meter } from '../../runtime/meter.js';
import type { InternalOptions, Tuning } from '../../search/context.js';
import { fitsPairKernels, Pairs, pairTableBytes } from '../bounds/pairs.js';
import { MAX_TABLE_BYTES, MAX_TABLE_SEQUENCES, mostItems, TableMemory } from '../bounds/table-memory.js';
import type { Layout } from '../layout.js';
import { LEAST_MEMORY_BYTES } from '../memory.js';
import type { Checkpoints } from './checkpoints.js';
import { type Effort, workOf } from './effort.js';
import type { HeuristicName } from './heuristic-names.js';
import type { ProofState } from './state.js';

/** Less work is done before another thread could start. */
const THREAD_WORK = 1.5e8;

/** Lets tests reach every stage on tiny families. */
export interface ProofTuning extends Tuning {
  /** In place of the default count of work. */
  work?: number;
  /** How far apart the layers are that a sweep keeps. */
  spacing?: number;
  /** Sweeps to make before the first search. */
  sweepsFirst?: number;
  /** Leaves it to the exact search to find the optimum. */
  noBeam?: boolean;
  /** Leaves no family to the tables that cuts can take. */
  onlyCuts?: boolean;
  /** A family whose pairs have more cells is cut into pieces, where it can be. */
  pieceCells?: number;
  /** Even small tables begin with a rehearsal. */
  alwaysRehearses?: boolean;
  /** Even small tables have snapshots taken of their shifts. */
  alwaysSnapshots?: boolean;
}

export interface ProofOptions {
  heuristic: HeuristicName;
  effort: Effort;
  /** For a piece of a family: its share of the work. */
  pieceWork?: number;
  /** Asked before a quick proof grows dear. It gives up if an optimum like this alignment would be of no use. */
  isUseless?: (layout: Layout) => Promise<boolean>;
  /** Tells a work directory what a model's scores were made for. */
  scoredInput?: readonly string[];
  search: InternalOptions & { tuning?: ProofTuning; memoryBytes: number; threads: number };
}

/** One way to narrow a proof's gap. Once the signal has fired, it may throw `Interrupted`. */
export interface Method {
  appliesTo(proof: Proof): boolean;
  /** Says whether the methods after it could still do any good. */
  narrow(proof: Proof): Promise<'go on' | 'final'>;
}

/** A proof whose pairs lie in the tables' memory. */
export type TableProof = Proof & { readonly pairs: Pairs };

/** What the methods of one proof share. The memory and the work directories are opened by the first that needs them. */
export class Proof {
  readonly effort: Effort;
  readonly heuristic: HeuristicName;
  /** Infinite when a proof is demanded. */
  readonly work: number;
  /** Counts the work of the tables, the cuts and the search. Checkpoints hold its count. */
  readonly meter: Meter;
  search: ProofOptions['search'];
  checkpoints?: Checkpoints;
  pairs?: Pairs;
  /** Set once the bound is at least the sum of the pairs' optima. */
  hasPairBound = false;
  /** Set if the pairs' slack is measured, but shifting was too dear to begin. */
  awaitsTriples = false;
  private memory?: TableMemory;
  private firstGap?: number;

  constructor(
    readonly state: ProofState,
    readonly options: ProofOptions,
  ) {
    const { effort, heuristic, pieceWork, search } = options;
    [this.effort, this.heuristic, this.search] = [effort, heuristic, search];
    const count = state.objective.lengths.length;
    this.work =
      effort === 'unlimited' ? Infinity : (pieceWork ?? search.tuning?.work ?? workOf(effort, count));
    this.meter = new Meter(search.signal, () => this.reportShare());
  }

  get workLeft(): number {
    return Math.max(this.work - this.meter.spent, 0);
  }

  /** Whether the pair tables fit within a limit on the run's memory. */
  fitsTables(memoryBytes = this.search.memoryBytes): boolean {
    const { objective } = this.state;
    return (
      !this.search.tuning?.onlyCuts &&
      objective.lengths.length <= MAX_TABLE_SEQUENCES &&
      fitsPairKernels(objective) &&
      pairTableBytes(objective.lengths) <= tableBudget(memoryBytes)
    );
  }

  async openMemory(): Promise<TableMemory> {
    if (this.memory) return this.memory;
    const { search, meter } = this;
    this.memory = new TableMemory(tableBudget(search.memoryBytes), search.threads, meter);
    if (search.workDirs?.length) {
      const { Checkpoints } = await import('./checkpoints.js');
      this.checkpoints = await Checkpoints.open(this.state.objective, this.options, meter);
      this.search = { ...search, directory: this.checkpoints.directory };
    }
    return this.memory;
  }

  async openPairs(): Promise<TableProof> {
    const pairs = this.pairs ?? new Pairs(this.state.objective, await this.openMemory());
    return Object.assign(this, { pairs });
  }

  /** Starts the other threads, if so much work is worth them. */
  startThreadsFor(work: number): void {
    if (work >= THREAD_WORK || this.search.tuning?.alwaysThreads)
      this.memory?.startThreads(mostItems(this.state.objective.lengths.length));
  }

  async close({ isFinished }: { isFinished: boolean }): Promise<void> {
    const { proven, resumed } = this.state;
    // A run of capped effort must not throw away a longer one that it took up.
    this.checkpoints?.directory.close({ keep: !proven && (!isFinished || resumed) });
    await this.memory?.close();
  }

  /** Without a limit to the work, the share of the gap that is closed stands in for the share of it. */
  private reportShare(): void {
    const { state, work, meter } = this;
    if (state.stage !== 'pair tables') this.firstGap ??= state.gap;
    state.advanceTo(work < Infinity ? meter.spent / work : this.firstGap ? 1 - state.gap / this.firstGap : 0);
    state.report();
  }
}

function tableBudget(memoryBytes: number): number {
  return Math.min(memoryBytes - LEAST_MEMORY_BYTES, MAX_TABLE_BYTES);
}

/** How much more than its pairs' optima the best alignment costs. The tables keep it, so that it can expose a false bound. */
export function allowanceOf({ state, pairs }: TableProof): number {
  return state.upperBound - pairs.lowerBound;
}
