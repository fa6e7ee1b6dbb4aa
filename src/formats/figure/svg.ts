import { InputError } from '../../errors.js';
import { distinctNames, type Sequence } from '../../sequence.js';
import type { Style } from '../blocks.js';
import { consensusOf } from './consensus.js';
import { Figure } from './figure.js';
import { schemesFor } from './schemes.js';
import { confidenceTrack, conservationTrack } from './tracks.js';

/** A range may run past the last column, but not start there. */
export function checkColumns(columns: Style['columns'], width: number): void {
  if (columns === undefined) return;
  const [first, last] = Array.isArray(columns) ? (columns as readonly number[]) : [];
  if (!(Number.isInteger(first) && Number.isInteger(last) && first >= 1 && last >= first)) {
    throw new InputError('columns must be [first, last]: whole numbers from 1, the first no greater');
  }
  if (first > width) throw new InputError(`cannot draw columns ${first}-${last}: the alignment has ${width}`);
}

export function writeSvg(rows: readonly Sequence[], style: Style): Iterable<string> {
  const { type, confidence, columns: [first, last] = [1, Infinity], countsResidues = true } = style;
  const consensus = consensusOf(rows);
  const labels = distinctNames(rows);
  return new Figure({
    rows: rows.map(({ letters }, i) => ({ label: labels[i], letters })),
    scheme: schemesFor(type, consensus)[0],
    tracks: [...(confidence ? [confidenceTrack(confidence)] : []), conservationTrack(consensus.shares)],
    left: first - 1,
    right: Math.min(last, rows[0].letters.length),
    countsResidues,
  }).lines();
}
