// npm run bench -- reach [FAMILY|FILE]... [--eftu COUNT]... [--options=FLAGS] [--limit SECONDS]
// Counts the families that get a proof, by their number of sequences.
import { parseArgs } from 'node:util';
import { inScratchFolder, measureExalign, printTable } from './measure.js';
import {
  elongationFactors,
  familiesNamed,
  type Family,
  type ProofStats,
  recordsOf,
  splitFlags,
} from './proof-families.js';

interface Outcome {
  name: string;
  sequences: number;
  proven: boolean;
  seconds: number;
  peakMiB: number;
}

function rowOf(label: string, outcomes: readonly Outcome[]): (string | number)[] {
  const slowest = outcomes.reduce((a, b) => (b.seconds > a.seconds ? b : a));
  return [
    label,
    outcomes.length,
    outcomes.filter(({ proven }) => proven).length,
    outcomes.reduce((sum, { seconds }) => sum + seconds, 0).toFixed(1),
    `${slowest.seconds.toFixed(1)} (${slowest.name})`,
    Math.max(...outcomes.map(({ peakMiB }) => peakMiB)).toFixed(0),
  ];
}

async function tally(families: readonly Family[], flags: string[], limitSeconds: number): Promise<void> {
  const outcomes: Outcome[] = [];
  for (const { name, file } of families) {
    const { stats, seconds, peakMiB } = await measureExalign<ProofStats>(
      [file, '--threads', '2', ...flags],
      limitSeconds,
    );
    const sequences = recordsOf(file).length;
    outcomes.push({ name, sequences, proven: stats?.status === 'optimal', seconds, peakMiB });
    console.error(
      [name, sequences, stats?.status ?? 'failed', seconds.toFixed(2), peakMiB.toFixed(0)].join('\t'),
    );
  }
  const counts = [...new Set(outcomes.map(({ sequences }) => sequences))].sort((a, b) => a - b);
  printTable([
    ['sequences', 'families', 'proven', 'total s', 'slowest s', 'peak MiB'],
    ...counts.map((count) =>
      rowOf(
        String(count),
        outcomes.filter(({ sequences }) => sequences === count),
      ),
    ),
    rowOf('all', outcomes),
  ]);
}

export function run(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      eftu: { type: 'string', multiple: true },
      options: { type: 'string', default: '' },
      limit: { type: 'string', default: '0' },
    },
  });
  return inScratchFolder((folder) => {
    const families =
      values.eftu?.map((count) => elongationFactors(Number(count), folder)) ?? familiesNamed(positionals);
    return tally(families, splitFlags(values.options), Number(values.limit));
  });
}
