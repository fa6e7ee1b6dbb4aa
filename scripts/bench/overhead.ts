// npm run bench -- overhead [FOLDER...] [--nodes PATH,PATH] [--options=FLAGS]
// What a short run costs under each Node, beside Node's own start. Or, given folders, a batch of each: on one thread,
// pinned to a core, and on two.
import { readdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { fastaOf } from '../tune/families.js';
import { evolveFamily } from './evolve.js';
import {
  batchCommand,
  EXALIGN,
  inScratchFolder,
  measureSuccess,
  printTable,
  type Measurement,
} from './measure.js';
import { splitFlags } from './proof-families.js';

const RUNS = 7;

/** The median leaves out the first run, which under a new Node writes the code cache. */
async function medianMilliseconds(command: readonly string[]): Promise<string> {
  const times: number[] = [];
  while (times.length < RUNS) times.push((await measureSuccess(command)).cpuSeconds);
  return (1000 * times.sort((a, b) => a - b)[RUNS >> 1]).toFixed(0);
}

async function shortRuns(nodes: readonly string[], scratch: string): Promise<void> {
  const [empty, pair, fifty] = ['empty.cjs', 'pair.fa', 'fifty.fa'].map((name) => join(scratch, name));
  writeFileSync(empty, '');
  writeFileSync(pair, fastaOf(evolveFamily({ type: 'protein', count: 2, length: 20, divergence: 1 })));
  writeFileSync(fifty, fastaOf(evolveFamily({ type: 'protein', count: 50, length: 250, divergence: 1.5 })));
  const rows = [['CPU ms', 'Node alone', '2 peptides', '50 proteins']];
  for (const node of nodes) {
    const row = [
      (await measureSuccess([node, '--version'])).stdout.trim(),
      await medianMilliseconds([node, empty]),
    ];
    for (const file of [pair, fifty])
      row.push(await medianMilliseconds([node, EXALIGN, file, '--threads', '1']));
    rows.push(row);
  }
  printTable(rows);
}

async function batches(folders: readonly string[], flags: readonly string[]): Promise<void> {
  const rows = [['folder', 'CPU ms a family', '1 thread s', '2 threads s', 'ratio']];
  for (const folder of folders) {
    const batch = (prefix: string[], threads: string): Promise<Measurement> =>
      inScratchFolder((output) =>
        measureSuccess([...prefix, ...batchCommand(folder, output, threads), ...flags]),
      );
    const [one, two] = [await batch(['taskset', '-c', '0'], '1'), await batch([], '2')];
    const figures = [
      (1000 * one.cpuSeconds) / readdirSync(folder).length,
      one.seconds,
      two.seconds,
      one.seconds / two.seconds,
    ];
    rows.push([basename(folder), ...figures.map((figure) => figure.toFixed(2))]);
  }
  printTable(rows);
}

export async function run(args: string[]): Promise<void> {
  const options = { nodes: { type: 'string' }, options: { type: 'string', default: '' } } as const;
  const { values, positionals } = parseArgs({ args, allowPositionals: true, options });
  if (positionals.length > 0) await batches(positionals, splitFlags(values.options));
  else await inScratchFolder((scratch) => shortRuns(values.nodes?.split(',') ?? [process.execPath], scratch));
}
