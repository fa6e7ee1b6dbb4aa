/** A sequence, or one row of an alignment, in which `-` is the gap. */
export interface Sequence {
  name: string;
  description?: string;
  letters: string;
}

/** A letter of a record, counted from 1 without gaps. */
export interface Place {
  name: string;
  position: number;
}

export type SequenceType = 'protein' | 'dna';

export const GAP = '-';

/** A row holds letters, gaps, `*` for a stop, `?` for an unknown letter and `!` for a frameshift. */
export const NOT_IN_A_ROW = /[^A-Za-z*?!-]/;

/** A FASTA header, without its `>`. */
export const headerOf = ({ name, description }: Sequence): string =>
  description ? `${name} ${description}` : name;

/** What tells each sequence from the others, as in a tree: its name, or its whole header if the name is shared. */
export function distinctNames(sequences: readonly Sequence[]): string[] {
  const isShared = new Map<string, boolean>();
  for (const { name } of sequences) isShared.set(name, isShared.has(name));
  return sequences.map((sequence) => (isShared.get(sequence.name) ? headerOf(sequence) : sequence.name));
}

export const withoutGaps = (row: Sequence): Sequence => ({
  ...row,
  letters: row.letters.replaceAll(GAP, ''),
});
