import { featureCount, gapWeightCount, type Model } from '#exalign/msa/model/model';
import { ScratchModule } from '#exalign/runtime/scratch-module';
import { MAX_COLUMNS } from './examples.js';

interface Kernels {
  multiply(...addressesAndSizes: number[]): void;
}

/** What the network held while it read a profile, and the slopes by its outputs. All go by column. */
export interface Trace {
  width: number;
  features: Float32Array;
  layers: Float32Array[];
  slopes: { embedding: Float32Array; gaps: Float32Array };
}

/** Takes slopes back through the network, and sums those by its weights. */
export class Backpropagation {
  /** Laid out as the model's weights. */
  readonly slopes: Float32Array;
  private readonly scratch = new ScratchModule<Kernels>('msa');
  private readonly memory: Float32Array;
  private readonly at;

  /** Units that dropout kept were multiplied by `keptScale`. */
  constructor(
    private readonly model: Model,
    private readonly keptScale: number,
  ) {
    const { channels, dilations, dimensions } = model.shape;
    const [rows, margin] = [MAX_COLUMNS + 4, 4 * Math.max(...dilations) * channels];
    this.at = this.scratch.reserve({
      slopes: model.weights.byteLength,
      transposed: model.weights.byteLength,
      features: 4 * rows * featureCount(model.shape),
      outputs: 4 * rows * Math.max(dimensions, gapWeightCount(model.shape)),
      activeSlopes: 4 * rows * channels,
      beforeActive: margin,
      active: 4 * rows * channels + margin,
      sumSlopes: 4 * rows * channels + margin,
    });
    this.memory = new Float32Array(this.scratch.buffer);
    this.slopes = new Float32Array(this.scratch.buffer, this.at.slopes, model.weights.length);
  }

  /** Starts afresh, with the model's weights as they now are. */
  reset(): void {
    const { shape, tables, weights } = this.model;
    const { channels } = shape;
    const transpose = (start: number, columns: number): void => {
      for (let row = 0; row < channels; row++) {
        for (let column = 0; column < columns; column++) {
          this.memory[this.at.transposed / 4 + start + column * channels + row] =
            weights[start + row * columns + column];
        }
      }
    };
    for (let n = 0; n < tables.filters.length; n += channels ** 2)
      transpose(tables.filters.byteOffset / 4 + n, channels);
    transpose(tables.embedding.byteOffset / 4, shape.dimensions);
    transpose(tables.gaps.byteOffset / 4, gapWeightCount(shape));
    this.slopes.fill(0);
  }

  add({ width, features, layers, slopes }: Trace): void {
    const { at, memory, keptScale } = this;
    const { kernels } = this.scratch;
    const { shape, tables } = this.model;
    const { channels, dilations } = shape;
    const inputs = featureCount(shape);
    const toWeights = (
      offset: number,
      source: number,
      rows: number,
      outputs: number,
      columns: number,
    ): void => kernels.multiply(at.slopes + offset, columns, source, 1, rows, outputs, rows, width, columns);
    const toActive = (offset: number, outputs: number, columns: number): void =>
      kernels.multiply(
        at.activeSlopes,
        channels,
        outputs,
        columns,
        1,
        at.transposed + offset,
        width,
        columns,
        channels,
      );
    const toSums = (active: Float32Array): void => {
      const [from, to] = [at.activeSlopes / 4, at.sumSlopes / 4];
      for (let n = 0; n < active.length; n++)
        memory[to + n] += +(active[n] > 0) * keptScale * memory[from + n];
      memory.fill(0, from, from + active.length);
    };

    memory.fill(0, at.activeSlopes / 4);
    memory.set(features, at.features / 4);
    memory.set(layers[dilations.length], at.active / 4);
    for (const name of ['embedding', 'gaps'] as const) {
      const [offset, columns] = [tables[name].byteOffset, slopes[name].length / width];
      memory.set(slopes[name], at.outputs / 4);
      toWeights(offset, at.active, channels, at.outputs, columns);
      toWeights(offset + 4 * channels * columns, at.features, inputs, at.outputs, columns);
      toActive(offset, at.outputs, columns);
    }
    toSums(layers[dilations.length]);
    for (let layer = dilations.length - 1; layer >= 0; layer--) {
      memory.set(layers[layer], at.active / 4);
      for (let neighbour = 0; neighbour < 3; neighbour++) {
        const offset = tables.filters.byteOffset + 4 * (3 * layer + neighbour) * channels ** 2;
        const shift = 4 * (neighbour - 1) * dilations[layer] * channels;
        toWeights(offset, at.active + shift, channels, at.sumSlopes, channels);
        toActive(offset, at.sumSlopes - shift, channels);
      }
      toSums(layers[layer]);
    }
    toWeights(tables.input.byteOffset, at.features, inputs, at.sumSlopes, channels);
  }
}
