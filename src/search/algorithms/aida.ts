// Asynchronous parallel IDA* (Reinefeld and Schnecke 1994), as Hatem, Burns and Ruml (2018) run it: A* makes a
// frontier, and in each iteration the threads search the trees below its nodes, all with one bound.
import { MIB } from '../../runtime/memory.js';
import type { Outcome, SearchContext } from '../context.js';
import { type Coordinator, withCoordinator } from '../coordinator.js';
import type { Iteration } from '../nodes/iteration.js';
import type { NodeTable } from '../nodes/node-table.js';
import { CLOSED, recordFormat } from '../nodes/records.js';
import type { StopReason } from '../options.js';
import { traceBack } from '../path.js';
import type { Subtree, SubtreesTask } from './aida-task.js';
import { advanceInMemory, beginAtStart, outcomeInMemory } from './astar.js';
import { deepen } from './deepening.js';

/** On the 15-puzzle about half of these are open, which is the paper's frontier of 24,000. */
const FIRST_PHASE_NODES = 50_000;
/** Enough for many threads to end an iteration together. It is fixed, so no result depends on the threads. */
const TASKS_PER_ITERATION = 512;
/** An iteration that follows one of fewer expansions stays on the main thread. */
const PARALLEL_EXPANSIONS = 50_000;
const MEMORY = { taskBytes: MIB, ownBytes: 16 * MIB, mostResidentBytes: 0 };

/** Nearest to the goal first, where the last iteration is likeliest to end soon. */
function frontierOf({ records, format, count }: NodeTable): Subtree[] {
  const frontier: Subtree[] = [];
  for (let at = 0; at < count * format.recordWords; at += format.recordWords) {
    if (records.status(at) === CLOSED) continue;
    const state = [...records.words.subarray(at, at + format.stateWords)];
    frontier.push({ state, g: records.g(at), f: records.F(at), move: records.move(at) });
  }
  return frontier.sort((a, b) => a.f - b.f || b.g - a.g);
}

class ParallelPhase {
  private readonly frontier: Subtree[];

  constructor(
    private readonly context: SearchContext,
    private readonly coordinator: Coordinator,
    private readonly table: NodeTable,
  ) {
    this.frontier = frontierOf(table);
  }

  async iterate(iteration: Iteration): Promise<StopReason | undefined> {
    const { context, frontier } = this;
    const due = frontier.filter(({ f }) => f <= iteration.bound);
    for (const { f } of frontier.slice(due.length)) if (f <= iteration.usefulF) iteration.prune(f);
    const size = Math.ceil(due.length / TASKS_PER_ITERATION);
    const pending: Subtree[][] = [];
    for (let first = 0; first < due.length; first += size) pending.push(due.slice(first, first + size));
    while (pending.length > 0 && !iteration.isSettled) {
      if (context.stopReason) return context.stopReason;
      await this.searchPending(pending, iteration);
    }
    return undefined;
  }

  /** Tasks that were started ahead are dropped when a new solution or the end of the budget would have changed them. */
  private async searchPending(pending: Subtree[][], iteration: Iteration): Promise<void> {
    const { context, coordinator } = this;
    const { counts } = context;
    const small = counts.layers[counts.layers.length - 1].expanded < PARALLEL_EXPANSIONS;
    for await (const result of coordinator.map('searchSubtrees', this.tasks([...pending], iteration), {
      small,
    })) {
      if (result.expanded > context.expansionsLeft) return;
      counts.expanded += result.expanded;
      counts.generated += result.generated;
      iteration.absorb(result.pruned);
      if (result.isFinished) pending.shift();
      const { cost, path } = result.best;
      if (path) iteration.improve(cost, [...(await this.pathTo(path[0])), ...path.slice(1)]);
      if (path || !result.isFinished) return;
    }
  }

  private *tasks(batches: Subtree[][], { bound, lowerBound, best }: Iteration): Generator<SubtreesTask> {
    for (const subtrees of batches) {
      yield {
        subtrees,
        bound,
        lowerBound,
        upperBound: best.cost,
        maxExpansions: this.context.expansionsLeft,
      };
    }
  }

  private pathTo(state: Uint32Array): Promise<Uint32Array[]> {
    const { context, table } = this;
    return traceBack(context, { state, move: table.moveTo(state)! }, (earlier) => table.moveTo(earlier));
  }
}

async function searchInParallel(context: SearchContext, { doubles }: { doubles: boolean }): Promise<Outcome> {
  const capacity = context.options.tuning?.tableNodes ?? FIRST_PHASE_NODES;
  const format = recordFormat(context.domain, context.upperBound);
  const first = beginAtStart(context, format, { capacity, cutoff: Infinity });
  try {
    const pause = await advanceInMemory(context, first);
    context.counts.layers.push({ bound: context.lowerBound, expanded: first.expanded });
    const outcome = await outcomeInMemory(context, first, pause);
    if (pause !== 'full') return outcome;
    const best = first.goal && { cost: first.goal.cost, path: outcome.path };
    return await withCoordinator(context, MEMORY, (coordinator) => {
      const phase = new ParallelPhase(context, coordinator, first.table);
      return deepen(context, { doubles, best }, (iteration) => phase.iterate(iteration));
    });
  } finally {
    first.release();
  }
}

export const aida = (context: SearchContext): Promise<Outcome> =>
  searchInParallel(context, { doubles: false });

/** With the bounds of IDA*_CR. */
export const aidaCr = (context: SearchContext): Promise<Outcome> =>
  searchInParallel(context, { doubles: true });
