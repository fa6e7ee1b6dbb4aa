import { LEAST_WORKING_BYTES } from '../../search/context.js';
import { RUNTIME_BYTES } from '../../runtime/memory.js';
import { Interrupted, Meter } from '../../runtime/meter.js';
import { cheapestBound } from '../bounds/cheapest.js';
import { complement } from '../costs.js';
import { findIncumbent, refineLayout } from '../progressive/incumbent.js';
import { fitsPairKernels, Pairs, pairTableBytes } from '../bounds/pairs.js';
import { MAX_SEQUENCES } from '../lattice/packing.js';
import { boundAndImprove } from './beyond-search.js';
import { MAX_TABLE_BYTES, TableMemory } from '../bounds/table-memory.js';
import type { HeuristicName } from '../options.js';
import type { Checkpoints } from './checkpoints.js';
import { type Effort, isWorthAQuickProof, MANY_SEQUENCES, workOf } from './effort.js';
import { closeGap, recruitFor } from './heuristics.js';
import type { Proof } from './proof.js';
import type { ProofState } from './state.js';

export interface ProofOptions {
  heuristic: HeuristicName;
  effort: Effort;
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

/** A quick proof is given an alignment that was not made for this score. */
async function improveFirstAlignment(state: ProofState, signal?: AbortSignal): Promise<void> {
  const { objective } = state;
  state.offer(await refineLayout(objective, state.layout, { signal }));
  if (!state.proven && objective.lengths.length < MANY_SEQUENCES) {
    state.offer((await findIncumbent(objective, { signal })) ?? state.layout);
  }
}

/** Without a limit to the work, the share of the gap that is closed stands in for the share of it. */
function meterOf(state: ProofState, work: number, signal?: AbortSignal): Meter {
  let firstGap: number | undefined;
  const meter = new Meter(signal, () => {
    if (state.stage !== 'pair tables') firstGap ??= state.gap;
    state.advanceTo(work < Infinity ? meter.spent / work : firstGap ? 1 - state.gap / firstGap : 0);
    state.report();
  });
  return meter;
}

async function proveByTables(state: ProofState, options: ProofOptions): Promise<void> {
  const { effort } = options;
  const { memoryBytes, threads, signal, tuning } = options.search;
  const work =
    (effort === 'unlimited' ? undefined : tuning?.work) ?? workOf(effort, state.objective.lengths.length);
  const checkpoints = await openCheckpoints(state, options);
  const memory = new TableMemory(tableBudget(memoryBytes), threads, meterOf(state, work, signal));
  let finished = false;
  try {
    state.enter('pair tables');
    const pairs = new Pairs(state.objective, memory);
    const search = { ...options.search, directory: checkpoints?.directory };
    const run: Proof = { state, pairs, effort, work, search, checkpoints };
    recruitFor(
      run,
      Math.min(
        work,
        pairs.all.reduce((sum, { cells }) => sum + cells * WORK_PER_PAIR_CELL, 0),
      ),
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

async function narrowGap(state: ProofState, options: ProofOptions): Promise<void> {
  const { objective } = state;
  const { effort } = options;
  const { memoryBytes, signal } = options.search;
  if (effort === 'none' || (effort === 'quick' && !isWorthAQuickProof(objective.lengths))) return;
  const isProvable = objective.lengths.length <= MAX_SEQUENCES && fitsPairKernels(objective);
  if (!isProvable || pairTableBytes(objective.lengths) > tableBudget(memoryBytes)) {
    state.memoryLimited = isProvable && pairTableBytes(objective.lengths) <= tableBudget(Infinity);
    if (effort !== 'quick') await boundAndImprove(state, { prove: effort === 'unlimited', signal });
    return;
  }
  if (effort === 'quick') await improveFirstAlignment(state, signal);
  if (!state.proven) await proveByTables(state, options);
}

/** Narrows the state's gap until it is closed, the work is spent or the signal fires. */
export async function prove(state: ProofState, options: ProofOptions): Promise<void> {
  state.raiseLowerBound(complement(state.objective, cheapestBound(state.objective)));
  if (!state.proven && !options.search.signal?.aborted) await narrowGap(state, options);
  if (!options.search.signal?.aborted) state.advanceTo(1);
}
