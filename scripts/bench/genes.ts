// npm run bench -- genes [codons|outliers] [--sample N]
import { parseArgs } from 'node:util';
import { benchCodons } from './genes/codons.js';
import { benchOutliers } from './genes/outliers.js';

export async function run(args: string[]): Promise<void> {
  const { positionals, values } = parseArgs({
    args,
    allowPositionals: true,
    options: { sample: { type: 'string' } },
  });
  const isAsked = (part: string): boolean => positionals.length === 0 || positionals.includes(part);
  if (isAsked('codons')) await benchCodons(Number(values.sample ?? 50));
  if (isAsked('outliers')) await benchOutliers(Number(values.sample ?? Infinity));
}
