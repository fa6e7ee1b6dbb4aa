import { dearestEdge, dearestOpening } from '../costs.js';
import type { Address } from './kernels.js';
import type { Pairs } from './pairs.js';

export type Members = [number, number, number];

export interface Triple {
  members: Members;
  address: Address;
}

export const CELLS_PER_BLOCK = 64;
export const BACKWARD_WORK_PER_BLOCK = 2 * CELLS_PER_BLOCK;
/** Real costs stay this far below the kernels' FAR, which is 2^27. */
const MAX_TRIPLE_COST = 2 ** 26;
const MAX_GAP = 2 ** 25;
/** The kernels count no further. */
export const MAX_EXCESS = 4095;
/** In the backward kernel's `segmentMask`: two layers take turns. */
export const ROLLING = 1;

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

/** Whether 32 bits hold the tables, for alignments within `allowance` of the pairs' bound. */
export function fitsTripleKernels(pairs: Pairs, allowance: number, scale: number, unit: number): boolean {
  const { objective, workspace } = pairs;
  const dearestPair = Math.max(...pairs.addresses.map((pair) => workspace.kernels.pairOptimum(pair)));
  const letters = objective.lengths
    .toSorted((a, b) => b - a)
    .slice(0, 3)
    .reduce((sum, length) => sum + length);
  return (
    (3 * dearestPair + allowance + dearestEdge(objective)) * scale < MAX_TRIPLE_COST &&
    allowance * unit < MAX_GAP &&
    letters * dearestOpening(objective) * scale < 2 ** 27
  );
}

/**
 * Three-way tables over the blocks that an alignment within `allowance` of the pairs' bound may visit.
 * They last as long as the workspace's current scope.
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
    const { kernels } = pairs.workspace;
    kernels.setScale(scale, dearestOpening(pairs.objective));
    const pair = (first: number, second: number): Address => pairs.pair(first, second).address;
    this.all = members.map(([a, b, c]) => ({
      members: [a, b, c],
      address: kernels.createTriple(pair(a, b), pair(a, c), pair(b, c)),
    }));
  }

  get blockCount(): number {
    const { kernels } = this.pairs.workspace;
    return this.all.reduce((sum, { address }) => sum + kernels.blockCountOf(address), 0);
  }

  get optimaSum(): number {
    const { kernels } = this.pairs.workspace;
    let sum = 0;
    for (const { address } of this.all) sum += kernels.tripleOptimum(address);
    return sum;
  }

  /** Finds how large the tables would be, and allocates next to nothing. */
  async countBlocks(): Promise<void> {
    const { workspace, meter, objective } = this.pairs;
    workspace.forEach(this.pairs.addresses, 'chooseTiles', this.allowance);
    const cells = this.pairs.all.reduce((sum, pair) => sum + pair.cells, 0);
    await meter.spend((cells * objective.lengths.length) / 4);
    await this.chooseBlocks();
  }

  /** Call after `countBlocks`. Lists the blocks, and gives each triple its copy of the costs. */
  async fill(): Promise<void> {
    const { workspace, meter } = this.pairs;
    const before = workspace.usedBytes;
    for (const { address } of this.all) workspace.kernels.allocateTriple(address);
    await this.chooseBlocks();
    workspace.forEach(this.addresses, 'fillShares');
    await meter.spend(workspace.usedBytes - before);
  }

  /** Lays triples out with the given member along x, largest first, which balances the threads. */
  createTables(
    triples: readonly Triple[],
    axisOf: (triple: Triple) => number,
    maxExcess = MAX_EXCESS,
  ): (Triple & { table: Address })[] {
    const { workspace } = this.pairs;
    const { kernels } = workspace;
    const tables = triples
      .toSorted((a, b) => kernels.blockCountOf(b.address) - kernels.blockCountOf(a.address))
      .map((triple) => ({ ...triple, table: kernels.createTable(triple.address, axisOf(triple), maxExcess) }));
    workspace.forEach(
      tables.map(({ table }) => table),
      'measureTable',
    );
    return tables;
  }

  private get addresses(): Address[] {
    return this.all.map(({ address }) => address);
  }

  private chooseBlocks(): Promise<void> {
    const { workspace, meter, objective } = this.pairs;
    const tiles = (Math.max(...objective.lengths) >> 2) + 4;
    return workspace.scoped(async () => {
      const scratchSize = 3 * tiles ** 2;
      const scratch = workspace.kernels.allocateBytes(4 * scratchSize * workspace.threads);
      workspace.forEach(this.addresses, 'chooseBlocks', this.allowance, scratch, scratchSize);
      await meter.spend((this.all.length * tiles ** 3) / 8);
    });
  }
}
