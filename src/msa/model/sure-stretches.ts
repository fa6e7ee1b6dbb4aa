import { Meter } from '../../runtime/meter.js';
import type { SequenceType } from '../../sequence.js';
import { ALPHABETS, encode, type Alphabet } from '../records/alphabet.js';
import type { Layout } from '../layout.js';
import { ProfileAligner } from './profile-aligner.js';
import { consensusOfSequence } from '../profile/profile.js';
import { loadModels } from './model.js';
import { forEachMatch } from './pair-table.js';

const SURE = 0.9;
/** A stretch is torn if, where its letters are this much alike, so many sure matches of equal letters are lost. */
const TEARS = [
  { identity: 0.97, lost: 4 },
  { identity: 0.6, lost: 20 },
];
/** How much likelier than chance in a table of the pair's size a stretch must be, in nats. */
const SIGNIFICANCE = 8;

/** For each letter of row i, the letter of row j in its column, or -1. */
function partnersIn({ width, columns }: Layout, i: number, j: number): Int32Array {
  const letterAt = new Int32Array(width).fill(-1);
  columns[j].forEach((column, y) => (letterAt[column] = y));
  return columns[i].map((column) => letterAt[column]);
}

/** For each letter. One that is common in its sequence, as in a run of alanines, tells less. */
function chancesOfMatching({ size, chance }: Alphabet, codes: Uint8Array): Float64Array {
  const counts = new Int32Array(size + 1);
  for (const code of codes) counts[code]++;
  return Float64Array.from(codes, (code) => Math.max(chance, counts[code] / codes.length));
}

/** The gapless stretches of a pair whose likeness is beyond chance (Karlin and Altschul 1990), as ranges of x. */
function stretchesOf(odds: Float64Array, partners: Int32Array, least: number): number[][] {
  const stretches: number[][] = [];
  let [start, end, sum, best] = [0, 0, 0, 0];
  for (let x = 0; x <= partners.length; x++) {
    if (x === partners.length || partners[x] < 0 || partners[x] !== partners[x - 1] + 1 || sum <= 0) {
      if (best >= least) stretches.push([start, end]);
      [start, sum, best] = [x, 0, 0];
    }
    sum += odds[x];
    if (sum > best) [best, end] = [sum, x + 1];
  }
  return stretches;
}

/** Whether `other` parts two rows along a stretch that the model is sure of, such as an overlap or an exon. */
export async function tearsSureStretch(
  type: SequenceType,
  sequences: readonly string[],
  byModel: Layout,
  other: Layout,
): Promise<boolean> {
  const alphabet = ALPHABETS[type];
  const codes = sequences.map((letters) => encode(alphabet, letters));
  const chances = codes.map((own) => chancesOfMatching(alphabet, own));
  const meter = new Meter();
  let aligner: ProfileAligner | undefined;
  for (let j = 1; j < codes.length; j++) {
    for (let i = 0; i < j; i++) {
      const [partners, otherPartners] = [partnersIn(byModel, i, j), partnersIn(other, i, j)];
      const isSame = codes[i].map((code, x) => +(code < alphabet.size && code === codes[j][partners[x]]));
      const least = Math.log(codes[i].length * codes[j].length) + SIGNIFICANCE;
      const isTorn = (isSure: (x: number) => boolean): boolean =>
        TEARS.some(({ identity, lost }) => {
          const odds = chances[i].map((chance, x) =>
            Math.log(isSame[x] ? identity / chance : (1 - identity) / (1 - alphabet.chance)),
          );
          return stretchesOf(odds, partners, least).some(([start, end]) => {
            let count = 0;
            for (let x = start; x < end; x++)
              count += +(isSame[x] > 0 && partners[x] !== otherPartners[x] && isSure(x));
            return count >= lost;
          });
        });
      if (!isTorn(() => true)) continue;

      const sure = new Set<number>();
      const [first, second] = [codes[i], codes[j]].map((each) => consensusOfSequence(alphabet, each));
      aligner ??= new ProfileAligner(loadModels(type));
      forEachMatch(aligner.posteriors(first, second), (x, y, probability) => {
        if (probability >= SURE && partners[x] === y) sure.add(x);
      });
      if (isTorn((x) => sure.has(x))) return true;
      if (meter.due) await meter.rest();
    }
  }
  return false;
}
