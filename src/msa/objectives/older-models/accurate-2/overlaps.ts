import type { Alphabet } from '../../../records/alphabet.js';
import { findAnchors, LEAST_ANCHORS } from './anchors.js';
import { spanTable } from '../../../tree/spanning-tree.js';

/** A shorter overlap cannot be told from chance. */
const LEAST_OVERLAP = 16;

/**
 * Flags, at `i * count + j`, the pairs that are different parts of one whole, such as reads that only others
 * link. The model takes any pair to be related, and its guesses at these would outvote the true overlaps.
 */
export function pairsApart(alphabet: Alphabet, sequences: readonly Uint8Array[]): Uint8Array {
  const count = sequences.length;
  const [anchorCounts, shifts] = [new Int32Array(count * count), new Int32Array(count * count)];
  for (let i = 0; i < count; i++) {
    for (let j = 0; j < i; j++) {
      const anchors = findAnchors(alphabet, sequences[i], sequences[j]);
      if (anchors.length < 2 * LEAST_ANCHORS) continue;
      const middle = 2 * (anchors.length >> 2);
      anchorCounts[i * count + j] = anchorCounts[j * count + i] = anchors.length / 2;
      shifts[i * count + j] = anchors[middle] - anchors[middle + 1];
      shifts[j * count + i] = -shifts[i * count + j];
    }
  }
  const contigs = [...sequences.keys()];
  const starts = new Int32Array(count);
  for (const { from, to, closeness } of spanTable(anchorCounts, [...contigs])) {
    if (closeness > 0) [contigs[to], starts[to]] = [contigs[from], starts[from] + shifts[from * count + to]];
  }
  return Uint8Array.from(anchorCounts, (anchors, pair) => {
    const [i, j] = [Math.floor(pair / count), pair % count];
    const end = Math.min(starts[i] + sequences[i].length, starts[j] + sequences[j].length);
    const least = Math.min(LEAST_OVERLAP, sequences[i].length, sequences[j].length);
    return +(anchors === 0 && contigs[i] === contigs[j] && end - Math.max(starts[i], starts[j]) < least);
  });
}
