import { dearestEdge, dearestOpening } from '../scoring/costs.js';
import type { Address } from './kernels.js';
import { addressesOf, BACKWARD_WORK_PER_BLOCK, createTables, fillBackward, type Table } from './tables.js';
import { CELLS_PER_BLOCK, type Triples } from './triples.js';

export const FORWARD_WORK_PER_BLOCK = 8 * CELLS_PER_BLOCK;
/** In the backward kernel's `segmentMask`: every layer has its own place. */
const KEEPING = -1;
/** Costs to go that are stored whole need not be computed twice. */
const WHOLE_BYTES_PER_BLOCK = 16 * CELLS_PER_BLOCK;
const MAX_WHOLE_BYTES = 192 * 2 ** 20;
/** New pages take two or three sweeps to pay for themselves, so only a proof that has lasted gets many. */
const WHOLE_BYTES_PER_WORK = 1;

// These decide only how soon the sweeps converge. Their measure is Reference 1 and Mycoplasma's orthogroups.
const MATCHED_CAP = 0.2;
const UNMATCHED_CAP = 1;
/** A triple gets this much less of what its pair gives up, if its third sequence is a whole round from its sweep. */
const LATENESS = 0.25;

/** What a sweep must beat, and whom it tells. */
export interface Bounds {
  /** The tables keep only what may lead to an alignment that costs no more. */
  readonly upperBound: number;
  raiseLowerBound(bound: number): void;
}

/** The tables of all triples together count each cost this many times. */
export function unitOf({ pairs, scale }: Triples): number {
  return scale * (pairs.objective.lengths.length - 2);
}

/** A round sweeps along every sequence, and so along three in each triple. */
export function roundWork({ blockCount }: Triples): number {
  return 3 * blockCount * (BACKWARD_WORK_PER_BLOCK + FORWARD_WORK_PER_BLOCK);
}

/** No share falls below this, so no path through a table can cost less than -2^28 or so. */
function shareFloor({ pairs: { objective }, scale }: Triples): number {
  const letters = 3 * Math.max(...objective.lengths) + 1;
  return -Math.max(0, Math.min(2 ** 20, Math.floor(2 ** 26 / letters) - dearestOpening(objective) * scale));
}

/** The measure of a sweep's steps: about the spread of the match scores. */
function stepUnit({ pairs: { objective }, scale }: Triples): number {
  return scale * Math.max(objective.top - objective.bottom, dearestEdge(objective) / 2);
}

/** For each other sequence, the tables that hold it too. They share that pair's labels. */
function createGroups(triples: Triples, tables: readonly Table[], along: number): Address[] {
  const { kernels } = triples.pairs.memory;
  const { lengths } = triples.pairs.objective;
  const count = lengths.length;
  const [floor, unit] = [shareFloor(triples), stepUnit(triples)];
  const groups = lengths.map(() =>
    kernels.createGroup(count, floor, MATCHED_CAP * unit, UNMATCHED_CAP * unit, lengths[along]),
  );
  const weightOf = (third: number): number => 1 - (LATENESS * ((third - along + count) % count)) / count;
  for (const { table, members } of tables) {
    const [y, z] = members.filter((member) => member !== along);
    kernels.joinGroup(groups[y], table, true, weightOf(z));
    kernels.joinGroup(groups[z], table, false, weightOf(y));
  }
  return groups.toSpliced(along, 1);
}

/** Allocates the tables, and returns how far apart the layers of costs to go are that they keep. */
function allocate(triples: Triples, tables: readonly Table[], layers: number, spacing?: number): number {
  const { kernels, meter, freeBytes } = triples.pairs.memory;
  const roomBytes = Math.min(WHOLE_BYTES_PER_WORK * meter.spent, freeBytes / 4, MAX_WHOLE_BYTES);
  const isWhole = triples.blockCountOf(tables) * WHOLE_BYTES_PER_BLOCK <= roomBytes;
  spacing ??= isWhole ? 1 : Math.ceil(Math.sqrt(layers));
  for (const { table } of tables) {
    kernels.allocateLayers(table, spacing, spacing > 1 ? Math.max(spacing - 1, 2) : 0);
    kernels.allocateSweep(table);
  }
  return spacing;
}

/**
 * Walks along sequence `along`. At each letter it shifts costs between the triples that hold the
 * sequence, so that they come closer to agreeing, and it drops what cannot match the upper bound.
 * If it gets to the end, it gives for each other sequence the letter that each letter matches most cheaply, or -1.
 */
export function sweep(
  triples: Triples,
  along: number,
  bounds: Bounds,
  forcedSpacing?: number,
): Promise<Int32Array[] | undefined> {
  const { memory, objective } = triples.pairs;
  const layers = objective.lengths[along] + 1;
  const unit = unitOf(triples);

  return memory.scoped(async () => {
    const involved = createTables(triples, { along });
    const tables = addressesOf(involved);
    const spacing = allocate(triples, involved, layers, forcedSpacing);
    const groups = createGroups(triples, involved, along);
    const blocks = triples.blockCountOf(involved);
    await fillBackward(triples, involved, blocks * BACKWARD_WORK_PER_BLOCK);

    const idleOptima = triples.optimaOf(triples.all) - triples.optimaOf(involved);
    const tolerated = bounds.upperBound * unit;
    let optima = triples.optimaOf(triples.all);
    for (let x = 0; x < layers; x++) {
      if (spacing > 1 && x % spacing === 0) {
        memory.forEach(tables, 'fillBackward', x + 1, Math.min(x + spacing, layers), KEEPING);
      }
      memory.forEach(tables, 'advanceLayer', x, tolerated - optima);
      optima = idleOptima + triples.optimaOf(involved);
      bounds.raiseLowerBound(Math.ceil(optima / unit));
      if (optima > tolerated - unit) return undefined;
      if (x + 1 < layers) memory.forEach(groups, 'averageLabels', x, tolerated - optima);
      const rest = memory.meter.spendOrStop((blocks * FORWARD_WORK_PER_BLOCK) / layers);
      if (rest) await rest;
    }
    memory.forEach(tables, 'pruneBlocks');
    const { buffer } = memory.bytes;
    return groups.map((group) =>
      new Int32Array(buffer, memory.kernels.favouritesOf(group) >>> 0, layers - 1).slice(),
    );
  });
}
