// Plants records of other families in real ones, and counts the planted and the true members that are named.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { align } from '#exalign/index';
import { Outliers } from '#exalign/msa/outliers/outliers';
import type { Sequence } from '#exalign/sequence';
import { rowsByName, sample } from '../../tune/families.js';
import { printTable, SHARED } from '../measure.js';
import { diceOf } from './coding.js';

interface Trial {
  folder: string;
  /** So many true members are taken from each family. */
  members: number;
  foreign: number;
}

const FOREIGN = 'foreign';

const TRIALS: Record<string, Trial> = {
  'exon loci': { folder: 'genes/exons', members: 40, foreign: 1 },
  'exon loci, 6 each': { folder: 'genes/exons', members: 6, foreign: 1 },
  'HomFam, 150 each': { folder: 'training/homfam/in', members: 150, foreign: 3 },
  'HomFam, 20 each': { folder: 'training/homfam/in', members: 20, foreign: 1 },
};

function plantedFamilies({ folder, members, foreign }: Trial, count: number): Sequence[][] {
  const path = join(SHARED, 'data', folder);
  const families = readdirSync(path)
    .sort()
    .map((file) => sample([...rowsByName(readFileSync(join(path, file), 'utf8')).values()], members));
  const below = diceOf(1);
  const planted = families.map((own, n) => [
    ...own.map((letters, i) => ({ name: `s${i + 1}`, letters })),
    ...Array.from({ length: foreign }, (_, i) => {
      const other = families[(n + 1 + below(families.length - 1)) % families.length];
      return { name: `${FOREIGN}${i + 1}`, letters: other[below(other.length)] };
    }),
  ]);
  return sample(planted, count);
}

const cpuSeconds = (): number => process.cpuUsage().user / 1e6;

async function measure(families: readonly Sequence[][]): Promise<string[]> {
  const named: string[] = [];
  let [alignSeconds, checkSeconds] = [0, 0];
  for (const records of families) {
    const started = cpuSeconds();
    const { alignment, type, outliers = [] } = await align(records, { proof: false, threads: 1 });
    const aligned = cpuSeconds();
    new Outliers(records, type).checkRows(alignment, records, type);
    checkSeconds += cpuSeconds() - aligned;
    alignSeconds += aligned - started;
    named.push(...outliers.map(({ name }) => name));
  }
  const all = families.flat().map(({ name }) => name);
  const shareNamed = (isForeign: boolean): string => {
    const [some, total] = [named, all].map(
      (names) => names.filter((name) => name.startsWith(FOREIGN) === isForeign).length,
    );
    return `${some} of ${total}`;
  };
  return [shareNamed(true), shareNamed(false), `${((100 * checkSeconds) / alignSeconds).toFixed(1)}%`];
}

export async function benchOutliers(count: number): Promise<void> {
  const table = [['families', 'planted, named', 'true members, named', 'share of the CPU time']];
  for (const [name, trial] of Object.entries(TRIALS))
    table.push([name, ...(await measure(plantedFamilies(trial, count)))]);
  printTable(table);
}
