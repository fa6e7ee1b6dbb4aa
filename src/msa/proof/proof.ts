import type { InternalOptions, Tuning } from '../../search/context.js';
import type { Pairs } from '../bounds/pairs.js';
import { mostItems, type TableMemory } from '../bounds/table-memory.js';
import type { Checkpoints } from './checkpoints.js';
import type { Effort } from './effort.js';
import type { ProofState } from './state.js';

/** Starting threads pays from here on. */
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
}

/** What the stages of one proof share. */
export interface Proof {
  readonly state: ProofState;
  readonly pairs: Pairs;
  readonly effort: Effort;
  /** Infinite when a proof is demanded. */
  readonly work: number;
  readonly search: InternalOptions & { tuning?: ProofTuning };
  readonly checkpoints?: Checkpoints;
}

/** A proof before it has any pair tables. */
export type Setting = Omit<Proof, 'pairs'> & { readonly memory: TableMemory };

export function startThreadsFor(proof: Setting | Proof, work: number): void {
  const { state, search } = proof;
  const { memory } = 'pairs' in proof ? proof.pairs : proof;
  if (work >= THREAD_WORK || search.tuning?.alwaysThreads)
    memory.startThreads(mostItems(state.objective.lengths.length));
}

export function workLeft({ work, pairs }: Proof): number {
  return Math.max(work - pairs.memory.meter.spent, 0);
}

/** How much more than its pairs' optima the best alignment costs. The tables keep it, so that it can expose a false bound. */
export function allowanceOf({ state, pairs }: Proof): number {
  return state.upperBound - pairs.lowerBound;
}
