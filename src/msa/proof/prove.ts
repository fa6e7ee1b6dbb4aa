import { LEAST_WORKING_BYTES } from '../../search/context.js';
import { RUNTIME_BYTES } from '../../search/resources.js';
import { Interrupted, Meter } from '../bounds/meter.js';
import { Pairs } from '../bounds/pairs.js';
import { MAX_TABLE_BYTES, Workspace } from '../bounds/workspace.js';
import type { HeuristicName } from '../options.js';
import type { Checkpoints } from './checkpoints.js';
import { closeGap, recruitFor } from './heuristics.js';
import type { Run } from './run.js';
import type { Standing } from './standing.js';

export interface ProofOptions {
  heuristic: HeuristicName;
  work: number;
  search: Run['search'] & { memoryBytes: number; threads: number };
}

/** A guess at a whole proof, before any table is filled. */
const WORK_PER_PAIR_CELL = 150;

export const LEAST_MEMORY_BYTES = RUNTIME_BYTES + LEAST_WORKING_BYTES;

export function tableBudget(memoryBytes: number): number {
  return Math.min(memoryBytes - LEAST_MEMORY_BYTES, MAX_TABLE_BYTES);
}

async function openCheckpoints(
  { objective }: Standing,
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

/** Narrows the standing's gap until it is closed, the work is spent or the signal fires. */
export async function prove(standing: Standing, options: ProofOptions): Promise<void> {
  const { memoryBytes, threads, signal } = options.search;
  if (standing.proven) return;
  const checkpoints = await openCheckpoints(standing, options);
  const workspace = new Workspace(
    tableBudget(memoryBytes),
    threads,
    new Meter(signal, () => standing.report()),
  );
  let finished = false;
  try {
    standing.enter('pair tables');
    const pairs = new Pairs(standing.objective, workspace);
    const search = { ...options.search, directory: checkpoints?.directory };
    const run: Run = { standing, pairs, work: options.work, search, checkpoints };
    await recruitFor(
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
    checkpoints?.directory.close({ keep: !standing.proven && (!finished || standing.resumed) });
    await workspace.close();
  }
}
