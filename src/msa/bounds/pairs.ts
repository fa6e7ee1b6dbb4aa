import { dearestEdge, gapCosts } from '../scoring/costs.js';
import type { LatticeTables, PairFactor } from '../lattice/tables.js';
import { isEndGap, type Objective } from '../scoring/objective.js';
import type { Address } from './kernels.js';
import { type TableMemory, WORK_PER_STEP } from './table-memory.js';

export interface Pair {
  members: [number, number];
  address: Address;
  cells: number;
}

/** Match costs, costs to go, and the planes of tiles. */
const BYTES_PER_CELL = 2 + 12 + 2;
/** The kernels' cost of an impossible move, less room for their sums. */
const MAX_PAIR_COST = 2 ** 29;
/** Blocks hold their tile numbers in 16 bits. */
const MAX_LENGTH = 2 ** 18 - 8;
const WORK_PER_CELL = 10;

function pairsOf(lengths: readonly number[]): Omit<Pair, 'address'>[] {
  return lengths.flatMap((down, a) =>
    lengths.slice(a + 1).map((across, offset) => ({
      members: [a, a + 1 + offset] as [number, number],
      cells: (down + 1) * (across + 1),
    })),
  );
}

export function pairTableBytes(lengths: readonly number[]): number {
  // A row is filled up to a whole number of tiles, and either sequence may run along it.
  const cellsOf = ([a, b]: Pair['members']): number => (lengths[a] + 4) * (lengths[b] + 4);
  return pairsOf(lengths).reduce(
    (sum, { members }) => sum + cellsOf(members) * BYTES_PER_CELL + 4096,
    2 ** 16,
  );
}

/** Whether every number in the pair tables has room in its bits. */
export function fitsPairKernels(objective: Objective): boolean {
  const longest = Math.max(...objective.lengths);
  return (
    longest <= MAX_LENGTH &&
    objective.top - objective.bottom < 2 ** 16 &&
    2 * (longest + 1) * dearestEdge(objective) < MAX_PAIR_COST
  );
}

/** The family inside the kernels' memory, and the exact tables of its pairs. */
export class Pairs {
  readonly all: Pair[];
  private readonly byMembers: Pair[] = [];

  constructor(
    readonly objective: Objective,
    readonly memory: TableMemory,
  ) {
    const { kernels } = memory;
    const { lengths } = objective;
    const gaps = gapCosts(objective);
    kernels.createFamily(lengths.length);
    const sequences = lengths.map((length, index) => kernels.createSequence(index, length));
    lengths.forEach((length, i) => {
      for (const from of [0, 1, length]) {
        if (isEndGap(gaps, from, length))
          kernels.setGapCosts(sequences[i], from, gaps.endOpen, gaps.endExtend);
        else kernels.setGapCosts(sequences[i], from, gaps.open, gaps.extend);
      }
    });
    this.all = pairsOf(lengths).map(({ members: [a, b], cells }) => {
      const pair: Pair = { members: [a, b], cells, address: kernels.createPair(sequences[a], sequences[b]) };
      return (this.byMembers[a * lengths.length + b] = pair);
    });
  }

  get addresses(): Address[] {
    return this.all.map(({ address }) => address);
  }

  /** No alignment costs less than its pairs do at their best. Known once the tables have been filled. */
  get lowerBound(): number {
    return this.all.reduce((sum, { address }) => sum + this.memory.kernels.pairOptimum(address), 0);
  }

  /** For a < b. */
  pair(a: number, b: number): Pair {
    return this.byMembers[a * this.objective.lengths.length + b];
  }

  async writeMatchCosts(): Promise<void> {
    const { objective, memory } = this;
    const { lengths, top } = objective;
    const row = new Int32Array(Math.max(...lengths));
    for (const { members, address, cells } of this.all) {
      const [a, b] = members;
      const costs = new Uint16Array(memory.bytes.buffer, memory.kernels.matchCostsOf(address) >>> 0, cells);
      const rowsPerStep = Math.ceil(WORK_PER_STEP / WORK_PER_CELL / lengths[b]);
      // Under a matrix, equal letters have equal rows.
      const codes = objective.asMatrix()?.codes[a];
      for (let x = 0, stride = lengths[b] + 1; x < lengths[a]; x++) {
        const equal = codes && x > 0 ? codes.lastIndexOf(codes[x], x - 1) : -1;
        if (equal >= 0) costs.copyWithin(x * stride, equal * stride, (equal + 1) * stride);
        else {
          objective.matchRow(a, x, b, 0, lengths[b], row);
          subtractRow(top, row, lengths[b], costs, x * stride);
        }
        if (x % rowsPerStep === rowsPerStep - 1) await memory.meter.spendOrStop(0);
      }
      await memory.meter.spendOrStop(cells * WORK_PER_CELL);
    }
  }

  /** Allocates and fills the costs to go, which last as long as the memory's current scope. */
  async fill(pairs: readonly Pair[] = this.all): Promise<PairFactor[]> {
    const factors = pairs.map(({ members, address }) => ({
      members,
      cells: this.memory.kernels.allocatePairCells(address) >>> 0,
    }));
    await this.forEachPair(pairs, 'fillPair');
    return factors;
  }

  /** Needs the costs to go of all pairs. */
  measureSlack(): Promise<void> {
    return this.forEachPair(this.all, 'measureSlack');
  }

  /** What a search needs, with the given factors as its heuristic. */
  lattice(factors: Pick<LatticeTables, 'pairs' | 'triples' | 'scale' | 'unit'>): LatticeTables {
    const { objective, memory } = this;
    const matchCosts = Array.from(this.byMembers, (pair?: Pair) =>
      pair ? memory.kernels.matchCostsOf(pair.address) >>> 0 : 0,
    );
    return {
      heap: memory.bytes,
      lengths: objective.lengths,
      gapCosts: gapCosts(objective),
      matchCosts,
      ...factors,
    };
  }

  private forEachPair(pairs: readonly Pair[], kernel: 'fillPair' | 'measureSlack'): Promise<void> {
    const items = pairs.map(({ address, cells }) => ({ address, work: cells * WORK_PER_CELL }));
    return this.memory.inSteps(items, kernel);
  }
}

function subtractRow(top: number, points: Int32Array, length: number, costs: Uint16Array, at: number): void {
  for (let y = 0; y < length; y++) costs[at + y] = top - points[y];
}
