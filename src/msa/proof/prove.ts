import { LEAST_WORKING_BYTES } from '../../search/context.js';
import { RUNTIME_BYTES } from '../../runtime/memory.js';
import { Interrupted, Meter } from '../../runtime/meter.js';
import { cheapestBound } from '../bounds/cheapest.js';
import { complement, dearestEdge } from '../scoring/costs.js';
import { findIncumbent } from '../progressive/incumbent.js';
import { refineLayout } from '../refine/refine.js';
import { fitsPairKernels, Pairs, pairTableBytes } from '../bounds/pairs.js';
import { fitsLattice } from '../lattice/packing.js';
import { fitsBandedPairs } from '../bounds/banded/banded-pair.js';
import { OutOfTableMemory } from '../bounds/kernels.js';
import { MatrixObjective } from '../scoring/matrix-objective.js';
import type { Objective } from '../scoring/objective.js';
import type { SparseObjective } from '../scoring/sparse-objective.js';
import { boundAndImprove, provePair } from './beyond-search.js';
import { BranchAndCut, suitsBranchAndCut } from './branch-and-cut.js';
import { MAX_TABLE_BYTES, MAX_TABLE_SEQUENCES, TableMemory } from '../bounds/table-memory.js';
import type { HeuristicName } from './heuristic-names.js';
import type { Checkpoints } from './checkpoints.js';
import { type Effort, isWorthAQuickProof, MANY_SEQUENCES, pairCells, workOf } from './effort.js';
import { closeGap } from './heuristics.js';
import { proveInPieces } from './pieces.js';
import { type Proof, startThreadsFor, type Setting } from './proof.js';
import type { ProofState } from './state.js';

export interface ProofOptions {
  heuristic: HeuristicName;
  effort: Effort;
  /** For a piece of a family: its share of the work. */
  pieceWork?: number;
  search: Proof['search'] & { memoryBytes: number; threads: number };
}

/** A guess at a whole proof, before any table is filled. */
const WORK_PER_PAIR_CELL = 150;

/** Few sequences that cuts do not settle soon are better left to three-way tables. */
const FEW_SEQUENCES_CUT_WORK = 5e9;

/** Past so many cells in its pairs a family is cut, if it can be, and its pieces are cut down to these. */
const [MAX_WHOLE_CELLS, MAX_PIECE_CELLS] = [2e7, 1e6];

const CLOSE_EDGES_PER_PAIR = 0.25;

export const LEAST_MEMORY_BYTES = RUNTIME_BYTES + LEAST_WORKING_BYTES;

function tableBudget(memoryBytes: number): number {
  return Math.min(memoryBytes - LEAST_MEMORY_BYTES, MAX_TABLE_BYTES);
}

function workFor({ objective }: ProofState, { effort, pieceWork, search }: ProofOptions): number {
  if (effort === 'unlimited') return Infinity;
  return pieceWork ?? search.tuning?.work ?? workOf(effort, objective.lengths.length);
}

async function openCheckpoints(
  { objective }: ProofState,
  { heuristic, search }: ProofOptions,
  meter: Meter,
): Promise<Checkpoints | undefined> {
  if (!search.workDirs?.length) return undefined;
  const { Checkpoints } = await import('./checkpoints.js');
  return Checkpoints.open(
    search.workDirs,
    objective,
    `${heuristic} ${search.algorithm}`,
    meter,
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

const fitsTables = (objective: Objective, budgetBytes: number): boolean =>
  objective.lengths.length <= MAX_TABLE_SEQUENCES &&
  fitsPairKernels(objective) &&
  pairTableBytes(objective.lengths) <= budgetBytes;

async function proveByTables({ memory, ...setting }: Setting, heuristic: HeuristicName): Promise<void> {
  const { state, work } = setting;
  state.enter('pair tables');
  const pairs = new Pairs(state.objective, memory);
  const proof: Proof = { ...setting, pairs };
  startThreadsFor(proof, Math.min(work, pairCells(state.objective.lengths) * WORK_PER_PAIR_CELL));
  await pairs.writeMatchCosts();
  await closeGap(proof, heuristic);
}

/** Returns false if memory ended it. */
async function proveByCuts(
  setting: Setting,
  objective: SparseObjective,
  hasTables: boolean,
): Promise<boolean> {
  const { state, memory, checkpoints } = setting;
  const count = objective.lengths.length;
  const work =
    hasTables && count < MANY_SEQUENCES ? Math.min(setting.work / 4, FEW_SEQUENCES_CUT_WORK) : setting.work;
  checkpoints?.restoreBounds(state);
  state.enter('pair tables');
  try {
    await memory.scoped(() => new BranchAndCut({ ...setting, work }, objective).closeGap());
    return true;
  } catch (error) {
    if (!(error instanceof OutOfTableMemory)) throw error;
    state.memoryLimited = true;
    return false;
  }
}

async function inTableMemory(
  state: ProofState,
  options: ProofOptions,
  use: (setting: Setting) => Promise<void>,
): Promise<void> {
  const { effort } = options;
  const { memoryBytes, threads, signal } = options.search;
  const work = workFor(state, options);
  const memory = new TableMemory(tableBudget(memoryBytes), threads, meterOf(state, work, signal));
  let checkpoints: Checkpoints | undefined;
  let finished = false;
  try {
    checkpoints = await openCheckpoints(state, options, memory.meter);
    const search = { ...options.search, directory: checkpoints?.directory };
    await use({ state, memory, effort, work, search, checkpoints });
    finished = true;
  } catch (error) {
    if (!(error instanceof Interrupted)) throw error;
  } finally {
    // A run of capped effort must not throw away a longer one that it took up.
    checkpoints?.directory.close({ keep: !state.proven && (!finished || state.resumed) });
    await memory.close();
  }
}

/** Returns false if the family is better proven whole, or has to be. */
async function tryPieces(state: ProofState, options: ProofOptions, tablesFit: boolean): Promise<boolean> {
  const { objective } = state;
  const { effort, heuristic, pieceWork, search } = options;
  // Without a search, the pieces take minutes.
  const isInReach =
    fitsLattice(objective) ||
    (effort === 'unlimited' && heuristic === 'shifted' && objective.lengths.length <= MAX_TABLE_SEQUENCES);
  if (!(objective instanceof MatrixObjective) || !isInReach) return false;
  const maxCells = search.tuning?.pieceCells ?? (pieceWork === undefined ? MAX_WHOLE_CELLS : MAX_PIECE_CELLS);
  // Only a whole family has checkpoints.
  const staysWhole = tablesFit && (effort === 'quick' || heuristic !== 'shifted' || search.workDirs?.length);
  if (staysWhole || pairCells(objective.lengths) <= maxCells || !fitsBandedPairs(objective)) return false;
  const work = workFor(state, options);
  const forPiece = {
    ...options,
    pieceWork: work / 2,
    search: { ...search, workDirs: undefined, executor: undefined },
  };
  const isCut = await proveInPieces(state, objective, { ...search, work }, (piece) => prove(piece, forPiece));
  return isCut && !(effort === 'unlimited' && tablesFit && !state.proven);
}

/** Too many sequences for a search are proven only if the bound rises to the alignment, so the two must be close. */
function isClose({ objective, gap }: ProofState): boolean {
  const count = objective.lengths.length;
  return (2 * gap) / (count * (count - 1)) <= CLOSE_EDGES_PER_PAIR * dearestEdge(objective);
}

async function narrowGap(state: ProofState, options: ProofOptions): Promise<void> {
  const { objective } = state;
  const { effort, heuristic, search } = options;
  const { lengths } = objective;
  if (effort === 'none' || (effort === 'quick' && !isWorthAQuickProof(lengths))) return;
  if (lengths.length === 2 && fitsBandedPairs(objective)) return provePair(state, search.signal);
  const tablesFit = fitsTables(objective, tableBudget(search.memoryBytes)) && !search.tuning?.onlyCuts;
  const hasTables = tablesFit && fitsLattice(objective);
  const hasCuts = heuristic === 'shifted' && suitsBranchAndCut(objective);
  if (hasTables && effort === 'quick') await improveFirstAlignment(state, search.signal);
  if (state.proven || (await tryPieces(state, options, tablesFit)) || search.signal?.aborted) return;

  let isServed = hasTables;
  if (hasTables || hasCuts) {
    await inTableMemory(state, options, async (setting) => {
      const resumesTables = hasTables && setting.checkpoints?.holdsTables;
      if (hasCuts && !resumesTables)
        isServed = (await proveByCuts(setting, objective, hasTables)) || hasTables;
      const isWorkLeft = !hasCuts || setting.memory.meter.spent < setting.work / 2;
      if (hasTables && !state.proven && isWorkLeft) await proveByTables(setting, heuristic);
    });
  }
  if (isServed || state.proven || search.signal?.aborted) return;
  state.memoryLimited ||= fitsLattice(objective) && fitsTables(objective, tableBudget(Infinity));
  if (effort === 'quick') return;
  await boundAndImprove(state, { ...search, work: workFor(state, options) });
  if (state.proven || search.signal?.aborted || hasCuts || heuristic !== 'shifted') return;
  if (tablesFit && isClose(state))
    await inTableMemory(state, options, (setting) => proveByTables(setting, heuristic));
}

/** Narrows the state's gap until it is closed, the work is spent or the signal fires. */
export async function prove(state: ProofState, options: ProofOptions): Promise<void> {
  state.raiseLowerBound(complement(state.objective, Math.floor(cheapestBound(state.objective))));
  if (!state.proven && !options.search.signal?.aborted) await narrowGap(state, options);
  if (!options.search.signal?.aborted) state.advanceTo(1);
}
