/** A sequence, or one row of an alignment, in which `-` is the gap. */
export interface Sequence {
  name: string;
  description?: string;
  letters: string;
}

export type SequenceType = 'protein' | 'dna';

export const GAP = '-';
