// Triples laid out along one of their sequences, and the backward pass over them.
import type { Address } from './kernels.js';
import { CELLS_PER_BLOCK, type Triple, type Triples } from './triples.js';
import { WORK_PER_STEP } from './table-memory.js';

export type Table = Triple & { table: Address };

export const BACKWARD_WORK_PER_BLOCK = 3 * CELLS_PER_BLOCK;
/** The kernels count no further. */
export const MAX_EXCESS = 4095;
/** In the backward kernel's `segmentMask`: two layers take turns. */
const ROLLING = 1;

interface Choice {
  /** Only the triples that hold this sequence, with it along x. The default is all, along their first. */
  along?: number;
  /** Leaves out the blocks with a greater excess. */
  maxExcess?: number;
}

export const addressesOf = (tables: readonly Table[]): Address[] => tables.map(({ table }) => table);

/** Largest first, which balances the threads. They last as long as the current scope. */
export function createTables(triples: Triples, { along, maxExcess = MAX_EXCESS }: Choice = {}): Table[] {
  const { memory } = triples.pairs;
  const { kernels } = memory;
  const axisOf = ({ members }: Triple): number => (along === undefined ? 0 : members.indexOf(along));
  const tables = triples.all
    .filter((triple) => axisOf(triple) >= 0)
    .sort((a, b) => kernels.blockCountOf(b.address) - kernels.blockCountOf(a.address))
    .map((triple) => ({ ...triple, table: kernels.createTable(triple.address, axisOf(triple), maxExcess) }));
  memory.forEach(addressesOf(tables), 'measureTable');
  return tables;
}

/** Fills the costs to go from the last layer to the first, in tables whose layers are allocated. */
export async function fillBackward(
  { pairs }: Triples,
  tables: readonly Table[],
  work: number,
): Promise<void> {
  const { memory, objective } = pairs;
  const addresses = addressesOf(tables);
  const layers = Math.max(...objective.lengths) + 1;
  const layersPerStep = Math.ceil(layers / (Math.floor(work / WORK_PER_STEP) + 1));
  memory.forEach(addresses, 'layOutTable');
  for (let to = layers; to > 0; to -= layersPerStep) {
    const from = Math.max(to - layersPerStep, 0);
    memory.forEach(addresses, 'fillBackward', from, to, ROLLING);
    await memory.meter.spendOrStop((work * (to - from)) / layers);
  }
}

/** A backward pass that keeps only the first layer. */
export function fillOnce(triples: Triples, tables: readonly Table[], work: number): Promise<void> {
  const { memory, objective } = triples.pairs;
  const pastTheEnd = Math.max(...objective.lengths) + 2;
  for (const { table } of tables) memory.kernels.allocateLayers(table, pastTheEnd, 2);
  return fillBackward(triples, tables, work);
}

/** Makes each triple's optimum exact. */
export function findOptima(triples: Triples): Promise<void> {
  const { memory } = triples.pairs;
  return memory.scoped(async () => {
    const tables = createTables(triples);
    await fillOnce(triples, tables, triples.blockCount * BACKWARD_WORK_PER_BLOCK);
    memory.forEach(addressesOf(tables), 'readOptimum');
  });
}
