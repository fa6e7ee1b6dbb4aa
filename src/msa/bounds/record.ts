import type { TripleFactor } from '../lattice/tables.js';
import { createTables, fillOnce, MAX_EXCESS } from './tables.js';
import { CELLS_PER_BLOCK, type Triples } from './triples.js';

export const RECORD_BYTES_PER_BLOCK = 32 * CELLS_PER_BLOCK;
/** Most of it is the first touch of the pages. */
export const RECORD_WORK_PER_BLOCK = 60 * CELLS_PER_BLOCK;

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
  const { memory } = triples.pairs;
  return memory.scoped(() => {
    const address = memory.kernels.allocateBytes(4 * (MAX_EXCESS + 1));
    const tally = new Int32Array(memory.bytes.buffer, address >>> 0, MAX_EXCESS + 1).fill(0);
    for (const triple of triples.all) memory.kernels.tallyExcesses(triple.address, address);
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
export async function record(
  triples: Triples,
  { maxExcess, blockCount }: Selection,
): Promise<TripleFactor[]> {
  const { memory } = triples.pairs;
  const { kernels } = memory;
  const tables = createTables(triples, { maxExcess });
  const factors = tables.map(({ members, table }) => ({
    members,
    slabs: kernels.slabsOf(table) >>> 0,
    record: kernels.allocateRecord(table) >>> 0,
  }));
  await fillOnce(triples, tables, blockCount * RECORD_WORK_PER_BLOCK);
  return factors;
}
