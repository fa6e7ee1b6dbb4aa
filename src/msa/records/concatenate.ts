// Joins the alignments of many genes into one matrix for a tree.
import { InputError } from '../../errors.js';
import { quote } from '../../formats/lines.js';
import { GAP, type Sequence, type SequenceType } from '../../sequence.js';
import { detectType } from './sequence-type.js';

export interface NamedAlignment {
  name: string;
  alignment: readonly Sequence[];
  /** Detected by default. */
  type?: SequenceType;
}

/** The columns of one family, counted from 1. */
export interface Partition {
  name: string;
  type: SequenceType;
  first: number;
  last: number;
}

export interface Concatenation {
  /** A row for each name, in the order in which they first occur. */
  alignment: Sequence[];
  /** A family without columns has none. */
  partitions: Partition[];
  /** The names that only one of several families has, which are often typing errors. */
  loneNames: { name: string; family: string }[];
}

export function checkNamesDiffer(family: string, rows: readonly Sequence[]): void {
  const seen = new Set<string>();
  for (const { name } of rows) {
    if (seen.has(name))
      throw new InputError(
        `two rows of ${family} are named ${quote(name)}, but a matrix matches rows by name`,
      );
    seen.add(name);
  }
}

/** Rows are matched by name, and one that a family lacks is filled with gaps. */
export function concatenate(families: readonly NamedAlignment[]): Concatenation {
  const rows = new Map<string, { letters: string; families: string[] }>();
  const partitions: Partition[] = [];
  let width = 0;
  for (const { name: family, alignment, type } of families) {
    checkNamesDiffer(family, alignment);
    const columns = alignment[0]?.letters.length ?? 0;
    if (alignment.some(({ letters }) => letters.length !== columns))
      throw new InputError(`the rows of ${family} differ in length`);
    if (columns === 0) continue;
    for (const { name, letters } of alignment) {
      const row = rows.get(name) ?? { letters: '', families: [] };
      row.letters += GAP.repeat(width - row.letters.length) + letters;
      row.families.push(family);
      rows.set(name, row);
    }
    partitions.push({
      name: family,
      type: type ?? detectType(alignment),
      first: width + 1,
      last: width + columns,
    });
    width += columns;
  }
  if (width === 0) throw new InputError('no family has any columns to concatenate');
  const lone = partitions.length > 1 ? [...rows].filter(([, row]) => row.families.length === 1) : [];
  return {
    alignment: Array.from(rows, ([name, { letters }]) => ({ name, letters: letters.padEnd(width, GAP) })),
    partitions,
    loneNames: lone.map(([name, row]) => ({ name, family: row.families[0] })),
  };
}

/** RAxML's form wants a model for proteins. */
const MODELS: Record<SequenceType, string> = { dna: 'DNA', protein: 'LG' };

/** In RAxML's form, which IQ-TREE reads too. They allow only plain names, each once. */
export function formatPartitions(partitions: readonly Partition[]): string {
  const taken = new Set<string>();
  const lines = partitions.map(({ name, type, first, last }) => {
    const plain = name.replace(/[^\w.]/g, '_');
    let unique = plain;
    for (let n = 2; taken.has(unique); n++) unique = `${plain}_${n}`;
    taken.add(unique);
    return `${MODELS[type]}, ${unique} = ${first}-${last}\n`;
  });
  return lines.join('');
}
