// npm run bench -- reach [FAMILY|FILE]... [--eftu COUNT]... [--tuning LEAST-MOST [--every N]] [--options=FLAGS]
//                  [--limit SECONDS]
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
  tuningFamilies,
} from './proof-families.js';

interface Outcome {
  name: string;
  sequences: number;
  proven: boolean;
  /** How far the bound is above the score, as a share of the score. */
  gap: number;
  seconds: number;
  peakMiB: number;
}

const CLASS_STARTS = [9, 13, 21, 31, 41];

function sizeClassOf(sequences: number): string {
  const next = CLASS_STARTS.findIndex((start) => start > sequences);
  return next > 0 ? `${CLASS_STARTS[next - 1]} to ${CLASS_STARTS[next] - 1}` : String(sequences);
}

function rowOf(label: string, outcomes: readonly Outcome[]): (string | number)[] {
  const slowest = outcomes.reduce((a, b) => (b.seconds > a.seconds ? b : a));
  return [
    label,
    outcomes.length,
    outcomes.filter(({ proven }) => proven).length,
    `${(100 * Math.max(...outcomes.map(({ gap }) => gap))).toFixed(3)}%`,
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
    const gap = stats ? (stats.bound - stats.score) / Math.abs(stats.score) : Infinity;
    outcomes.push({ name, sequences, gap, proven: stats?.status === 'optimal', seconds, peakMiB });
    console.error(
      [
        name,
        sequences,
        stats?.status ?? 'failed',
        gap.toFixed(5),
        seconds.toFixed(2),
        peakMiB.toFixed(0),
      ].join('\t'),
    );
  }
  const labels = new Set(
    outcomes
      .map(({ sequences }) => sequences)
      .sort((a, b) => a - b)
      .map(sizeClassOf),
  );
  printTable([
    ['sequences', 'families', 'proven', 'widest gap', 'total s', 'slowest s', 'peak MiB'],
    ...[...labels].map((label) =>
      rowOf(
        label,
        outcomes.filter(({ sequences }) => sizeClassOf(sequences) === label),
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
      tuning: { type: 'string' },
      every: { type: 'string', default: '1' },
      options: { type: 'string', default: '' },
      limit: { type: 'string', default: '0' },
    },
  });
  return inScratchFolder((folder) => {
    const families =
      values.eftu?.map((count) => elongationFactors(Number(count), folder)) ??
      (values.tuning ? tuningFamilies(values.tuning, Number(values.every)) : familiesNamed(positionals));
    return tally(families, splitFlags(values.options), Number(values.limit));
  });
}
