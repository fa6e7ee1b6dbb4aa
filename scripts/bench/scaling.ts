// npm run bench -- scaling [TYPE:COUNTxLENGTH|FILE...] [--preset NAME] [--threads 1,2] [--peers A,B]
// Time and memory with default options, on made-up families of growing count and length.
import { existsSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import type { Sequence, SequenceType } from '#exalign/sequence';
import { fastaOf } from '../tune/families.js';
import { evolveFamily } from './evolve.js';
import { inScratchFolder, measure, printTable } from './measure.js';
import { commandOf } from './peers.js';

const CASES = [
  'protein:1000x200',
  'protein:10000x200',
  'protein:100000x200',
  'protein:100x4000',
  'dna:200x30000',
  'dna:5x300000',
];
/** The most distant proteins are about 40% identical, and nucleotides 99%. */
const DIVERGENCE: Record<SequenceType, number> = { protein: 1, dna: 0.01 };
const LIMIT_SECONDS = 600;

function familyNamed(name: string): Sequence[] {
  const [, type, count, length] = /^(protein|dna):(\d+)x(\d+)$/.exec(name) ?? [];
  if (type !== 'protein' && type !== 'dna') throw new Error(`A case reads like ${CASES[0]}, not "${name}".`);
  return evolveFamily({ type, count: Number(count), length: Number(length), divergence: DIVERGENCE[type] });
}

export async function run(args: string[]): Promise<void> {
  const options = {
    preset: { type: 'string' },
    peers: { type: 'string', default: '' },
    threads: { type: 'string', default: '1,2' },
  } as const;
  const { values, positionals } = parseArgs({ args, allowPositionals: true, options });
  const flags = values.preset === undefined ? [] : ['--preset', values.preset];
  const rows = [['family', 'aligner', 'seconds', 'CPU seconds', 'peak MiB']];
  for (const name of positionals.length > 0 ? positionals : CASES) {
    await inScratchFolder(async (folder) => {
      const [input, output] = [
        existsSync(name) ? name : join(folder, 'family.fasta'),
        join(folder, 'aligned.fasta'),
      ];
      if (input !== name) writeFileSync(input, fastaOf(familyNamed(name)));
      const own = commandOf('exalign')(input, output);
      const commands = [
        ...values.threads
          .split(',')
          .map((count) => [`exalign, ${count}`, ...own, '--threads', count, ...flags]),
        ...values.peers
          .split(',')
          .filter(Boolean)
          .map((peer) => [peer, ...commandOf(peer)(input, `${output}.${peer}`)]),
      ];
      for (const [aligner, ...command] of commands) {
        const { exitCode, seconds, cpuSeconds, peakMiB } = await measure(command, LIMIT_SECONDS);
        const figures = [seconds.toFixed(1), cpuSeconds.toFixed(1), peakMiB.toFixed(0)];
        rows.push([basename(name), aligner, ...(exitCode === 0 ? figures : ['failed', '', ''])]);
      }
    });
  }
  printTable(rows);
}
