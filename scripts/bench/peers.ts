import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { layoutOfRows, type Layout } from '#exalign/msa/layout';
import type { Sequence } from '#exalign/sequence';
import { fastaOf, rowsByName, type Benchmark } from '../tune/families.js';
import { EXALIGN, inScratchFolder, measure } from './measure.js';

type Command = (input: string, output: string) => string[];

/** On one thread. MAFFT writes its FASTA to standard output, the others to `output`. */
export const ALIGNERS: Record<string, Command> = {
  exalign: (input, output) => [process.execPath, EXALIGN, input, '-o', output, '--threads', '1', '-q'],
  muscle: (input, output) => ['muscle', '-align', input, '-output', output, '-threads', '1'],
  linsi: (input) => ['mafft', '--localpair', '--maxiterate', '1000', '--anysymbol', '--quiet', input],
  mafft: (input) => ['mafft', '--auto', '--anysymbol', '--quiet', input],
  'mafft --retree 2': (input) => ['mafft', '--retree', '2', '--anysymbol', '--quiet', input],
  clustalo: (input, output) => ['clustalo', '-i', input, '-o', output, '--threads', '1'],
  famsa: (input, output) => ['famsa', '-t', '1', input, output],
  kalign: (input, output) => ['kalign', '-i', input, '-o', output, '-f', 'fasta', '--nthreads', '1'],
};

export function commandOf(aligner: string): Command {
  if (Object.hasOwn(ALIGNERS, aligner)) return ALIGNERS[aligner];
  throw new Error(`Choose aligners from: ${Object.keys(ALIGNERS).join(', ')}.`);
}

interface Output {
  rows: string[];
  cpuSeconds: number;
}

function outputOf(aligner: string, fasta: string, wanted: readonly Sequence[]): Promise<Output> {
  return inScratchFolder(async (folder) => {
    const [input, output] = [join(folder, 'family.fasta'), join(folder, 'aligned.fasta')];
    writeFileSync(input, fasta);
    const { exitCode, stdout, stderr, cpuSeconds } = await measure(commandOf(aligner)(input, output));
    if (exitCode !== 0) throw new Error(`${aligner} failed on the family of ${wanted[0].name}: ${stderr}`);
    const rows = rowsByName(existsSync(output) ? readFileSync(output, 'utf8') : stdout);
    return { rows: wanted.map(({ name }) => rows.get(name) ?? ''), cpuSeconds };
  });
}

/** A command's rows for the first `count` sequences. With a cache folder, a peer's rows and time may be an earlier run's. */
export async function alignWith(
  aligner: string,
  sequences: readonly Sequence[],
  cache?: string,
  count = sequences.length,
): Promise<Output> {
  // By name, so that no aligner is told which sequences the reference has.
  const fasta = fastaOf(sequences.toSorted((a, b) => (a.name < b.name ? -1 : 1)));
  const entry =
    cache &&
    aligner !== 'exalign' &&
    join(cache, createHash('sha256').update(aligner).update(fasta).digest('hex'));
  if (entry && existsSync(entry)) return JSON.parse(readFileSync(entry, 'utf8')) as Output;
  const output = await outputOf(aligner, fasta, sequences.slice(0, count));
  const changed = output.rows.findIndex(
    (row, i) => row.replaceAll('-', '').length !== sequences[i].letters.length,
  );
  if (changed >= 0) throw new Error(`${aligner} changed the sequence ${sequences[changed].name}`);
  if (entry) {
    mkdirSync(cache, { recursive: true });
    writeFileSync(entry, JSON.stringify(output));
  }
  return output;
}

/** A command's alignment of the reference's rows. */
export async function runAligner(
  aligner: string,
  family: Benchmark,
  cache?: string,
): Promise<{ layout: Layout; cpuSeconds: number }> {
  const { rows, cpuSeconds } = await alignWith(
    aligner,
    family.sequences,
    cache,
    family.reference.columns.length,
  );
  return { layout: layoutOfRows(rows), cpuSeconds };
}
