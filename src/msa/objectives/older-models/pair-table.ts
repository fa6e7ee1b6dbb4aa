// The older models' table, whose embeddings and gap weights are in floating point.
import type { Gates, Matches } from '../../model/pair-table.js';
import {
  forEachStrip,
  GAP_WEIGHTS,
  layOut,
  SITE_WEIGHTS,
  tableRegions,
  wideMatches,
  wideRegions,
  type WideKernels,
} from '../../model/table-layout.js';
import { wholeBand, type Band } from '../../profile/band.js';
import { scratchKernels } from '../../scratch.js';

interface Kernels extends WideKernels {
  packFloatSecond(
    packed: number,
    embeddings: number,
    gates: number,
    columns: number,
    dimensions: number,
  ): void;
  fillFloatOdds(...addressesAndSizes: number[]): void;
}

export interface FloatReading {
  width: number;
  /** By column and dimension. */
  embeddings: Float32Array;
  /** By number of columns passed, from 0, and gap weight. */
  gaps: Float64Array;
}

function gatedGaps({ gaps, width }: FloatReading, { openings }: Gates): Float64Array {
  const gated = gaps.slice();
  for (let site = 1; site < width; site++) {
    for (const kind of [0, 1]) gated[site * GAP_WEIGHTS + SITE_WEIGHTS + kind] *= openings[kind];
  }
  return gated;
}

/** The matches of at least probability `least`. */
export function floatMatches(
  first: FloatReading,
  second: FloatReading,
  gates: Gates,
  least: number,
  band: Band = wholeBand(first.width, second.width),
): Matches {
  const [layout, rows, dimensions] = [layOut(band), first.width + 1, gates.dimensions.length];
  const scratch = scratchKernels<Kernels>();
  const at = scratch.reserve({
    gates: 4 * dimensions,
    first: 4 * dimensions * (rows + 3),
    second: second.embeddings.byteLength,
    packed: 4 * dimensions * (second.width + 9),
    table: tableRegions(layout, least),
    wide: wideRegions(layout, 1),
  });
  const { kernels, buffer } = scratch;
  new Int32Array(buffer, at.table.band).set(layout.index);
  new Float32Array(buffer, at.gates).set(gates.dimensions);
  new Float32Array(buffer, at.first).fill(0, 0, dimensions * (rows + 3)).set(first.embeddings, dimensions);
  new Float32Array(buffer, at.second).set(second.embeddings);
  kernels.packFloatSecond(at.packed, at.second, at.gates, second.width, dimensions);
  forEachStrip(band, (x, from, to) =>
    kernels.fillFloatOdds(
      at.table.odds,
      at.table.band + 8 * rows,
      at.first,
      at.packed,
      dimensions,
      x,
      from,
      to,
    ),
  );
  return wideMatches(scratch, at, band, [gatedGaps(first, gates), gatedGaps(second, gates)], least);
}
