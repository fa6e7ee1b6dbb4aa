import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll } from 'vitest';
import { exalign, run } from '../../helpers/cli.js';

const PROTEINS = ['MKVLAEWQRSTHYFPLCDENGAIK', 'MKVHLAEWQRTHYFPLCDENGAIK', 'GMKILSDWQRSTYFPMCDQNGAlk'];
const GENE = 'ATGGCTAGCAAGGAGTTCACCGGTGTTCCAATCCTGGTCGAACTTGACGGCGATGTAAACGGACATAAGTTCTCTGTCAGC';
const GENES = [GENE, GENE.slice(0, 30) + GENE.slice(36), GENE.replace('GGTGTT', 'GGAGTA')];

export const fasta = (rows, prefix = 's') => rows.map((row, i) => `>${prefix}${i + 1}\n${row}\n`).join('');

export const FILES = {
  'p.fa': fasta(PROTEINS),
  'd.fa': fasta(GENES),
  'ref.fa': fasta([GENE, `${GENE.slice(0, 30)}------${GENE.slice(36)}`], 'r'),
  'new.fa': fasta([GENE.slice(10, 70), `${GENE.slice(0, 45)}TTTT${GENE.slice(45)}`], 'n'),
};

/** Gives a function that runs a shell's command line with the commands of `exalign link` first on the path. */
export function linkedShell() {
  let folder;
  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), "exalign's links "));
    await exalign(['link', folder]);
  });
  afterAll(() => rmSync(folder, { recursive: true }));
  return (line, cwd, options) =>
    run('bash', ['-c', line], { cwd, env: { PATH: `${folder}:${process.env.PATH}` }, ...options });
}
