import type { Outcome, SearchContext } from '../context.js';
import { NO_MOVE } from '../domain.js';
import { BATCH_EXPANSIONS } from '../nodes/best-first.js';
import { Expansion } from '../nodes/expansion.js';
import type { Iteration } from '../nodes/iteration.js';
import { NodeTable, nodesThatFit } from '../nodes/node-table.js';
import { Heap } from '../nodes/open-list.js';
import { CLOSED, FRESH, type RecordFormat, recordFormat } from '../nodes/records.js';
import type { StopReason } from '../options.js';
import { traceBack } from '../path.js';
import { deepen } from './deepening.js';

/** The level of a successor, given its parent's. */
type LevelOf = (expansion: Expansion, index: number, parentLevel: number) => number;

/** Expands the nodes within a bound level by level, in memory. Closed nodes are kept, and give the path. */
class LevelSearch {
  private readonly table: NodeTable;
  private readonly queue: Heap;
  private readonly expansion: Expansion;
  private readonly capacity: number;

  constructor(
    private readonly context: SearchContext,
    private readonly format: RecordFormat,
    private readonly levelOf: LevelOf,
  ) {
    this.capacity = nodesThatFit(
      format,
      context.freeBytes,
      NodeTable.bytesPerNode(format) + Heap.ENTRY_BYTES,
    );
    this.table = new NodeTable(format, this.capacity);
    this.queue = new Heap(this.capacity);
    this.expansion = new Expansion(context.domain);
  }

  async run(iteration: Iteration): Promise<StopReason | undefined> {
    const { context, table, queue } = this;
    table.truncate(0, table.count);
    queue.clear();
    table.records.set(table.intern(context.start.state, 0), 0, context.start.h, 0, FRESH);
    queue.push(0, 0, 0);
    while (queue.size > 0 && !iteration.isSettled) {
      if (context.counts.expanded % BATCH_EXPANSIONS === 0 && context.pacer.due) await context.pacer.rest();
      if (context.stopReason) return context.stopReason;
      if (table.count >= this.capacity) return 'memory';
      const goal = this.expandNext(iteration);
      context.noteStored(table.count);
      if (goal >= 0) await this.improve(iteration, goal);
    }
    return undefined;
  }

  release(): void {
    this.table.release();
    this.queue.release();
  }

  /** Returns the successor that is the cheapest goal, or -1. */
  private expandNext(iteration: Iteration): number {
    const { table, queue, expansion, context } = this;
    const { records } = table;
    const level = queue.leastF();
    const at = queue.peek() * this.format.recordWords;
    queue.pop();
    records.close(at);
    if (records.F(at) > iteration.usefulF) return -1;
    expansion.expand(
      records.words,
      at,
      records.g(at),
      at === 0 ? NO_MOVE : records.move(at),
      0,
      iteration.usefulF,
    );
    context.counts.expanded++;
    context.counts.generated += expansion.count;
    table.reserve(expansion.count);
    let goal = -1;
    for (let index = 0; index < expansion.count; index++) {
      if (!expansion.isGoal(index)) this.store(iteration, index, level);
      else if (goal < 0 || expansion.gs[index] < expansion.gs[goal]) goal = index;
    }
    return goal;
  }

  private store(iteration: Iteration, index: number, parentLevel: number): void {
    const { table, expansion } = this;
    const { stateWords, recordWords } = this.format;
    const { records, count } = table;
    const g = expansion.gs[index];
    const f = expansion.fs[index];
    if (f > iteration.bound) {
      // A costlier path to a stored node would only raise the bound for nothing.
      if (table.find(expansion.states, index * stateWords) < 0) iteration.prune(f);
      return;
    }
    const node = table.intern(expansion.states, index * stateWords);
    const at = node * recordWords;
    if (node < count && records.g(at) <= g) return;
    if (node === count || records.status(at) === CLOSED) {
      this.queue.push(node, this.levelOf(expansion, index, parentLevel), 0);
    }
    records.set(at, g, f, expansion.moves[index], FRESH);
  }

  private async improve(iteration: Iteration, index: number): Promise<void> {
    const { expansion, table } = this;
    const goal = expansion.asGoal(index);
    iteration.improve(goal.cost, await traceBack(this.context, goal, (state) => table.moveTo(state)));
  }
}

async function searchByLevels(context: SearchContext, levelOf: LevelOf): Promise<Outcome> {
  const search = new LevelSearch(context, recordFormat(context.domain, context.upperBound), levelOf);
  try {
    return await deepen(context, { doubles: true }, (iteration) => search.run(iteration));
  } finally {
    search.release();
  }
}

/** Breadth-first heuristic search (Zhou and Hansen 2006), with the bounds of IDA*_CR. */
export function bfhs(context: SearchContext): Promise<Outcome> {
  return searchByLevels(context, (_expansion, _index, parentLevel) => parentLevel + 1);
}

/** Iterative-deepening dynamic programming (Schroedl 2005). Its levels are the domain's depths. */
export function iddp(context: SearchContext): Promise<Outcome> {
  return searchByLevels(context, (expansion, index) => context.domain.depth!(expansion.stateOf(index)));
}
