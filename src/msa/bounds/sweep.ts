import { dearestOpening } from '../costs.js';
import type { Address } from './kernels.js';
import { BACKWARD_WORK_PER_BLOCK, CELLS_PER_BLOCK, ROLLING, type Triples } from './triples.js';

export const SWEEP_WORK_PER_BLOCK = 8 * CELLS_PER_BLOCK;
/** In the backward kernel's `segmentMask`: every layer has its own place. */
const KEEPING = -1;
/** Below this, costs to go are stored whole. Above it, computing them twice is faster than fetching them. */
const WHOLE_TABLE_BYTES = Number(process.env.WHOLE ?? 32) * 2 ** 20;

/** What a sweep must beat, and whom it tells. */
export interface Bounds {
  /** The tables keep only what may lead to an alignment that costs less. */
  readonly upperBound: number;
  raiseLowerBound(bound: number): void;
}

export function unitOf({ pairs, scale }: Triples): number {
  return scale * (pairs.objective.lengths.length - 2);
}

/** No share falls below this, so no path through a table can cost less than -2^28 or so. */
function shareFloor({ pairs: { objective }, scale }: Triples): number {
  const letters = 3 * Math.max(...objective.lengths) + 1;
  return -Math.max(0, Math.min(2 ** 20, Math.floor(2 ** 26 / letters) - dearestOpening(objective) * scale));
}

/**
 * Walks along sequence `along`. At each letter it shifts costs between the triples that hold the
 * sequence, so that they come closer to agreeing, and it drops what cannot beat the upper bound.
 */
export function sweep(triples: Triples, along: number, bounds: Bounds, spacing?: number): Promise<void> {
  const { workspace, meter, objective } = triples.pairs;
  const { kernels } = workspace;
  const length = objective.lengths[along];
  const unit = unitOf(triples);

  return workspace.scoped(async () => {
    const involved = triples.createTables(
      triples.all.filter(({ members }) => members.includes(along)),
      ({ members }) => members.indexOf(along),
    );
    const tables = involved.map(({ table }) => table);
    const blocks = involved.reduce((sum, { address }) => sum + kernels.blockCountOf(address), 0);
    const layerBytes = tables.reduce((sum, table) => sum + (kernels.layerBytesOf(table) >>> 0), 0);
    const segment = spacing ?? (layerBytes * length <= WHOLE_TABLE_BYTES ? 1 : Math.ceil(Math.sqrt(length)));
    const groups = new Map<number, Address>();
    for (const { table, members } of involved) {
      kernels.allocateLayers(table, segment, segment > 1 ? Math.max(segment - 1, 2) : 0);
      kernels.allocateSweep(table);
      const [yGroup, zGroup] = members
        .filter((member) => member !== along)
        .map((partner) => {
          if (!groups.has(partner))
            groups.set(
              partner,
              kernels.createGroup(
                objective.lengths.length,
                shareFloor(triples),
                Number(process.env.DAMP ?? 8),
                Number(process.env.CAP ?? 1 << 26),
              ),
            );
          return groups.get(partner)!;
        });
      kernels.joinGroups(table, yGroup, zGroup);
    }
    const groupList = [...groups.values()];
    workspace.forEach(tables, 'layOutTable');

    const layersPerStep = Math.ceil((length + 1) / Math.ceil((blocks * BACKWARD_WORK_PER_BLOCK + 1) / 1e8));
    for (let to = length + 1; to > 0; to -= layersPerStep) {
      workspace.forEach(tables, 'fillBackward', Math.max(to - layersPerStep, 0), to, ROLLING);
      await meter.spend(0);
    }

    const idleOptima = triples.optimaSum - optimaOf(involved);
    function optimaOf(list: readonly { address: Address }[]): number {
      let sum = 0;
      for (const { address } of list) sum += kernels.tripleOptimum(address);
      return sum;
    }
    let gap = (bounds.upperBound - 1) * unit - triples.optimaSum;
    for (let x = 0; x <= length; x++) {
      if (segment > 1 && x % segment === 0 && x < length) {
        workspace.forEach(tables, 'fillBackward', x + 1, Math.min(x + segment, length + 1), KEEPING);
      }
      workspace.forEach(tables, 'advanceLayer', x, gap);
      const optima = idleOptima + optimaOf(involved);
      bounds.raiseLowerBound(Math.ceil(optima / unit));
      gap = (bounds.upperBound - 1) * unit - optima;
      if (gap < 0) return;
      if (x < length) workspace.forEach(groupList, 'averageLabels', x, gap);
      const rest = meter.spend((blocks * SWEEP_WORK_PER_BLOCK) / (length + 1));
      if (rest) await rest;
    }
    workspace.forEach(tables, 'pruneBlocks');
  });
}
