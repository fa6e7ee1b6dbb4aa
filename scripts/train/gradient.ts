import type { Range } from '#exalign/msa/model/features';
import { KNOTS, withTraits, type Model, type Traits } from '#exalign/msa/model/model';
import { gatesAt, knotOf, read, VALUE_STEP } from '#exalign/msa/model/network';
import { gapWeightsIn, PairTable, type Matches, type Reading } from '#exalign/msa/model/pair-table';
import { GAP_WEIGHTS, SITE_WEIGHTS } from '#exalign/msa/model/table-layout';
import type { Consensus } from '#exalign/msa/profile/profile';
import { closenessOfPair } from '#exalign/msa/tree/closeness';
import { Backpropagation, type Trace } from './backpropagation.js';
import type { Example } from './examples.js';

/** The reward for each reference match that an alignment holds, in nats. */
const REWARD = 0.7;
/** Where the whole truth is known, each wrong match costs so many. */
const PENALTY = 0.7;
const LEAST_PROBABILITY = 2e-4;
/** Probabilities are rounded to this, with the remainder carried on, which skips most faint matches. */
const QUANTUM = 1 / 16;
const NOISE_SIZE = 1 << 18;

/** `overhangs` are the sites that are true ends, and not cuts. */
type Traced = Reading & Trace & { overhangs: number[] };

/**
 * The gradient of log E[exp(REWARD * reference matches)] over the model's alignments: what they use when the
 * reference's matches are favoured, less what they use anyway. Letters outside a structure's core stay
 * unconstrained, but in a simulated family wrong matches count against an alignment.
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

  add({ first, second, matches, ranges, isComplete }: Example, traits: Traits): void {
    const model = withTraits(this.model, traits);
    const { dimensions } = model.shape;
    const sides = [this.traced(model, first, ranges?.[0]), this.traced(model, second, ranges?.[1])] as const;
    const closeness = closenessOfPair(first.profile.alphabet, first.codes, second.codes);
    const gates = gatesAt(model, closeness);
    const gateSlopes = new Float32Array(dimensions + 2);
    // The noise of a gradient grows with the root of its matches; the 50 tames tiny cores.
    const weight = 1 / Math.sqrt(matches.length + 50);
    const table = new PairTable(...sides, gates, { least: LEAST_PROBABILITY, countsGaps: true });
    const usesWith = (oddsFactor: number): { matches?: Matches; gaps: Float32Array[] } => ({
      matches: table.matchesIn32Bits(oddsFactor),
      gaps: table.gapUses.map((uses) => uses.slice()),
    });
    const anyway = usesWith(1);
    table.favour(matches, Math.exp(isComplete ? REWARD + PENALTY : REWARD));
    const favoured = usesWith(isComplete ? Math.exp(-PENALTY) : 1);
    // Only the sums in 32 bits count gaps. The few examples that they cannot take are left out.
    if (!anyway.matches || !favoured.matches) return;
    addMatchUses(anyway.matches, ...sides, -weight);
    addMatchUses(favoured.matches, ...sides, weight);

    for (const [n, side] of sides.entries()) {
      const gains = favoured.gaps[n];
      for (let place = 0; place < gains.length; place++) gains[place] -= anyway.gaps[n][place];
      this.addGapUses(side, gains, weight, gateSlopes);
      applyGates(side, gates.dimensions, gateSlopes);
      this.network.add(side);
    }
    const [knot, share] = knotOf(closeness);
    [1, ...(model.traits ?? [])].forEach((factor, table) => {
      const start = this.model.tables.gates.byteOffset / 4 + (table * KNOTS + knot) * gateSlopes.length;
      gateSlopes.forEach((slope, n) => {
        this.network.slopes[start + n] += factor * (1 - share) * slope;
        this.network.slopes[start + gateSlopes.length + n] += factor * share * slope;
      });
    });
  }

  private traced(model: Model, consensus: Consensus, range: Range = [0, consensus.codes.length]): Traced {
    const seen: Float32Array[] = [];
    const { noise } = this;
    const reading = read(model, consensus, range, (values, isFeatures) => {
      seen.push(
        isFeatures
          ? inFloats(values)
          : inFloats(dropOut(values, noise, Math.floor(this.random() * NOISE_SIZE))),
      );
    });
    const slopes = {
      embedding: new Float32Array(reading.embeddings.length),
      gaps: new Float32Array(reading.width * gapWeightsIn(reading)),
    };
    const overhangs = [0, reading.width].filter((_, end) => range[end] === end * consensus.codes.length);
    return { ...reading, features: seen[0], layers: seen.slice(1), slopes, overhangs };
  }

  private addGapUses(side: Traced, uses: Float32Array, weight: number, gateSlopes: Float32Array): void {
    const { width, gaps, slopes, overhangs } = side;
    const size = gapWeightsIn(side);
    const ends = this.model.tables.ends.byteOffset / 4 - SITE_WEIGHTS;
    for (let passed = 0; passed <= width; passed++) {
      const isEnd = passed === 0 || passed === width;
      for (let n = 0, place = passed * size; n < size; n++, place++) {
        // A long gap's `extend` and `stay` are fixed.
        if (n % SITE_WEIGHTS === 3) continue;
        const slope = weight * uses[place] * (1 - gaps[place]);
        const isSite = n % GAP_WEIGHTS >= SITE_WEIGHTS;
        if (isEnd && isSite) {
          if (n < GAP_WEIGHTS && overhangs.includes(passed)) this.network.slopes[ends + n] += slope;
          continue;
        }
        if (passed > 0) slopes.gaps[place - size] += slope;
        const isOpening = isSite && n % SITE_WEIGHTS < 2;
        if (isOpening) gateSlopes[gateSlopes.length - 2 + (n % 2)] += weight * uses[place];
      }
    }
  }
}

function dropOut(values: Int16Array, noise: Float32Array, start: number): Int16Array {
  for (let n = 0; n < values.length; n++) values[n] *= noise[start + n];
  return values;
}

function inFloats(values: Int16Array): Float32Array {
  const floats = new Float32Array(values.length);
  for (let n = 0; n < values.length; n++) floats[n] = values[n] * VALUE_STEP;
  return floats;
}

/** Takes the slopes by a side's gated embeddings on to the embeddings themselves and to the gates. */
function applyGates(
  { embeddings, slopes: { embedding: slopes } }: Traced,
  gates: Float32Array,
  gateSlopes: Float32Array,
): void {
  for (let start = 0; start < slopes.length; start += gates.length) {
    for (let n = 0; n < gates.length; n++) {
      gateSlopes[n] += (slopes[start + n] * embeddings[start + n] * VALUE_STEP) / 2;
      slopes[start + n] *= gates[n];
    }
  }
}

/** Adds each column's expected partner to its slopes, as yet without the gates. */
function addMatchUses(
  { count, places, probabilities }: Matches,
  first: Traced,
  second: Traced,
  weight: number,
): void {
  const dimensions = first.embeddings.length / first.width;
  const [firstSlopes, secondSlopes] = [first.slopes.embedding, second.slopes.embedding];
  const [firstValues, secondValues] = [first.embeddings, second.embeddings];
  let pending = QUANTUM / 2;
  for (let match = 0; match < 3 * count; match += 3) {
    pending += probabilities[match + 2];
    if (pending < QUANTUM) continue;
    const rounded = QUANTUM * Math.floor(pending / QUANTUM);
    pending -= rounded;
    const [x, y, slope] = [
      places[match] * dimensions,
      places[match + 1] * dimensions,
      weight * rounded * VALUE_STEP,
    ];
    for (let n = 0; n < dimensions; n++) {
      firstSlopes[x + n] += slope * secondValues[y + n];
      secondSlopes[y + n] += slope * firstValues[x + n];
    }
  }
}
