import { LEAST_WORKING_BYTES } from '../../search/context.js';
import { RUNTIME_BYTES } from '../../runtime/memory.js';
import { Interrupted, Meter } from '../../runtime/meter.js';
import { fitsPairKernels, Pairs, pairTableBytes } from '../bounds/pairs.js';
import { MAX_SEQUENCES } from '../lattice/packing.js';
import { boundAndImprove } from './beyond-search.js';
import { MAX_TABLE_BYTES, TableMemory } from '../bounds/table-memory.js';
import type { HeuristicName } from '../options.js';
import type { Checkpoints } from './checkpoints.js';
import { closeGap, recruitFor } from './heuristics.js';
import type { Proof } from './proof.js';
import type { ProofState } from './state.js';

/** `capped` is about half a minute on two cores. `quick` is for a user who did not ask for a score. */
const WORK = { quick: 1.5e10, capped: 4.5e10, unlimited: Infinity };

export interface ProofOptions {
  heuristic: HeuristicName;
  effort: keyof typeof WORK;
  search: Proof['search'] & { memoryBytes: number; threads: number };
}

/** A guess at a whole proof, before any table is filled. */
const WORK_PER_PAIR_CELL = 150;

export const LEAST_MEMORY_BYTES = RUNTIME_BYTES + LEAST_WORKING_BYTES;

function tableBudget(memoryBytes: number): number {
  return Math.min(memoryBytes - LEAST_MEMORY_BYTES, MAX_TABLE_BYTES);
}

async function openCheckpoints(
  { objective }: ProofState,
  { heuristic, search }: ProofOptions,
): Promise<Checkpoints | undefined> {
  if (!search.workDirs?.length) return undefined;
  const { Checkpoints } = await import('./checkpoints.js');
  return new Checkpoints(
    search.workDirs,
    objective,
    `${heuristic} ${search.algorithm}`,
    search.tuning?.checkpointMilliseconds,
  );
}

/** Narrows the state's gap until it is closed, the work is spent or the signal fires. */
export async function prove(state: ProofState, options: ProofOptions): Promise<void> {
  const { memoryBytes, threads, signal } = options.search;
  const { objective } = state;
  const isUnlimited = options.effort === 'unlimited';
  const isProvable = objective.lengths.length <= MAX_SEQUENCES && fitsPairKernels(objective);
  if (!isProvable || pairTableBytes(objective.lengths) > tableBudget(memoryBytes)) {
    state.memoryLimited = isProvable && pairTableBytes(objective.lengths) <= tableBudget(Infinity);
    return boundAndImprove(state, { prove: isUnlimited, signal });
  }
  if (state.proven) return;
  const work = (isUnlimited ? undefined : options.search.tuning?.work) ?? WORK[options.effort];
  const checkpoints = await openCheckpoints(state, options);
  const memory = new TableMemory(tableBudget(memoryBytes), threads, new Meter(signal, () => state.report()));
  let finished = false;
  try {
    state.enter('pair tables');
    const pairs = new Pairs(state.objective, memory);
    const search = { ...options.search, directory: checkpoints?.directory };
    const run: Proof = { state, pairs, work, search, checkpoints };
    recruitFor(
      run,
      pairs.all.reduce((sum, { cells }) => sum + cells * WORK_PER_PAIR_CELL, 0),
    );
    await pairs.writeMatchCosts();
    await closeGap(run, options.heuristic);
    finished = true;
  } catch (error) {
    if (!(error instanceof Interrupted)) throw error;
  } finally {
    // A run of capped effort must not throw away a longer one that it took up.
    checkpoints?.directory.close({ keep: !state.proven && (!finished || state.resumed) });
    await memory.close();
  }
}
