// Real families, each with a few records of other families planted in it.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Sequence } from '#exalign/sequence';
import { rowsByName, sample } from '../../tune/families.js';
import { SHARED } from '../measure.js';
import { diceOf } from './coding.js';

export interface Trial {
  folder: string;
  /** So many true members are taken from each family. */
  members: number;
  foreign: number;
}

export const FOREIGN = 'foreign';

export const TRIALS: Record<string, Trial> = {
  'exon loci': { folder: 'genes/exons', members: 40, foreign: 1 },
  'HomFam, 150 each': { folder: 'training/homfam/in', members: 150, foreign: 3 },
  'HomFam, 20 each': { folder: 'training/homfam/in', members: 20, foreign: 1 },
};

export function plantedFamilies({ folder, members, foreign }: Trial, count: number, seed = 0): Sequence[][] {
  const path = join(SHARED, 'data', folder);
  const families = readdirSync(path)
    .sort()
    .map((file) => sample([...rowsByName(readFileSync(join(path, file), 'utf8')).values()], members));
  const below = diceOf(seed);
  const planted = families.map((own, n) => [
    ...own.map((letters, i) => ({ name: `s${i + 1}`, letters })),
    ...Array.from({ length: foreign }, (_, i) => {
      const other = families[(n + 1 + below(families.length - 1)) % families.length];
      return { name: `${FOREIGN}${i + 1}`, letters: other[below(other.length)] };
    }),
  ]);
  return sample(planted, count);
}
