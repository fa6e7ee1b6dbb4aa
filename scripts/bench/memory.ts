// npm run bench -- memory [WORD...] [--threads 1] [--memory SIZE]
// Whether each command keeps to --memory, by GNU time: it must fit, or refuse. Words choose the cases that have them.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { gzipSync } from 'node:zlib';
import { fixedRandom } from '#exalign/random';
import { MIB } from '#exalign/runtime/memory';
import { GAP, type Sequence } from '#exalign/sequence';
import { fastaOf } from '../tune/families.js';
import { evolveFamily } from './evolve.js';
import { EXALIGN, inScratchFolder, measure, printTable } from './measure.js';

/** Writes a file of the case, and gives its path. */
type Save = (content?: readonly Sequence[] | Uint8Array) => string;

interface Case {
  command: string;
  input: string;
  limitMib: number;
  args: (save: Save) => string[];
}

const PROTEIN = 'ARNDCQEGHILKMFPSTWYV';
const random = fixedRandom();
const below = (limit: number): number => Math.floor(random() * limit);
const word = (length: number, letters = 'ACGT'): string =>
  Array.from({ length }, () => letters[below(letters.length)]).join('');
const named = (rows: readonly string[], prefix = 's'): Sequence[] =>
  rows.map((letters, i) => ({ name: `${prefix}${i}`, letters }));

/** Rows that differ from the ancestor by substitutions alone, so they are also an alignment. */
function variants(count: number, ancestor: string, share: number, letters = 'ACGT'): string[] {
  return Array.from({ length: count }, () => {
    const row = Buffer.from(ancestor);
    for (let n = 0; n < share * row.length; n++) row.write(word(1, letters), below(row.length));
    return row.toString();
  });
}

const genomes = (count: number): Sequence[] => named(variants(count, word(30_000), 0.001));

const CASES: Case[] = [
  {
    command: 'add',
    input: 'Two of 200,000 letters, to one',
    limitMib: 128,
    args(save) {
      const [first, ...others] = evolveFamily({ type: 'dna', count: 3, length: 200_000, divergence: 0.01 });
      return [save(others), '--to', save([first])];
    },
  },
  {
    command: 'score --confidence',
    input: '20 close genomes',
    limitMib: 200,
    args: (save) => [save(), save(genomes(20))],
  },
  {
    command: 'align',
    input: '20 tandem repeats of 10,000 letters',
    limitMib: 256,
    args: (save) => [save(named(variants(20, word(50).repeat(200), 0.002)))],
  },
  {
    command: 'score',
    input: '50,000 proteins',
    limitMib: 128,
    args: (save) => [save(named(variants(50_000, word(200, PROTEIN), 0.2, PROTEIN + GAP)))],
  },
  {
    command: 'merge',
    input: 'Twice 300 rows of 30,000',
    limitMib: 128,
    args(save) {
      const rows = genomes(600);
      const shorter = rows.slice(300).map((row) => ({ ...row, letters: row.letters.slice(9) }));
      return [save(rows.slice(0, 300)), save(shorter)];
    },
  },
  {
    command: 'align',
    input: 'A gzip of 400 MiB of blank lines',
    limitMib: 512,
    args: (save) => [save(Buffer.concat(new Array<Buffer>(400).fill(gzipSync('\n'.repeat(MIB)))))],
  },
  {
    command: 'align',
    input: '50 homopolymers of 1,000 to 2,000 letters',
    limitMib: 256,
    args: (save) => [save(named(Array.from({ length: 50 }, () => 'A'.repeat(1000 + below(1000)))))],
  },
  {
    command: 'add',
    input: '6,000 reads to a genome, in wide rows',
    limitMib: 192,
    args(save) {
      const [genome] = genomes(1);
      const starts = Array.from({ length: 20 }, () => below(29_900));
      const reads = Array.from({ length: 6000 }, (_, n) =>
        genome.letters.slice(starts[n % 20]).slice(0, 100),
      );
      return [save(named(reads, 'read')), '--to', save([genome])];
    },
  },
  {
    command: 'score --report',
    input: '600 close genomes',
    limitMib: 320,
    args: (save) => [save(), save(genomes(600))],
  },
];

export async function run(args: string[]): Promise<void> {
  const options = { threads: { type: 'string', default: '1' }, memory: { type: 'string' } } as const;
  const { values, positionals } = parseArgs({ args, allowPositionals: true, options });
  const rows = [['command', 'input', 'limit', 'peak MiB', 'CPU seconds', 'ending']];
  for (const { command, input, limitMib, args: argsOf } of CASES) {
    if (positionals.length > 0 && !positionals.some((word) => `${command} ${input}`.includes(word))) continue;
    await inScratchFolder(async (folder) => {
      let files = 0;
      const save: Save = (content) => {
        const path = join(folder, String(files++));
        if (content) writeFileSync(path, content instanceof Uint8Array ? content : fastaOf(content));
        return path;
      };
      const limit = values.memory ?? `${limitMib}M`;
      const output = command.startsWith('score') ? [] : ['-o', save()];
      const line = [
        ...command.split(' '),
        ...argsOf(save),
        ...output,
        '--memory',
        limit,
        '--threads',
        values.threads,
      ];
      const { exitCode, peakMiB, cpuSeconds, stderr } = await measure([process.execPath, EXALIGN, ...line]);
      const ending = exitCode === 0 ? 'done' : stderr.trim().replaceAll(`${folder}/`, 'file ');
      rows.push([command, input, limit, peakMiB.toFixed(0), cpuSeconds.toFixed(1), ending]);
    });
  }
  printTable(rows);
}
