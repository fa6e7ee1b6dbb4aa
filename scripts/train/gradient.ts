import type { Model } from '#exalign/msa/model/model';
import { gatesAt, knotOf, read } from '#exalign/msa/model/network';
import { GAP_WEIGHTS, PairTable, SITE_WEIGHTS, type Reading } from '#exalign/msa/model/pair-table';
import type { Consensus } from '#exalign/msa/profile/profile';
import { closenessOfPair } from '#exalign/msa/tree/closeness';
import { Backpropagation, type Trace } from './backpropagation.js';
import type { Example } from './examples.js';

/** The reward for each reference match that an alignment holds, in nats. */
const REWARD = 0.7;
const LEAST_PROBABILITY = 2e-4;
/** Probabilities are rounded to this, with the remainder carried on, which skips most faint matches. */
const QUANTUM = 1 / 16;
const NOISE_SIZE = 1 << 18;

type Traced = Reading & Trace;

/**
 * The gradient of log E[exp(REWARD * reference matches)] over the model's alignments: what they use when the
 * reference's matches are favoured, less what they use anyway. Letters outside the core stay unconstrained.
 */
export class Gradient {
  readonly network: Backpropagation;
  /** A factor for each unit, read from a random place, which is quicker than drawing them one by one. */
  private readonly noise: Float32Array;

  /** `dropout` is the share of units that `random` silences. */
  constructor(
    private readonly model: Model,
    dropout: number,
    private readonly random: () => number,
  ) {
    this.network = new Backpropagation(model, 1 / (1 - dropout));
    this.noise = Float32Array.from({ length: 2 * NOISE_SIZE }, () =>
      random() < dropout ? 0 : 1 / (1 - dropout),
    );
  }

  add({ first, second, matches }: Example): void {
    const { dimensions } = this.model.shape;
    const sides = [this.traced(first), this.traced(second)] as const;
    const closeness = closenessOfPair(first.profile.alphabet, first.codes, second.codes);
    const gates = gatesAt(this.model, closeness);
    const gateSlopes = new Float32Array(dimensions + 2);
    // The noise of a gradient grows with the root of its matches; the 50 tames tiny cores.
    const weight = 1 / Math.sqrt(matches.length + 50);
    const table = new PairTable(...sides, gates, { least: LEAST_PROBABILITY, countsGaps: true });
    for (const sign of [-1, 1]) {
      if (sign > 0) table.favour(matches, Math.exp(REWARD));
      addMatchUses(table, ...sides, sign * weight);
      table.gapUses.forEach((uses, side) => this.addGapUses(sides[side], uses, sign * weight, gateSlopes));
    }

    for (const side of sides) {
      const slopes = side.slopes.embedding;
      for (let n = 0; n < slopes.length; n++) {
        gateSlopes[n % dimensions] += (slopes[n] * side.embeddings[n]) / 2;
        slopes[n] *= gates.dimensions[n % dimensions];
      }
      this.network.add(side);
    }
    const [knot, share] = knotOf(closeness);
    const start = this.model.tables.gates.byteOffset / 4 + knot * gateSlopes.length;
    gateSlopes.forEach((slope, n) => {
      this.network.slopes[start + n] += (1 - share) * slope;
      this.network.slopes[start + gateSlopes.length + n] += share * slope;
    });
  }

  private traced(consensus: Consensus): Traced {
    const seen: Float32Array[] = [];
    const { noise } = this;
    const reading = read(this.model, consensus, (values, isFeatures) => {
      const start = Math.floor(this.random() * NOISE_SIZE);
      if (!isFeatures) for (let n = 0; n < values.length; n++) values[n] *= noise[start + n];
      seen.push(values.slice());
    });
    const slopes = {
      embedding: new Float32Array(reading.embeddings.length),
      gaps: new Float32Array(reading.width * GAP_WEIGHTS),
    };
    return { ...reading, features: seen[0], layers: seen.slice(1), slopes };
  }

  private addGapUses(
    { width, gaps, slopes }: Traced,
    uses: Float64Array,
    weight: number,
    gateSlopes: Float32Array,
  ): void {
    const ends = this.model.tables.ends.byteOffset / 4 - SITE_WEIGHTS;
    for (let passed = 0; passed <= width; passed++) {
      const isEnd = passed === 0 || passed === width;
      for (let n = 0, place = passed * GAP_WEIGHTS; n < GAP_WEIGHTS; n++, place++) {
        // A long gap's `extend` and `stay` are fixed.
        if (n % SITE_WEIGHTS === 3) continue;
        const slope = weight * uses[place] * (1 - gaps[place]);
        if (isEnd && n >= SITE_WEIGHTS) this.network.slopes[ends + n] += slope;
        else if (passed > 0) slopes.gaps[place - GAP_WEIGHTS] += slope;
      }
      if (isEnd) continue;
      for (const kind of [0, 1])
        gateSlopes[gateSlopes.length - 2 + kind] += weight * uses[passed * GAP_WEIGHTS + SITE_WEIGHTS + kind];
    }
  }
}

/** Adds each column's expected partner to its slopes, as yet without the gates. */
function addMatchUses(table: PairTable, first: Traced, second: Traced, weight: number): void {
  const dimensions = first.embeddings.length / first.width;
  const { count, places, probabilities } = table.matches();
  const [firstSlopes, secondSlopes] = [first.slopes.embedding, second.slopes.embedding];
  const [firstValues, secondValues] = [first.embeddings, second.embeddings];
  let pending = QUANTUM / 2;
  for (let match = 0; match < 3 * count; match += 3) {
    pending += probabilities[match + 2];
    if (pending < QUANTUM) continue;
    const rounded = QUANTUM * Math.floor(pending / QUANTUM);
    pending -= rounded;
    const [x, y, slope] = [places[match] * dimensions, places[match + 1] * dimensions, weight * rounded];
    for (let n = 0; n < dimensions; n++) {
      firstSlopes[x + n] += slope * secondValues[y + n];
      secondSlopes[y + n] += slope * firstValues[x + n];
    }
  }
}
