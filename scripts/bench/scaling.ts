// npm run bench -- scaling [TYPE:COUNTxLENGTH...] [--preset NAME] [--peers A,B]
// Time and memory with default options, on made-up families of growing count and length.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import type { AlignResult } from '#exalign/msa/options';
import type { SequenceType } from '#exalign/sequence';
import { evolveFamily } from './evolve.js';
import { inScratchFolder, measure, measureExalign, printTable } from './measure.js';
import { PEERS } from './peers.js';

const CASES = [
  'protein:100x400',
  'protein:500x400',
  'protein:1000x400',
  'protein:100x4000',
  'dna:5x30000',
  'dna:50x30000',
  'dna:5x300000',
];
/** The most distant proteins are about 40% identical, and nucleotides 99%. */
const DIVERGENCE: Record<SequenceType, number> = { protein: 1, dna: 0.01 };
const LIMIT_SECONDS = 600;

function fastaOf(name: string): string {
  const [, type, count, length] = /^(protein|dna):(\d+)x(\d+)$/.exec(name) ?? [];
  if (type !== 'protein' && type !== 'dna') throw new Error(`A case reads like ${CASES[0]}, not "${name}".`);
  return evolveFamily({ type, count: Number(count), length: Number(length), divergence: DIVERGENCE[type] })
    .map((sequence) => `>${sequence.name}\n${sequence.letters}\n`)
    .join('');
}

function measureCase(name: string, flags: string[], peers: string[]): Promise<string[]> {
  return inScratchFolder(async (folder) => {
    const input = join(folder, 'family.fasta');
    writeFileSync(input, fastaOf(name));
    const { seconds, peakMiB, stats, stderr } = await measureExalign<AlignResult>(
      [input, ...flags],
      LIMIT_SECONDS,
    );
    const gap = stats
      ? `${((100 * (stats.bound - stats.score)) / Math.abs(stats.score)).toFixed(5)}%`
      : stderr.trim();
    const row = [name, seconds.toFixed(1), peakMiB.toFixed(0), gap];
    for (const peer of peers) {
      const measured = await measure(PEERS[peer](input, join(folder, peer)), LIMIT_SECONDS);
      row.push(measured.exitCode === 0 ? measured.seconds.toFixed(1) : 'failed');
    }
    return row;
  });
}

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: { preset: { type: 'string' }, peers: { type: 'string', default: '' } },
  });
  const peers = values.peers.split(',').filter(Boolean);
  const flags = values.preset === undefined ? [] : ['--preset', values.preset];
  const rows = [['family', 'seconds', 'peak MiB', 'bound above score', ...peers]];
  for (const name of positionals.length > 0 ? positionals : CASES)
    rows.push(await measureCase(name, flags, peers));
  printTable(rows);
}
