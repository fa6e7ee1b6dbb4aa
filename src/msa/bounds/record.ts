import type { TripleFactor } from '../lattice/tables.js';
import { CELLS_PER_BLOCK, MAX_EXCESS, ROLLING, type Triples } from './triples.js';

export const RECORD_BYTES_PER_BLOCK = 32 * CELLS_PER_BLOCK;
export const RECORD_WORK_PER_BLOCK = 10 * CELLS_PER_BLOCK;
const WORK_PER_STEP = 1e8;

/** The blocks whose excess is at most `maxExcess`. */
export interface Selection {
  maxExcess: number;
  blockCount: number;
}

export function wholeOf(triples: Triples): Selection {
  return { maxExcess: MAX_EXCESS, blockCount: triples.blockCount };
}

/** The most promising blocks, if at most `maxBlocks` can be told from the rest. They prove nothing. */
export function coreOf(triples: Triples, maxBlocks: number): Promise<Selection | undefined> {
  const { workspace } = triples.pairs;
  return workspace.scoped(async () => {
    const address = workspace.kernels.allocateBytes(4 * (MAX_EXCESS + 1));
    const tally = new Int32Array(workspace.bytes.buffer, address >>> 0, MAX_EXCESS + 1).fill(0);
    for (const triple of triples.all) workspace.kernels.tallyExcesses(triple.address, address);
    let core: Selection | undefined;
    for (let maxExcess = 0, blockCount = 0; maxExcess <= MAX_EXCESS; maxExcess++) {
      blockCount += tally[maxExcess];
      if (blockCount > maxBlocks) break;
      core = { maxExcess, blockCount };
    }
    return core;
  });
}

/** Fills the costs to go of every selected cell, for a search. They last as long as the current scope. */
export async function record(triples: Triples, { maxExcess, blockCount }: Selection): Promise<TripleFactor[]> {
  const { workspace, meter, objective } = triples.pairs;
  const { kernels } = workspace;
  const longest = Math.max(...objective.lengths);
  const tables = triples.createTables(triples.all, () => 0, maxExcess);
  const factors = tables.map(({ members, table }) => {
    kernels.allocateLayers(table, longest + 2, 2);
    return { members, slabs: kernels.slabsOf(table) >>> 0, record: kernels.allocateRecord(table) >>> 0 };
  });
  const addresses = tables.map(({ table }) => table);
  workspace.forEach(addresses, 'layOutTable');
  const work = blockCount * RECORD_WORK_PER_BLOCK;
  const steps = Math.floor(work / WORK_PER_STEP) + 1;
  const layersPerStep = Math.ceil((longest + 1) / steps);
  for (let to = longest + 1; to > 0; to -= layersPerStep) {
    workspace.forEach(addresses, 'fillBackward', Math.max(to - layersPerStep, 0), to, ROLLING);
    await meter.spend(work / steps);
  }
  return factors;
}
