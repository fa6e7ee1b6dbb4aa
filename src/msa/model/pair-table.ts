import { scratchKernels } from '../scratch.js';
import { codeCount, type Model } from './model.js';
import type { Reading } from './network.js';

interface Kernels {
  setTable(rows: number, columns: number, stride: number): void;
  setRegions(first: number, second: number, odds: number, sums: number, scales: number, edges: number): void;
  fillOdds(codes: number, profile: number, firstTraits: number, secondTraits: number, traits: number): void;
  findMatches(matches: number, least: number, gapSums: number, firstUses: number, secondUses: number): number;
}

export type MatchVisitor = (x: number, y: number, probability: number) => void;

export interface TableOptions {
  /** Less probable matches are left out. */
  least: number;
  /** Also work out how often each gap weight is used, as training needs. */
  countsGaps?: boolean;
}

/** All alignments of two sequences, weighted by a model. Any other use of the kernels voids the table. */
export class PairTable {
  private readonly scratch = scratchKernels<Kernels>();
  private readonly stride: number;
  private readonly at;

  constructor(
    model: Model,
    private readonly first: Reading,
    private readonly second: Reading,
    private readonly options: TableOptions,
  ) {
    const [rows, columns] = [first.codes.length + 1, second.codes.length + 1];
    const stride = (this.stride = Math.ceil(columns / 8) * 8);
    const at = (this.at = this.scratch.reserve({
      codes: rows,
      profile: 4 * stride * codeCount(model.shape),
      firstTraits: first.traits.byteLength,
      secondTraits: 4 * stride * model.shape.traits,
      firstGaps: first.gaps.byteLength,
      secondGaps: second.gaps.byteLength,
      firstUses: first.gaps.byteLength,
      secondUses: second.gaps.byteLength,
      scales: 8 * rows,
      edges: 32 * columns,
      // The probabilities of one letter's matches add up to at most 1.
      matches: 12 * rows * Math.min(columns, Math.ceil(1 / options.least) + 1),
      odds: 4 * rows * stride,
      matchSums: 8 * rows * stride,
      gapSums: options.countsGaps ? 32 * rows * stride : 0,
    }));
    const { kernels, buffer } = this.scratch;
    new Uint8Array(buffer, at.codes).set(first.codes);
    new Float32Array(buffer, at.firstTraits).set(first.traits);
    new Float64Array(buffer, at.firstGaps).set(first.gaps);
    new Float64Array(buffer, at.secondGaps).set(second.gaps);
    this.writeColumns(model);
    kernels.setTable(rows, columns, stride);
    kernels.setRegions(at.firstGaps, at.secondGaps, at.odds, at.matchSums, at.scales, at.edges);
    kernels.fillOdds(at.codes, at.profile, at.firstTraits, at.secondTraits, model.shape.traits);
  }

  /** Multiplies the odds of these matches. */
  favour(matches: readonly (readonly [x: number, y: number])[], factor: number): void {
    const odds = new Float32Array(this.scratch.buffer, this.at.odds);
    for (const [x, y] of matches) odds[(x + 1) * this.stride + y + 1] *= factor;
  }

  /** Visits the probable matches in rising order of x, then y. */
  forEachMatch(visit: MatchVisitor): void {
    const { at, options } = this;
    const { kernels, buffer } = this.scratch;
    if (options.countsGaps) for (const uses of this.gapUses) uses.fill(0);
    const gapSums = options.countsGaps ? at.gapSums : 0;
    const count = kernels.findMatches(at.matches, options.least, gapSums, at.firstUses, at.secondUses);
    const [places, probabilities] = [
      new Int32Array(buffer, at.matches),
      new Float32Array(buffer, at.matches),
    ];
    for (let n = 3 * (count - 1); n >= 0; n -= 3) visit(places[n], places[n + 1], probabilities[n + 2]);
  }

  /** After `forEachMatch`, the expected uses of each sequence's gap weights. */
  get gapUses(): Float64Array[] {
    return [
      new Float64Array(this.scratch.buffer, this.at.firstUses, this.first.gaps.length),
      new Float64Array(this.scratch.buffer, this.at.secondUses, this.second.gaps.length),
    ];
  }

  /** Spreads the second sequence's substitution scores and traits along rows, as the kernel reads them. */
  private writeColumns({ shape, weights: { substitution } }: Model): void {
    const { stride } = this;
    const { codes, traits } = this.second;
    const alphabet = codeCount(shape);
    const profile = new Float32Array(this.scratch.buffer, this.at.profile, stride * alphabet).fill(0);
    const spread = new Float32Array(this.scratch.buffer, this.at.secondTraits, stride * shape.traits).fill(0);
    for (let y = 0; y < codes.length; y++) {
      for (let code = 0; code < alphabet; code++)
        profile[code * stride + y + 1] = substitution[codes[y] * alphabet + code];
      for (let n = 0; n < shape.traits; n++) spread[n * stride + y + 1] = traits[y * shape.traits + n];
    }
  }
}
