import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SHARED } from './measure.js';

const REF1 = join(SHARED, 'data/ref1');

export interface Family {
  name: string;
  file: string;
  /** Under the `paper` preset. */
  optimum?: number;
  hard?: boolean;
}

export interface ProofStats {
  status: 'optimal' | 'bounded';
  score: number;
  bound: number;
  expanded: number;
}

export function referenceFamilies(): Family[] {
  const rows = readFileSync(join(REF1, 'optimal.tsv'), 'utf8').trim().split('\n').slice(1);
  return rows.map((row) => {
    const [name, , optimum, , , hard] = row.split('\t');
    return { name, file: join(REF1, 'in', name), optimum: Number(optimum), hard: hard === 'yes' };
  });
}

/** Names are families of Reference 1, or else files. Without any, all of Reference 1. */
export function familiesNamed(names: readonly string[]): Family[] {
  const known = referenceFamilies();
  if (names.length === 0) return known;
  return names.map((name) => known.find((family) => family.name === name) ?? { name, file: name });
}

export const recordsOf = (file: string): string[] => readFileSync(file, 'utf8').split(/^(?=>)/m);

/** Every n-th of the BAliBASE 3 and SABRE families whose number of sequences is in a range such as `9-40`, by that number. */
export function tuningFamilies(range: string, every: number): Family[] {
  const [least, most] = range.split('-').map(Number);
  return ['bali3', 'sabre']
    .map((set) => join(SHARED, 'data/tuning', set, 'in'))
    .flatMap((folder) =>
      readdirSync(folder)
        .sort()
        .map((name) => ({ name, file: join(folder, name) })),
    )
    .map((family) => ({ ...family, count: recordsOf(family.file).length }))
    .filter(({ count }) => count >= least && count <= most)
    .sort((a, b) => a.count - b.count)
    .filter((_, index) => index % every === Math.floor((every - 1) / 2));
}

/** The first few elongation factors of Yoshizumi et al. (2000), written into `folder`. */
export function elongationFactors(count: number, folder: string): Family {
  const file = join(folder, `eftu${count}.fasta`);
  writeFileSync(file, recordsOf(join(SHARED, 'data/eftu12.fasta')).slice(0, count).join(''));
  return { name: `EF-TU, first ${count}`, file };
}

/** Flags for exalign come as one argument, such as `--options='--preset blosum62'`. */
export const splitFlags = (flags: string): string[] => flags.split(/\s+/).filter(Boolean);
