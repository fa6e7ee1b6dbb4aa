import { dearestEdge, dearestOpening } from '../scoring/costs.js';
import type { Address } from './kernels.js';
import type { Pairs } from './pairs.js';
import type { WorkItem } from './table-memory.js';

export type Members = [number, number, number];

export interface Triple {
  members: Members;
  address: Address;
}

export const CELLS_PER_BLOCK = 64;
/** Real costs stay this far below the kernels' FAR, which is 2^27. */
const MAX_TRIPLE_COST = 2 ** 26;
const MAX_GAP = 2 ** 25;
/** Averaging adds up a label's excesses, each up to the gap, over the triples of its pair. */
const MAX_TOTAL_EXCESS = 2 ** 30;

export function allTriples(count: number): Members[] {
  const triples: Members[] = [];
  for (let a = 0; a < count; a++) {
    for (let b = a + 1; b < count; b++) for (let c = b + 1; c < count; c++) triples.push([a, b, c]);
  }
  return triples;
}

export function disjointTriples(count: number): Members[] {
  return Array.from({ length: Math.floor(count / 3) }, (_, at) => [3 * at, 3 * at + 1, 3 * at + 2]);
}

/** As many triples as a greedy choice finds in which no pair lies twice. */
export function pairDisjointTriples(count: number): Members[] {
  const taken = new Set<number>();
  return allTriples(count).filter(([a, b, c]) => {
    const pairs = [a * count + b, a * count + c, b * count + c];
    if (pairs.some((pair) => taken.has(pair))) return false;
    for (const pair of pairs) taken.add(pair);
    return true;
  });
}

/** Whether 32 bits hold the tables, for alignments within `allowance` of the pairs' bound. */
export function fitsTripleKernels(
  pairs: Pairs,
  allowance: number,
  scale: number,
  triplesPerPair: number,
): boolean {
  const { objective, memory } = pairs;
  const dearestPair = Math.max(...pairs.addresses.map((pair) => memory.kernels.pairOptimum(pair)));
  const letters = objective.lengths
    .toSorted((a, b) => b - a)
    .slice(0, 3)
    .reduce((sum, length) => sum + length);
  return (
    (3 * dearestPair + allowance + dearestEdge(objective)) * scale < MAX_TRIPLE_COST &&
    allowance * scale * triplesPerPair < Math.min(MAX_GAP, MAX_TOTAL_EXCESS / triplesPerPair) &&
    letters * dearestOpening(objective) * scale < 2 ** 27
  );
}

/**
 * Three-way tables over the blocks that an alignment within `allowance` of the pairs' bound may visit.
 * They last as long as the memory's current scope.
 */
export class Triples {
  readonly all: Triple[];

  /** The pairs' slack must be measured. */
  constructor(
    readonly pairs: Pairs,
    members: readonly Members[],
    readonly allowance: number,
    readonly scale: number,
  ) {
    const { kernels } = pairs.memory;
    kernels.setScale(scale, dearestOpening(pairs.objective));
    const pair = (first: number, second: number): Address => pairs.pair(first, second).address;
    this.all = members.map(([a, b, c]) => ({
      members: [a, b, c],
      address: kernels.createTriple(pair(a, b), pair(a, c), pair(b, c)),
    }));
  }

  get blockCount(): number {
    return this.blockCountOf(this.all);
  }

  blockCountOf(triples: readonly Triple[]): number {
    const { kernels } = this.pairs.memory;
    return triples.reduce((sum, { address }) => sum + kernels.blockCountOf(address), 0);
  }

  optimaOf(triples: readonly Triple[]): number {
    const { kernels } = this.pairs.memory;
    return triples.reduce((sum, { address }) => sum + kernels.tripleOptimum(address), 0);
  }

  /** Finds how large the tables would be, and allocates next to nothing. */
  async countBlocks(): Promise<this> {
    const { memory, objective, all } = this.pairs;
    const items = all.map(({ address, cells }) => ({
      address,
      work: (cells * objective.lengths.length) / 4,
    }));
    memory.forEach(this.pairs.addresses, 'findSpans', this.allowance);
    await memory.inSteps(items, 'chooseTiles', this.allowance);
    await this.chooseBlocks();
    return this;
  }

  /** Call after `countBlocks`. Lists the blocks, and gives each triple its copy of the costs. */
  async fill(): Promise<void> {
    const { memory } = this.pairs;
    const items = this.all.map(({ address }) => {
      const before = memory.usedBytes;
      memory.kernels.allocateTriple(address);
      return { address, work: memory.usedBytes - before };
    });
    await this.chooseBlocks();
    await memory.inSteps(items, 'fillShares');
  }

  /**
   * Lists the blocks afresh for an allowance up to the tables' own, and undoes all pruning. The costs stay shifted.
   * The triples' optima mean nothing until they are found again.
   */
  async relist(allowance: number): Promise<void> {
    const addresses = this.all.map(({ address }) => address);
    this.pairs.memory.forEach(addresses, 'reviveShares');
    await this.chooseBlocks(Math.min(allowance, this.allowance));
  }

  private chooseBlocks(allowance = this.allowance): Promise<void> {
    const { memory, objective } = this.pairs;
    const tiles = (Math.max(...objective.lengths) >> 2) + 4;
    return memory.scoped(async () => {
      const words = 3 * tiles ** 2;
      const work = 8 * tiles ** 2 + tiles ** 3 / 8;
      const half = Math.floor(work / 2);
      // Threads must not decide whether the tables fit, so where room is short one does it all.
      const slots = 8 * words * memory.threads <= memory.freeBytes ? memory.threads : 1;
      const scratches = Array.from({ length: slots }, () => memory.kernels.allocateBytes(4 * words));
      for (let next = 0; next < this.all.length; next += slots) {
        const batch = this.all.slice(next, next + slots);
        batch.forEach(({ address }, slot) => memory.kernels.lendScratch(address, scratches[slot]));
        const itemsOf = (work: number): WorkItem[] => batch.map(({ address }) => ({ address, work }));
        await memory.inSteps(itemsOf(half), 'measureOutsideSlack');
        await memory.inSteps(itemsOf(Math.ceil(work) - half), 'chooseBlocks', allowance);
      }
    });
  }
}
