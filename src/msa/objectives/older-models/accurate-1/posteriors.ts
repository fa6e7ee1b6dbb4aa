import type { Meter } from '../../../../runtime/meter.js';
import type { SequenceType } from '../../../../sequence.js';
import { firstLetters } from '../../../scoring/sparse-scores.js';
import { forEachMatch } from '../../../model/pair-table.js';
import { StrongestMatches, type Entries } from '../../../model/strongest-matches.js';
import { encode, loadModel } from './model.js';
import { read } from './network.js';
import { pairMatches } from './pair-matches.js';

/** The probable matches of each sequence with the later ones, as the preset `accurate-1` scores them. */
export async function firstReleasePosteriors(
  type: SequenceType,
  sequences: readonly string[],
  meter: Meter,
): Promise<Entries[]> {
  const model = loadModel(type);
  const first = firstLetters(sequences.map(({ length }) => length));
  const readings = sequences.map((letters) => read(model, encode(model.shape, letters)));
  const parts: Entries[] = [];
  for (let i = 0; i < sequences.length; i++) {
    const strongest = new StrongestMatches(first);
    for (let j = i + 1; j < sequences.length && !meter.aborted; j++) {
      const matches = pairMatches(model, readings[i], readings[j]);
      forEachMatch(matches, (x, y, probability) => strongest.add(first[i] + x, j, y, probability));
      await meter.spend(sequences[i].length * sequences[j].length);
    }
    parts.push(strongest.take());
  }
  return parts;
}
