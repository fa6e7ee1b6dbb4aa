import { OutOfTableMemory } from './kernels.js';
import { FORWARD_WORK_PER_BLOCK, unitOf } from './sweep.js';
import { WORK_PER_STEP } from './table-memory.js';
import { addressesOf, BACKWARD_WORK_PER_BLOCK, createTables, fillOnce, findOptima } from './tables.js';
import type { Triples } from './triples.js';

/** A wider gap than this share of the allowance leaves most blocks in place. */
const TRIMMED_GAP = 0.4;
/** About the part of a table that it then passes over. */
const FOLLOWED_SHARE = 0.1;

/**
 * Makes each triple's optimum exact. If their sum is near `upperBound`, it also drops the blocks in which one triple
 * alone would lose more than the gap.
 */
export async function findOptimaAndTrim(triples: Triples, upperBound: number): Promise<void> {
  const { memory, objective } = triples.pairs;
  const { kernels } = memory;
  const { scale, allowance, blockCount } = triples;
  const trim = async (): Promise<void> => {
    const tables = createTables(triples);
    const addresses = addressesOf(tables);
    for (const table of addresses) kernels.allocateSummary(table, objective.top * scale);
    await fillOnce(triples, tables, blockCount * BACKWARD_WORK_PER_BLOCK);
    memory.forEach(addresses, 'readOptimum');
    const gap = upperBound * unitOf(triples) - triples.optimaOf(triples.all);
    if (gap < unitOf(triples) || gap > TRIMMED_GAP * allowance * scale) return;

    for (const table of addresses) kernels.allocateSweep(table);
    const layers = Math.max(...objective.lengths) + 1;
    const work = FOLLOWED_SHARE * blockCount * FORWARD_WORK_PER_BLOCK;
    const layersPerStep = Math.ceil(layers / (Math.floor(work / WORK_PER_STEP) + 1));
    for (let from = 0; from < layers; from += layersPerStep) {
      memory.forEach(addresses, 'markVisits', from, from + layersPerStep, gap);
      await memory.meter.spendOrStop((work * layersPerStep) / layers);
    }
    memory.forEach(addresses, 'pruneBlocks');
  };
  try {
    await memory.scoped(trim);
  } catch (error) {
    if (!(error instanceof OutOfTableMemory)) throw error;
    await findOptima(triples);
  }
}
