import { addProduct, gridOf, type Grid } from '#exalign/msa/model/grid';
import {
  codeCount,
  GAP_WEIGHTS,
  SITE_WEIGHTS,
  type Model,
  type ModelWeights,
} from '#exalign/msa/model/model';
import { activate, featureGrids, read, type Layers, type Reading } from '#exalign/msa/model/network';
import { PairTable } from '#exalign/msa/model/pair-table';

export type Matches = [x: number, y: number][];

/** A sequence on its way through the network, with the slopes by its outputs. */
export interface Example extends Reading, Layers {
  outputSlopes: Grid;
}

/** The reward for each reference match that an alignment holds, in nats. */
export const REWARD = 1;
const LEAST_PROBABILITY = 1e-4;
/** Probabilities are rounded to this, with the remainder carried on, which skips most faint matches. */
const QUANTUM = 1 / 16;

export function zerosLike(weights: ModelWeights): ModelWeights {
  const zeros = structuredClone(weights);
  for (const table of Object.values(zeros) as Float32Array[]) table.fill(0);
  return zeros;
}

function transposed({ values, rows, columns, rowStep, columnStep }: Grid): Grid {
  return { values, rows: columns, columns: rows, rowStep: columnStep, columnStep: rowStep };
}

function transposedTable(table: Float32Array, columns: number): Float32Array {
  const rows = table.length / columns;
  return table.map((_, n) => table[(n % rows) * columns + Math.floor(n / rows)]);
}

/**
 * The gradient of log E[exp(REWARD * reference matches)] over the model's alignments: what they use when the
 * reference's matches are favoured, less what they use anyway. Letters outside the core stay unconstrained.
 */
export class Gradient {
  private readonly slopes: ModelWeights;
  private readonly examples: Example[] = [];

  /** `dropout` is the share of units that `random` silences. */
  constructor(
    private readonly model: Model,
    private readonly dropout: number,
    private readonly random: () => number,
  ) {
    this.slopes = zerosLike(model.weights);
  }

  example(codes: Uint8Array): Example {
    const layers = activate(this.model, codes);
    const { values } = layers.hidden;
    for (let n = 0; n < values.length; n++) {
      if (values[n] > 0) values[n] *= this.random() < this.dropout ? 0 : 1 / (1 - this.dropout);
    }
    const outputSlopes = gridOf(codes.length, GAP_WEIGHTS + this.model.shape.traits);
    this.examples.push({ ...read(this.model, codes, layers), ...layers, outputSlopes });
    return this.examples[this.examples.length - 1];
  }

  addPair(first: Example, second: Example, reference: Matches, weight: number): void {
    const table = new PairTable(this.model, first, second, { least: LEAST_PROBABILITY, countsGaps: true });
    this.addUses(table, first, second, -weight);
    table.favour(reference, Math.exp(REWARD));
    this.addUses(table, first, second, weight);
  }

  /** Takes the examples' slopes back through the network, and gives the slopes by the model's weights. */
  finish(): ModelWeights {
    const { slopes } = this;
    const { shape, weights } = this.model;
    const outputsBack = transposedTable(weights.outputs, GAP_WEIGHTS + shape.traits);
    const filtersBack = transposedTable(weights.filters, shape.units);
    const addLayer = (table: Float32Array, input: Grid, { columns, values }: Grid): Grid =>
      addProduct(gridOf(input.columns, columns, table), transposed(input), values);
    for (const { inputs, windows, hidden, outputSlopes } of this.examples) {
      const unitSlopes = addProduct(gridOf(inputs.rows, shape.units), outputSlopes, outputsBack);
      for (let n = 0; n < hidden.values.length; n++)
        unitSlopes.values[n] *= hidden.values[n] > 0 ? 1 / (1 - this.dropout) : 0;
      const featureSlopes = featureGrids(shape, inputs.rows);
      addProduct(featureSlopes.windows, unitSlopes, filtersBack);
      addLayer(slopes.shortcut, inputs, outputSlopes);
      addLayer(slopes.outputs, hidden, outputSlopes);
      addLayer(slopes.filters, windows, unitSlopes);
      addLayer(slopes.embedding, inputs, featureSlopes.letters);
    }
    return slopes;
  }

  private addUses(table: PairTable, first: Example, second: Example, weight: number): void {
    const { traits } = this.model.shape;
    const codes = codeCount(this.model.shape);
    const { substitution } = this.slopes;
    const [{ values: firstSlopes, columns }, { values: secondSlopes }] = [
      first.outputSlopes,
      second.outputSlopes,
    ];
    let pending = QUANTUM / 2;
    table.forEachMatch((x, y, probability) => {
      pending += probability;
      if (pending < QUANTUM) return;
      const slope = weight * QUANTUM * Math.floor(pending / QUANTUM);
      pending -= slope / weight;
      substitution[first.codes[x] * codes + second.codes[y]] += slope;
      substitution[second.codes[y] * codes + first.codes[x]] += slope;
      for (let n = 0; n < traits; n++) {
        firstSlopes[x * columns + GAP_WEIGHTS + n] += slope * second.traits[y * traits + n];
        secondSlopes[y * columns + GAP_WEIGHTS + n] += slope * first.traits[x * traits + n];
      }
    });
    const [firstUses, secondUses] = table.gapUses;
    this.addGapUses(first, firstUses, weight);
    this.addGapUses(second, secondUses, weight);
  }

  private addGapUses({ codes, gaps, outputSlopes }: Example, uses: Float64Array, weight: number): void {
    for (let passed = 0; passed <= codes.length; passed++) {
      const atEnd = passed === 0 || passed === codes.length;
      for (let n = 0; n < GAP_WEIGHTS; n++) {
        const slope = weight * uses[passed * GAP_WEIGHTS + n] * (1 - gaps[passed * GAP_WEIGHTS + n]);
        if (atEnd && n >= SITE_WEIGHTS) this.slopes.ends[n - SITE_WEIGHTS] += slope;
        else if (passed > 0) outputSlopes.values[(passed - 1) * outputSlopes.columns + n] += slope;
      }
    }
  }
}
