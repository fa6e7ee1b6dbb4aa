import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { compareLayouts, type Agreement } from '#exalign/msa/compare';
import { layoutOfRows, type Layout } from '#exalign/msa/layout';
import type { Sequence } from '#exalign/sequence';
import { SHARED } from '../bench/measure.js';

/** A family with its reference alignment. */
export interface Family {
  set: string;
  name: string;
  file: string;
  sequences: Sequence[];
  reference: Layout;
  isCore: (row: number, column: number) => boolean;
}

export const PROTEIN_SETS = ['tuning/bali3', 'tuning/sabre', 'ref1'].map((set) => join(SHARED, 'data', set));
export const RNA_SET = join(SHARED, 'data/tuning/rna');

/** The rows of an aligned FASTA text by name, with `-` for every gap. */
export function rowsByName(fasta: string): Map<string, string> {
  const records = fasta.split(/^>/m).slice(1);
  return new Map(
    records.map((record) => {
      const [header, ...lines] = record.split('\n');
      return [header.split(/\s/)[0], lines.join('').replace(/\s/g, '').replaceAll('.', '-')];
    }),
  );
}

/** Reads a folder with `in/NAME` and `ref/NAME`, both FASTA. Upper case marks the core of a reference. */
export function readFamilies(folder: string, fewest = 2, most = Infinity): Family[] {
  return readdirSync(join(folder, 'in'))
    .sort()
    .flatMap((name) => {
      const file = join(folder, 'in', name);
      const input = rowsByName(readFileSync(file, 'utf8'));
      if (input.size < fewest || input.size > most) return [];
      const reference = rowsByName(readFileSync(join(folder, 'ref', name), 'utf8'));
      const rows = [...input.keys()].map((id) => reference.get(id)!);
      return {
        set: basename(folder),
        name,
        file,
        sequences: [...input].map(([id, letters]) => ({ name: id, letters })),
        reference: layoutOfRows(rows),
        isCore: (row: number, column: number) => rows[row][column] < 'a',
      };
    });
}

export function agreementOf(family: Family, layout: Layout): Agreement {
  return compareLayouts(layout, family.reference, family.isCore);
}

export function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/** Evenly spaced items, at most `count`. */
export function sample<T>(items: readonly T[], count: number): T[] {
  const size = Math.min(count, items.length);
  return Array.from({ length: size }, (_, n) => items[Math.floor((n * items.length) / size)]);
}
