import { assetBytes } from '../../../../runtime/assets.js';
import type { Meter } from '../../../../runtime/meter.js';
import type { SequenceType } from '../../../../sequence.js';
import { parseModel } from '../../../model/model.js';
import { gatesAt } from '../../../model/network.js';
import { forEachMatch } from '../../../model/pair-table.js';
import { StrongestMatches, type Entries } from '../../../model/strongest-matches.js';
import { fittedBand } from '../../../profile/band.js';
import { consensusOfSequence } from '../../../profile/profile.js';
import { ALPHABETS, encode } from '../../../records/alphabet.js';
import { firstLetters } from '../../../scoring/sparse-scores.js';
import { AT_ANY_LENGTH, closenessTable } from '../../../tree/closeness.js';
import { bandFor } from './anchors.js';
import { floatMatches, type FloatReading } from '../pair-table.js';
import { readInFloats } from './network.js';
import { pairsApart } from './overlaps.js';

const LARGEST_MODELS = { protein: 'wide', dna: 'deep' };
/** A family with a longer sequence gets the quick model. */
const LONGEST_FOR_LARGEST = 6000;
const LEAST_PROBABILITY = 0.04;
const MOST_CELLS = 16e6;

/** The probable matches of each sequence with the later ones, as the preset `accurate-2` scores them. */
export async function secondReleasePosteriors(
  type: SequenceType,
  sequences: readonly string[],
  meter: Meter,
): Promise<Entries[]> {
  const alphabet = ALPHABETS[type];
  const codes = sequences.map((letters) => encode(alphabet, letters));
  const lengths = codes.map(({ length }) => length);
  const size = Math.max(...lengths) > LONGEST_FOR_LARGEST ? 'quick' : LARGEST_MODELS[type];
  const model = parseModel(assetBytes(`models/${type}-${size}-2.bin`));
  const readings: FloatReading[] = [];
  for (const own of codes) {
    if (meter.aborted) return [];
    readings.push(readInFloats(model, consensusOfSequence(alphabet, own)));
    if (meter.due) await meter.rest();
  }
  const first = firstLetters(lengths);
  const [table, isApart] = [
    closenessTable(alphabet, codes, codes, AT_ANY_LENGTH),
    pairsApart(alphabet, codes),
  ];
  const parts: Entries[] = [];
  for (let i = 0; i < codes.length; i++) {
    const strongest = new StrongestMatches(first);
    for (let j = i + 1; j < codes.length && !meter.aborted; j++) {
      if (isApart[i * codes.length + j]) continue;
      const closeness = table[i * codes.length + j];
      const { band, anchors } = bandFor(alphabet, codes[i], codes[j], closeness);
      const matches = floatMatches(
        readings[i],
        readings[j],
        gatesAt(model, closeness),
        LEAST_PROBABILITY,
        fittedBand(band, anchors, MOST_CELLS),
      );
      forEachMatch(matches, (x, y, probability) => strongest.add(first[i] + x, j, y, probability));
      if (meter.due) await meter.rest();
    }
    parts.push(strongest.take());
  }
  return parts;
}
