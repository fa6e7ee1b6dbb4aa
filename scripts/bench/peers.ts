import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { layoutOfRows, type Layout } from '#exalign/msa/layout';
import { rowsByName, type Family } from '../tune/families.js';
import { inScratchFolder, measure } from './measure.js';

/** Debian's aligners on one thread. MAFFT writes its FASTA to standard output, the others to `output`. */
export const PEERS: Record<string, (input: string, output: string) => string[]> = {
  'MUSCLE 5': (input, output) => ['muscle', '-align', input, '-output', output, '-threads', '1'],
  'L-INS-i': (input) => ['mafft', '--localpair', '--maxiterate', '1000', '--anysymbol', '--quiet', input],
  'Clustal Omega': (input, output) => ['clustalo', '-i', input, '-o', output, '--threads', '1'],
  Kalign: (input, output) => ['kalign', '-i', input, '-o', output, '-f', 'fasta', '--nthreads', '1'],
};

interface PeerOutput {
  fasta: string;
  seconds: number;
}

function outputOf(peer: string, file: string): Promise<PeerOutput> {
  return inScratchFolder(async (folder) => {
    const output = join(folder, 'aligned.fasta');
    const { exitCode, stdout, stderr, seconds } = await measure(PEERS[peer](file, output));
    if (exitCode !== 0) throw new Error(`${peer} failed on ${file}: ${stderr}`);
    return { fasta: existsSync(output) ? readFileSync(output, 'utf8') : stdout, seconds };
  });
}

async function cachedOutputOf(peer: string, file: string, cache: string): Promise<PeerOutput> {
  const entry = join(cache, createHash('sha256').update(peer).update(readFileSync(file)).digest('hex'));
  if (!existsSync(entry)) {
    mkdirSync(cache, { recursive: true });
    writeFileSync(entry, JSON.stringify(await outputOf(peer, file)));
  }
  return JSON.parse(readFileSync(entry, 'utf8')) as PeerOutput;
}

/** A peer's alignment of a family. With a cache folder, alignment and time may be an earlier run's. */
export async function runPeer(
  peer: string,
  family: Family,
  cache?: string,
): Promise<{ layout: Layout; seconds: number }> {
  const { fasta, seconds } = await (cache === undefined
    ? outputOf(peer, family.file)
    : cachedOutputOf(peer, family.file, cache));
  const rows = rowsByName(fasta);
  const layout = layoutOfRows(family.sequences.map(({ name }) => rows.get(name) ?? ''));
  if (family.sequences.some(({ letters }, i) => letters.length !== layout.columns[i].length)) {
    throw new Error(`${peer} changed the sequences of ${family.name}`);
  }
  return { layout, seconds };
}
