import { wholeBand, type Band } from '../profile/band.js';
import { scratchKernels } from '../scratch.js';
import type { Matches } from '../profile/matches.js';

interface Kernels {
  setTable(...sizesAndAddresses: number[]): void;
  setGapUses(sums: number, firstUses: number, secondUses: number): void;
  scaleOpenings(gaps: number, letters: number, short: number, long: number): void;
  packSecond(packed: number, embeddings: number, gates: number, columns: number, dimensions: number): void;
  fillOdds(...addressesAndSizes: number[]): void;
  forward(x: number): void;
  backward(x: number, matches: number, least: number): number;
}

/** Per column: `start`, `extend`, `open` and `stay`, each for short and for long gaps. */
export const GAP_WEIGHTS = 8;
/** Where the weights of the site after a column, `open` and `stay`, begin among them. */
export const SITE_WEIGHTS = 4;
const MATCH_BYTES = 12;

/** A sequence or profile as the model sees it: each column in the light of its neighbours. */
export interface Reading {
  width: number;
  /** By column and dimension. */
  embeddings: Float32Array;
  /** By number of columns passed, from 0, and gap weight. */
  gaps: Float64Array;
}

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

/** Four rows share a range of whole tiles. Gives the band's ends and each row's start, and the cells in all. */
function layOut({ from, to }: Band): { index: Int32Array; cells: number } {
  const rows = from.length;
  const index = new Int32Array(3 * rows + 3);
  index.set(from);
  index.set(to, rows);
  let cells = 0;
  for (let x = 0; x < rows; x += 4) {
    const [first, last] = [from[x] & ~7, (to[Math.min(x + 3, rows - 1)] + 7) & ~7];
    for (let row = x; row < x + 4; row++, cells += last - first) index[2 * rows + row] = cells - first;
  }
  return { index, cells };
}

/** All alignments of two readings, weighted as in a pair HMM. Any other use of the kernels voids the table. */
export class PairTable {
  readonly cells: number;
  private readonly scratch = scratchKernels<Kernels>();
  private readonly rowStarts: Int32Array;
  private readonly at;

  constructor(
    private readonly first: Reading,
    private readonly second: Reading,
    gates: Gates,
    private readonly options: TableOptions,
  ) {
    const [rows, columns] = [first.width + 1, second.width + 1];
    const { from, to } = options.band ?? wholeBand(first.width, second.width);
    const { index, cells } = layOut({ from, to });
    const dimensions = gates.dimensions.length;
    const at = (this.at = this.scratch.reserve({
      band: index.byteLength,
      gates: 4 * dimensions,
      first: 4 * dimensions * (rows + 3),
      second: second.embeddings.byteLength,
      packed: 4 * dimensions * (columns + 8),
      firstGaps: first.gaps.byteLength,
      secondGaps: second.gaps.byteLength,
      firstUses: options.countsGaps ? first.gaps.byteLength : 0,
      secondUses: options.countsGaps ? second.gaps.byteLength : 0,
      gapSums: options.countsGaps ? 32 * cells : 0,
      scales: 8 * rows,
      edges: 32 * columns,
      // The probabilities of one column's matches add up to at most 1.
      matches: MATCH_BYTES * Math.min(cells, rows * Math.ceil(1 / options.least + 1)),
      odds: 4 * cells,
      matchSums: 8 * cells,
    }));
    this.cells = cells;
    this.rowStarts = index.subarray(2 * rows);
    const { kernels, buffer } = this.scratch;
    new Int32Array(buffer, at.band).set(index);
    new Float32Array(buffer, at.gates).set(gates.dimensions);
    new Float32Array(buffer, at.first).fill(0, 0, dimensions * (rows + 3)).set(first.embeddings, dimensions);
    new Float32Array(buffer, at.second).set(second.embeddings);
    new Float64Array(buffer, at.firstGaps).set(first.gaps);
    new Float64Array(buffer, at.secondGaps).set(second.gaps);
    kernels.scaleOpenings(at.firstGaps, first.width, ...gates.openings);
    kernels.scaleOpenings(at.secondGaps, second.width, ...gates.openings);
    kernels.packSecond(at.packed, at.second, at.gates, second.width, dimensions);
    kernels.setTable(
      rows,
      columns,
      at.band,
      at.firstGaps,
      at.secondGaps,
      at.odds,
      at.matchSums,
      at.scales,
      at.edges,
    );
    if (options.countsGaps) kernels.setGapUses(at.gapSums, at.firstUses, at.secondUses);
    for (let x = 0; x < rows; x += 4) {
      const last = (to[Math.min(x + 3, rows - 1)] + 7) & ~7;
      kernels.fillOdds(at.odds, at.band + 8 * rows, at.first, at.packed, dimensions, x, from[x] & ~7, last);
    }
  }

  /** Multiplies the odds of these matches. */
  favour(matches: readonly (readonly [x: number, y: number])[], factor: number): void {
    const odds = new Float32Array(this.scratch.buffer, this.at.odds);
    for (const [x, y] of matches) odds[this.rowStarts[x + 1] + y + 1] *= factor;
  }

  /** The probable matches, by the forward and backward sums. */
  matches(): Matches {
    const { at, options } = this;
    const { kernels, buffer } = this.scratch;
    if (options.countsGaps) for (const uses of this.gapUses) uses.fill(0);
    let start = at.odds;
    for (let x = 0; x <= this.first.width; x++) kernels.forward(x);
    for (let x = this.first.width; x >= 0; x--) start = kernels.backward(x, start, options.least) >>> 0;
    const list = buffer.slice(start, at.odds);
    return {
      count: list.byteLength / MATCH_BYTES,
      places: new Int32Array(list),
      probabilities: new Float32Array(list),
    };
  }

  /** After `matches`, the expected uses of each reading's gap weights. */
  get gapUses(): Float64Array[] {
    return [
      new Float64Array(this.scratch.buffer, this.at.firstUses, this.first.gaps.length),
      new Float64Array(this.scratch.buffer, this.at.secondUses, this.second.gaps.length),
    ];
  }
}
