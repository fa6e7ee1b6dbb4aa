import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { compareLayouts, type Agreement } from '#exalign/msa/scoring/compare';
import { layoutOfRows, type Layout } from '#exalign/msa/layout';
import type { Sequence, SequenceType } from '#exalign/sequence';
import { SHARED } from '../bench/measure.js';

/** A family with its reference alignment. */
export interface Benchmark {
  set: string;
  name: string;
  /** Those of the reference come first. */
  sequences: Sequence[];
  reference: Layout;
  isCore: (row: number, column: number) => boolean;
}

/** The folders under data/. */
export const SETS: Record<SequenceType, string[]> = {
  protein: [
    'training/prefab',
    'training/homstrad',
    'training/homfam',
    'tuning/bali3',
    'tuning/sabre',
    'ref1',
  ],
  dna: ['training/rfam', 'tuning/rna'],
};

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

export const fastaOf = (sequences: readonly Sequence[]): string =>
  sequences.map(({ name, letters }) => `>${name}\n${letters}\n`).join('');

/** Reads a set with `in/NAME` and `ref/NAME`, both FASTA. Upper case marks the core of a reference. */
export function readSet(set: string, fewest = 2, most = Infinity): Benchmark[] {
  const folder = join(SHARED, 'data', set);
  return readdirSync(join(folder, 'in'))
    .sort()
    .flatMap((name) => {
      const file = join(folder, 'in', name);
      const input = rowsByName(readFileSync(file, 'utf8'));
      if (input.size < fewest || input.size > most) return [];
      const reference = rowsByName(readFileSync(join(folder, 'ref', name), 'utf8'));
      const rows = [...reference.values()];
      const names = new Set([...reference.keys(), ...input.keys()]);
      return {
        set: basename(set),
        name,
        sequences: Array.from(names, (id) => ({ name: id, letters: input.get(id)! })),
        reference: layoutOfRows(rows),
        isCore: (row: number, column: number) => rows[row][column] < 'a',
      };
    });
}

/** A family whose reference is these rows. */
export function benchmarkOfRows(set: string, name: string, rows: readonly string[]): Benchmark {
  return {
    set,
    name,
    sequences: rows.map((row, i) => ({ name: `s${i + 1}`, letters: row.replaceAll('-', '') })),
    reference: layoutOfRows(rows),
    isCore: (row, column) => rows[row][column] < 'a',
  };
}

/** The reference's sequences, and evenly spaced others up to `size` in all. */
export function thinned(family: Benchmark, size: number): Benchmark {
  const known = family.reference.columns.length;
  const others = sample(family.sequences.slice(known), Math.max(0, size - known));
  return { ...family, sequences: [...family.sequences.slice(0, known), ...others] };
}

export function agreementOf(family: Benchmark, layout: Layout): Agreement {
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
