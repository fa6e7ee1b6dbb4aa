// What a run does once it has been told to stop. Sequences are pinned to one profile by a matrix, which is about ten
// times as quick as the model.
import { encode, type Alphabet } from '../records/alphabet.js';
import { loadMatrix } from '../scoring/matrix.js';
import { scratchKernels } from '../scratch.js';
import { findAnchors } from '../profile/anchors.js';
import { makeRoom, placesOf, type Places } from '../profile/insertions.js';
import { mergeAlong } from '../profile/merge.js';
import { addMatches, type Chain, type Stretch } from '../profile/stretches.js';
import {
  consensusOf,
  letterWeights,
  spreadProfile,
  type Consensus,
  type Profile,
} from '../profile/profile.js';
import type { Joined } from './walk.js';

interface Kernels {
  chainByScores(...addressesAndSizes: number[]): number;
}

const MATRICES = { protein: { name: 'BLOSUM62', perBit: 2 }, dna: { name: 'DNA', perBit: 3 } };
const POINTS_PER_BIT = 6;
/** In bits. The reward for a match stands in for the cost of a gap's length. */
const [MATCH_REWARD, BREAK_COST, LEAST_BREAK_COST] = [0.5, 7, 3];
/** Larger tables are cut at anchors, and what is still too large stays unmatched. */
const [WHOLE_CELLS, MAX_CELLS] = [4e5, 4e6];
/** A shorter end would find a chance match far from its anchor. */
const LEAST_END = 32;
/** The scores are made anew when the profile's weight has grown by this factor. */
const GROWTH = 3;
/** So many parts are looked at for a typical length. */
const SAMPLE = 8;
const NANOSECONDS = { letter: 250, cell: 0.6, writtenLetter: 220 };

/** How much likelier than by chance each code is beside each letter, with one for an unknown code. */
function oddsOf(alphabet: Alphabet): number[][] {
  const { name, perBit } = MATRICES[alphabet.type];
  const { letters, scores } = loadMatrix(name);
  const codes = encode(alphabet, letters);
  const places = Array.from({ length: alphabet.size }, (_, code) => codes.indexOf(code));
  return [...places.map((a) => places.map((b) => 2 ** (scores[a][b] / perBit))), places.map(() => 1)];
}

export class Pinner {
  private readonly odds: number[][];
  /** By consensus column: the weight of each letter, and of the rows that break off before it. */
  private readonly letters: Float32Array;
  private readonly broken: Float32Array;
  private weight: number;
  /** By code and consensus column, and then the costs of breaks. */
  private readonly points: Int16Array;
  private scoredWeight = 0;

  constructor(private readonly centre: Consensus) {
    const { profile, codes } = centre;
    this.odds = oddsOf(profile.alphabet);
    this.letters = letterWeights(centre);
    this.broken = new Float32Array(codes.length);
    this.weight = profile.weight;
    this.points = new Int16Array((profile.alphabet.size + 2) * codes.length);
  }

  /** Matches of the consensus with these letters. */
  chainTo(codes: Uint8Array): Chain {
    const own = this.centre.codes;
    const isLarge = own.length * codes.length > WHOLE_CELLS;
    const anchors = isLarge ? findAnchors(this.centre.profile.alphabet, own, codes) : [];
    if (this.scoredWeight === 0 || (anchors.length === 0 && this.weight >= GROWTH * this.scoredWeight))
      this.score();
    const cells = 2 * Math.min(own.length * codes.length, MAX_CELLS) + 32 * (own.length + codes.length + 16);
    const scratch = scratchKernels<Kernels>();
    const at = scratch.reserve({
      points: this.points.byteLength + 16,
      codes: codes.length,
      matches: 8 * codes.length,
      ending: cells,
      best: cells,
    });
    const matches = new Int32Array(scratch.buffer, at.matches);
    new Int16Array(scratch.buffer, at.points).set(this.points);
    new Uint8Array(scratch.buffer, at.codes).set(codes);
    const breaks = at.points + this.points.byteLength - 2 * own.length;

    const chain: number[] = [];
    for (let link = 0, left = 0, top = 0; link <= anchors.length; link += 2) {
      const columns = (anchors[link] ?? own.length) - left;
      const letters = (anchors[link + 1] ?? codes.length) - top;
      const isEnd = anchors.length > 0 && (link === 0 || link === anchors.length);
      const isShortEnd = isEnd && Math.min(columns, letters) < LEAST_END;
      if (columns === letters && anchors.length > 0) {
        for (let n = 0; n < columns; n++) chain.push(left + n, top + n);
      } else if (columns * letters <= MAX_CELLS && !isShortEnd) {
        let count = scratch.kernels.chainByScores(
          at.matches,
          at.points + 2 * left,
          2 * own.length,
          breaks + 2 * left,
          columns,
          at.codes + top,
          letters,
          at.ending,
          at.best,
        );
        while (count-- > 0) chain.push(left + matches[2 * count], top + matches[2 * count + 1]);
      }
      if (link < anchors.length) chain.push(anchors[link], anchors[link + 1]);
      left += columns + 1;
      top += letters + 1;
    }
    return Int32Array.from(chain);
  }

  /** Lets a part that was pinned guide those to come. */
  learn(chain: Chain, codes: Uint8Array, weight: number): void {
    const { size } = this.centre.profile.alphabet;
    for (let link = 0; link < chain.length; link += 2) {
      const column = chain[link];
      const code = codes[chain[link + 1]];
      if (code < size) this.letters[column * size + code] += weight;
      if (link > 0 && column + chain[link + 1] > chain[link - 2] + chain[link - 1] + 2)
        this.broken[column] += weight;
    }
    this.weight += weight;
  }

  /** The places of `width` columns in the centre. `columns` are those that the chain's letters lie in. */
  placesAlong(chain: Chain, width: number, columns?: Int32Array): Places {
    const { centre } = this;
    const whole: Stretch[] = [];
    for (let link = 0; link < chain.length; link += 2)
      addMatches(whole, centre.columns[chain[link]], columns?.[chain[link + 1]] ?? chain[link + 1]);
    return placesOf(mergeAlong(whole, centre.profile.width, width));
  }

  /** The centre with what it has learned, once its columns have become those of `old`. */
  profileIn(old: Int32Array, width: number): Profile {
    return spreadProfile(this.centre, this.letters, this.weight, old, width);
  }

  private score(): void {
    const { letters, odds, points, broken, weight } = this;
    const [size, width] = [odds.length - 1, broken.length];
    for (let column = 0; column < width; column++) {
      let total = 0;
      for (let letter = 0; letter < size; letter++) total += letters[column * size + letter];
      for (let code = 0; code <= size; code++) {
        let sum = 0;
        for (let letter = 0; letter < size; letter++)
          sum += letters[column * size + letter] * odds[code][letter];
        points[code * width + column] = Math.round(
          POINTS_PER_BIT * (MATCH_REWARD + Math.log2(sum / total || 1)),
        );
      }
      const cost = -Math.log2(2 ** -BREAK_COST + broken[column] / (weight + 10));
      points[(size + 1) * width + column] = POINTS_PER_BIT * Math.max(LEAST_BREAK_COST, cost);
    }
    this.scoredWeight = weight;
  }
}

/** The number of a deep part of typical length. */
function centreOf(parts: readonly (() => Profile)[]): number {
  const count = Math.min(SAMPLE, parts.length);
  // The parts that were merged come last.
  const numbers = Array.from({ length: count }, (_, n) => [
    Math.floor((n * parts.length) / count),
    parts.length - 1 - n,
  ]);
  const sample = Array.from(new Set(numbers.flat()), (part) => ({ part, ...consensusOf(parts[part]()) }));
  const typical = sample.map(({ codes }) => codes.length).sort((a, b) => b - a)[sample.length >> 2];
  const fitness = ({ profile, codes: { length } }: Consensus): number =>
    profile.weight * (Math.min(length, typical) / Math.max(length, typical)) ** 8;
  return sample.reduce((best, each) => (fitness(each) > fitness(best) ? each : best)).part;
}

/** A part is made when needed, as they may be many. */
export async function pinTogether(parts: readonly (() => Profile)[]): Promise<Joined<Profile>> {
  const centre = centreOf(parts);
  const consensus = consensusOf(parts[centre]());
  const pinner = new Pinner(consensus);
  const places = parts.map((part, n) => {
    if (n === centre) return new Int32Array(consensus.profile.width).map((_, column) => 2 * column + 1);
    const { profile, codes, columns } = consensusOf(part());
    const chain = pinner.chainTo(codes);
    pinner.learn(chain, codes, profile.weight);
    return pinner.placesAlong(chain, profile.width, columns);
  });
  const { width, columns, old } = await makeRoom(places, consensus.profile.width);
  return { part: pinner.profileIn(old, width), columns };
}

/** About how long a run takes from its stop until the alignment is written. */
export function secondsAfterStop(lengths: readonly number[], threads: number): number {
  const letters = lengths.reduce((sum, length) => sum + length, 0);
  const pinning =
    NANOSECONDS.letter + NANOSECONDS.cell * Math.min(letters / lengths.length, Math.sqrt(WHOLE_CELLS));
  return 1e-9 * letters * (pinning / threads + NANOSECONDS.writtenLetter);
}
