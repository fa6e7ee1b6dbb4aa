// npm run bench -- genomes [--count 1000] [--length 30000] [--threads 1] [--only add,align,minimap2]
//                          [--memory SIZE] [--keep FOLDER]
// Close genomes, by `add --keep-length`, `align` and minimap2. For the stream: --count 50000 --only add --memory 512M
import { appendFileSync, createReadStream, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { parseArgs } from 'node:util';
import { formatAlignment } from '#exalign/index';
import { EXALIGN, inScratchFolder, measure, printTable } from './measure.js';
import { simulateOutbreak } from './outbreak.js';

const OPTIONS = {
  count: { type: 'string', default: '1000' },
  length: { type: 'string', default: '30000' },
  threads: { type: 'string', default: '1' },
  only: { type: 'string', default: 'minimap2,add,align' },
  memory: { type: 'string' },
  keep: { type: 'string' },
} as const;

async function* rowsOf(path: string): AsyncGenerator<string> {
  let row = '';
  for await (const line of createInterface({ input: createReadStream(path) })) {
    if (!line.startsWith('>')) row += line;
    else if (row) yield row;
    if (line.startsWith('>')) row = '';
  }
  yield row;
}

/** The cells of the added rows that differ from the truth. An indel in a repeat has several right places. */
async function wrongCellsPerGenome(path: string, count: number, length: number): Promise<number> {
  const { nextSample } = simulateOutbreak(length);
  let [seen, wrong] = [0, 0];
  for await (const row of rowsOf(path)) {
    if (seen++ === 0) continue;
    const truth = nextSample().row;
    if (row !== truth) for (let x = 0; x < length; x++) wrong += Number(row[x] !== truth[x]);
  }
  if (seen !== count + 1) throw new Error(`${path} has ${seen} rows, not ${count + 1}.`);
  return wrong / count;
}

export async function run(args: string[]): Promise<void> {
  const { values } = parseArgs({ args, options: OPTIONS });
  const [count, length] = [Number(values.count), Number(values.length)];

  async function compareIn(folder: string): Promise<void> {
    mkdirSync(folder, { recursive: true });
    const [reference, genomes] = ['reference.fasta', 'genomes.fasta'].map((name) => join(folder, name));
    const outbreak = simulateOutbreak(length);
    writeFileSync(reference, formatAlignment([outbreak.reference]));
    writeFileSync(genomes, '');
    for (let n = 0; n < count; n++) appendFileSync(genomes, formatAlignment([outbreak.nextSample()]));

    const limit = values.memory === undefined ? [] : ['--memory', values.memory];
    const exalign = (...words: string[]): string[] => [process.execPath, EXALIGN, ...words, ...limit];
    const commands: Record<string, (threads: string) => string[]> = {
      // As pangolin calls it.
      minimap2: (threads) => ['minimap2', '-a', '-x', 'asm20', '-t', threads, reference, genomes],
      add: (threads) => exalign('add', genomes, '--to', reference, '--keep-length', '--threads', threads),
      align: (threads) => exalign('align', genomes, '--threads', threads),
    };
    const rows = [
      ['program', 'threads', 'seconds', 'CPU seconds', "of minimap2's", 'peak MiB', 'wrong cells a row'],
    ];
    for (const threads of values.threads.split(',')) {
      let peerSeconds: number | undefined;
      for (const [name, command] of Object.entries(commands)) {
        if (!values.only.split(',').includes(name)) continue;
        const output = join(folder, `${name}.out`);
        const { exitCode, stderr, seconds, cpuSeconds, peakMiB } = await measure([
          ...command(threads),
          '-o',
          output,
        ]);
        if (exitCode !== 0) throw new Error(`${name} failed: ${stderr}`);
        if (name === 'minimap2') peerSeconds = cpuSeconds;
        rows.push([
          name,
          threads,
          seconds.toFixed(2),
          cpuSeconds.toFixed(2),
          peerSeconds ? (cpuSeconds / peerSeconds).toFixed(2) : '',
          peakMiB.toFixed(0),
          name === 'add' ? (await wrongCellsPerGenome(output, count, length)).toFixed(2) : '',
        ]);
      }
    }
    printTable(rows);
  }

  await (values.keep === undefined ? inScratchFolder(compareIn) : compareIn(values.keep));
}
