import { costBelow } from '../costs.js';
import { type Domain, NO_MOVE } from '../domain.js';
import { Expansion, type Goal } from './expansion.js';
import { NodeTable } from './node-table.js';
import { bytesPerOpenNode, createOpenList, type OpenList } from './open-list.js';
import { CLOSED, FRESH, PARTIAL, type RecordFormat, type RecordTest } from './records.js';

/** Why `advance` returned. */
export type Pause = 'done' | 'full' | 'budget';

export interface Limits {
  /** Nodes with `F` above this stay open. Without it the table holds the whole search. */
  bound?: number;
  /** Nodes with `f` from this up are dropped. */
  upperBound: number;
  /** An expansion keeps successors up to `F + cutoff`, or up to `bound`. Infinity expands in full. */
  cutoff: number;
  /** Whether new nodes within the bound are expanded too, or which of them. */
  recurses: boolean | RecordTest;
}

/** Expansions between two looks at the clock. */
export const BATCH_EXPANSIONS = 64;

/** Once a table is this full, it is better emptied between two seeds than in the middle of one. */
const NEARLY_FULL = 0.875;

/**
 * Best-first search with partial expansion and branch and bound, in one table. It is all of `astar` and
 * `pea`. In a bucket task it does the recursive expansions, and its table is the transposition table.
 */
export class BestFirst {
  static bytesPerNode(format: RecordFormat): number {
    return NodeTable.bytesPerNode(format) + bytesPerOpenNode(format);
  }

  readonly table: NodeTable;
  expanded = 0;
  generated = 0;
  goal: Goal | undefined;
  /** The nodes below this number were loaded from buckets. Their `g` and move never change. */
  seeds = 0;

  private readonly open: OpenList;
  private readonly expansion: Expansion;
  /** Without recursion the order does not matter, so the seeds are taken in turn and none is queued. */
  private nextSeed = 0;
  /** The greatest `f` that can still improve on the best solution. */
  private usefulF = Infinity;
  private bound = Infinity;
  private leastWindow = 0;
  private cutoff = Infinity;
  private recurses: Limits['recurses'] = true;

  constructor(
    private readonly domain: Domain,
    format: RecordFormat,
    private readonly capacity: number,
  ) {
    this.table = new NodeTable(format, capacity);
    this.open = createOpenList(format, capacity);
    this.expansion = new Expansion(domain);
  }

  /** Begins a search from the open nodes in the table. */
  begin({ bound, upperBound, cutoff, recurses }: Limits): void {
    this.expanded = this.generated = 0;
    this.goal = undefined;
    this.usefulF = costBelow(this.domain, upperBound);
    this.bound = bound ?? Infinity;
    this.leastWindow = bound ?? 0;
    this.cutoff = this.domain.integerCosts ? Math.floor(cutoff) : cutoff;
    this.recurses = recurses;
    this.seeds = bound === undefined ? 0 : this.table.count;
    this.queueTable();
  }

  /** Drops every node but the seeds, which the search then goes on from. */
  keepSeeds(): void {
    this.table.truncate(this.seeds, this.table.count);
    this.queueTable();
  }

  /** No solution through this table costs less. Valid when there is no `bound`. */
  get lowerBound(): number {
    return Math.min(this.open.leastF(), this.goal?.cost ?? Infinity);
  }

  /** Expands until `expanded` reaches `budget`, the table fills, or no node is left within the limits. */
  advance(budget: number): Pause {
    if (this.recurses === false) return this.advanceInTurn(budget);
    const { open, table, capacity } = this;
    const { recordWords } = table.format;
    const nearlyFull = capacity * NEARLY_FULL;
    for (;;) {
      const F = open.leastF();
      if (open.size === 0 || F > this.usefulF) return 'done';
      const node = open.peek();
      const at = node * recordWords;
      if (table.records.status(at) === CLOSED || table.records.F(at) !== F) {
        open.pop(); // A cheaper path has replaced this entry.
        continue;
      }
      if (this.expanded >= budget) return 'budget';
      const crowded = table.count >= (node < this.seeds ? nearlyFull : capacity) || open.size >= capacity;
      if (crowded && table.count > this.seeds) return 'full';
      open.pop();
      this.expand(node, at);
    }
  }

  release(): void {
    this.table.release();
    this.open.release();
  }

  private advanceInTurn(budget: number): Pause {
    const { table } = this;
    for (; this.nextSeed < this.seeds; this.nextSeed++) {
      const at = this.nextSeed * table.format.recordWords;
      if (table.records.status(at) === CLOSED || table.records.F(at) > Math.min(this.bound, this.usefulF))
        continue;
      if (this.expanded >= budget) return 'budget';
      if (table.count >= this.capacity && table.count > this.seeds) return 'full';
      this.expand(this.nextSeed, at);
    }
    return 'done';
  }

  private queueTable(): void {
    const { records, format, count } = this.table;
    this.open.clear();
    this.nextSeed = 0;
    if (this.recurses === false) return;
    for (let node = 0, at = 0; node < count; node++, at += format.recordWords) {
      if (records.status(at) === CLOSED || records.F(at) > this.bound) continue;
      this.open.push(node, records.F(at), records.g(at));
    }
  }

  private expand(node: number, at: number): void {
    const { expansion, table } = this;
    const { records } = table;
    const g = records.g(at);
    const F = records.F(at);
    const move = records.move(at);
    const minF = records.status(at) === PARTIAL ? F : 0;
    const maxF = Math.min(Math.max(F + this.cutoff, this.leastWindow), this.usefulF);
    // The start has no move, and withholding it from other nodes of cost 0 is harmless.
    expansion.expand(records.words, at, g, g === 0 ? NO_MOVE : move, minF, maxF);
    this.expanded++;
    this.generated += expansion.count;

    const { nextF } = expansion;
    if (nextF > this.usefulF || nextF === Infinity) {
      records.close(at);
    } else {
      records.set(at, g, nextF, move, PARTIAL);
      if (nextF <= this.bound) this.open.push(node, nextF, g);
    }
    table.reserve(expansion.count);
    for (let index = 0; index < expansion.count; index++) this.store(index);
  }

  private store(index: number): void {
    const { expansion, table } = this;
    const { records, format } = table;
    const g = expansion.gs[index];
    const f = expansion.fs[index];
    if (f > this.usefulF) return;
    if (f === g && expansion.isGoal(index)) return this.improveGoal(index);

    const known = table.count;
    let node = table.intern(expansion.states, index * format.stateWords);
    if (node < known) {
      if (records.g(node * format.recordWords) <= g) return;
      if (node < this.seeds) node = this.supersede(node, index);
    }
    records.set(node * format.recordWords, g, f, expansion.moves[index], FRESH);
    const { recurses } = this;
    if (f > this.bound || recurses === false) return;
    if (recurses === true || recurses(records, node * format.recordWords)) this.open.push(node, f, g);
  }

  private supersede(seed: number, index: number): number {
    const { records, format } = this.table;
    records.close(seed * format.recordWords);
    return this.table.supersede(this.expansion.states, index * format.stateWords);
  }

  private improveGoal(index: number): void {
    this.goal = this.expansion.asGoal(index);
    this.usefulF = costBelow(this.domain, this.goal.cost);
  }
}
