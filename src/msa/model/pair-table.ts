import { wholeBand, type Band } from '../profile/band.js';
import type { Matches } from '../profile/matches.js';
import { scratchKernels } from '../scratch.js';
import type { Genes } from './features.js';
import {
  forEachStrip,
  GAP_WEIGHTS,
  layOut,
  matchesBetween,
  tableRegions,
  wideMatches,
  wideRegions,
  type TableLayout,
  type WideKernels,
} from './table-layout.js';

interface Kernels extends WideKernels {
  scaleOpenings(gaps: number, letters: number, weights: number, short: number, long: number): void;
  packGaps(target: number, source: number, sites: number, weights: number): void;
  packSecond(packed: number, embeddings: number, gates: number, columns: number, dimensions: number): void;
  fillOdds(...addressesAndSizes: number[]): void;
  startSums(forward: number, backward: number, spare: number, keepsAllRows: number, oddsFactor: number): void;
  forward(from: number, to: number): void;
  backward(from: number, to: number, matches: number, least: number): number;
  shareOfRealPaths(): number;
  countGapUses(x: number, firstUses: number, secondUses: number): void;
}

/** A `GapSums` of assembly/sums.ts. */
const GAP_SUMS_BYTES = 7 * 16;
/** V8 swaps in a kernel's optimised code only between calls. */
const ROWS_PER_CALL = 16;
/** With less, 32 bits had too little range for the table. */
const LEAST_REAL_SHARE = 0.99;

/** A sequence or profile as the model sees it: each column in the light of its neighbours. */
export interface Reading {
  width: number;
  /** By column and dimension, in steps of `VALUE_STEP`. */
  embeddings: Int16Array;
  /** By number of columns passed, from 0, and gap weight. Those of codon gaps may follow each column's own. */
  gaps: Float32Array;
  /** If the model reads frames. */
  genes?: Genes;
}

export const gapWeightsIn = ({ gaps, width }: Reading): number => gaps.length / (width + 1);

/** How the model adapts to one pair. */
export interface Gates {
  /** Each dimension's weight in the dot product. */
  dimensions: Float32Array;
  /** Factors for opening a short and a long gap. */
  openings: readonly [number, number];
}

export type { Matches };

export function forEachMatch(
  { count, places, probabilities }: Matches,
  visit: (x: number, y: number, probability: number) => void,
): void {
  for (let n = 0; n < 3 * count; n += 3) visit(places[n], places[n + 1], probabilities[n + 2]);
}

export interface TableOptions {
  /** Less probable matches are left out. */
  least: number;
  band?: Band;
  /** Also work out how often each gap weight is used, as training needs. */
  countsGaps?: boolean;
}

/** All alignments of two readings, weighted as in a pair HMM. Any other use of the kernels voids the table. */
export class PairTable {
  private readonly scratch = scratchKernels<Kernels>();
  private readonly layout: TableLayout;
  private readonly at;

  constructor(
    private readonly first: Reading,
    private readonly second: Reading,
    gates: Gates,
    private readonly options: TableOptions,
  ) {
    const [rows, columns] = [first.width + 1, second.width + 1];
    const layout = (this.layout = layOut(options.band ?? wholeBand(first.width, second.width)));
    const [dimensions, weights] = [gates.dimensions.length, gapWeightsIn(first)];
    const sets = weights / GAP_WEIGHTS;
    const rowOfSums = ((columns >> 2) + 2) * sets * GAP_SUMS_BYTES;
    const packedGaps = 4 * weights * (columns + 4);
    const at = (this.at = this.scratch.reserve({
      gates: 4 * dimensions,
      first: 2 * dimensions * (rows + 3),
      second: second.embeddings.byteLength,
      packed: 2 * dimensions * (columns + 8),
      firstGaps: first.gaps.byteLength,
      secondGaps: second.gaps.byteLength,
      packedGaps,
      rowGaps: 2 * 16 * GAP_WEIGHTS,
      firstUses: options.countsGaps ? first.gaps.byteLength : 0,
      secondUses: options.countsGaps ? packedGaps : 0,
      forward: (options.countsGaps ? rows + 4 : 4) * rowOfSums,
      backward: 4 * rowOfSums,
      table: tableRegions(layout, options.least),
      // Memory that is not touched costs nothing, and few tables need these in full.
      wide: wideRegions(layout, sets),
    }));
    const { kernels, bytes, shorts, ints, floats } = this.scratch;
    ints.set(layout.index, at.table.band / 4);
    floats.set(gates.dimensions, at.gates / 4);
    bytes.fill(0, at.first, at.firstGaps);
    shorts.set(first.embeddings, at.first / 2 + dimensions);
    shorts.set(second.embeddings, at.second / 2);
    floats.set(first.gaps, at.firstGaps / 4);
    floats.set(second.gaps, at.secondGaps / 4);
    kernels.scaleOpenings(at.firstGaps, first.width, weights, gates.openings[0], gates.openings[1]);
    kernels.scaleOpenings(at.secondGaps, second.width, weights, gates.openings[0], gates.openings[1]);
    kernels.packGaps(at.packedGaps, at.secondGaps, columns, weights);
    kernels.packSecond(at.packed, at.second, at.gates, second.width, dimensions);
    kernels.setTable(
      rows,
      columns,
      sets,
      at.table.band,
      at.firstGaps,
      at.packedGaps,
      at.table.odds,
      at.wide.matchSums,
      at.table.scales,
    );
    forEachStrip(layout.band, (x, from, to) =>
      kernels.fillOdds(at.table.odds, at.table.band + 8 * rows, at.first, at.packed, dimensions, x, from, to),
    );
  }

  /** Multiplies the odds of these matches. */
  favour(matches: readonly (readonly [x: number, y: number])[], factor: number): void {
    const odds = new Float32Array(this.scratch.buffer, this.at.table.odds);
    const rowStarts = this.layout.index.subarray(2 * (this.first.width + 1));
    for (const [x, y] of matches) odds[rowStarts[x + 1] + y + 1] *= factor;
  }

  /** The probable matches, by the forward and backward sums. */
  matches(): Matches {
    return this.matchesIn32Bits() ?? this.matchesIn64Bits();
  }

  /** Gives nothing where their range is too small. `oddsFactor` multiplies the odds of every match. */
  matchesIn32Bits(oddsFactor = 1): Matches | undefined {
    const { at, options } = this;
    const { kernels, buffer, bytes } = this.scratch;
    const rows = this.first.width + 1;
    const step = options.countsGaps ? 1 : ROWS_PER_CALL;
    bytes.fill(0, at.firstUses, at.forward);
    kernels.startSums(at.forward, at.backward, at.rowGaps, Number(options.countsGaps ?? false), oddsFactor);
    for (let x = 0; x < rows; x += ROWS_PER_CALL) kernels.forward(x, Math.min(x + ROWS_PER_CALL, rows));
    let start = at.table.odds;
    for (let x = rows; x > 0; x -= step) {
      start = kernels.backward(Math.max(x - step, 0), x, start, options.least) >>> 0;
      if (options.countsGaps) kernels.countGapUses(x - 1, at.firstUses, at.secondUses);
    }
    const share = kernels.shareOfRealPaths();
    return share >= LEAST_REAL_SHARE && share < Infinity
      ? matchesBetween(buffer, start, at.table.odds)
      : undefined;
  }

  matchesIn64Bits(): Matches {
    const { at, scratch, first, second } = this;
    const gaps = [
      new Float32Array(scratch.buffer, at.firstGaps, first.gaps.length),
      new Float32Array(scratch.buffer, at.secondGaps, second.gaps.length),
    ];
    return wideMatches(scratch, at, this.layout.band, gaps, this.options.least);
  }

  /** After `matchesIn32Bits`, the expected uses of each reading's gap weights. */
  get gapUses(): Float32Array[] {
    const { at, scratch, first, second } = this;
    const weights = gapWeightsIn(second);
    const packed = new Float32Array(scratch.buffer, at.secondUses);
    const secondUses = new Float32Array(second.gaps.length);
    for (let site = 0; site <= second.width; site++) {
      for (let n = 0; n < weights; n++)
        secondUses[site * weights + n] = packed[(site & ~3) * weights + 4 * n + (site & 3)];
    }
    return [new Float32Array(scratch.buffer, at.firstUses, first.gaps.length), secondUses];
  }
}
