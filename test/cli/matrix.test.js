import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  align,
  concatenate,
  formatAlignment,
  formatPartitions,
  parseAlignment,
  readSequences,
} from '#exalign/index';
import { exalign, run, scratch } from '../helpers/cli.js';
import { needCommand, needShared } from '../helpers/needs.js';
import { SMALL_FAMILY } from './families.js';

const read = (...path) => readFileSync(join(...path), 'utf8');
const rowsOf = (rows) => Object.entries(rows).map(([name, letters]) => ({ name, letters }));

test('a matrix matches rows by name, fills in the missing, and names the lone', () => {
  const { alignment, partitions, loneNames } = concatenate([
    { name: 'co 1', alignment: rowsOf({ Homo: 'ACGT', Mus: 'AC-T', Pan: 'ACGA' }) },
    { name: 'masked', alignment: rowsOf({ Homo: '' }) },
    { name: 'co,1', alignment: rowsOf({ Pan: 'EFL', Hmoo: 'EFI', Mus: 'E-L' }) },
  ]);
  expect(alignment).toEqual(rowsOf({ Homo: 'ACGT---', Mus: 'AC-TE-L', Pan: 'ACGAEFL', Hmoo: '----EFI' }));
  expect(formatPartitions(partitions)).toBe('DNA, co_1 = 1-4\nLG, co_1_2 = 5-7\n');
  expect(loneNames).toEqual([
    { name: 'Homo', family: 'co 1' },
    { name: 'Hmoo', family: 'co,1' },
  ]);
});

test('two rows of one name fail their family, and no matrix is written', async () => {
  const input = scratch({ 'a.fa': '>Homo sapiens\nMKVL\n>Homo erectus\nMKIL\n', 'b.fa': SMALL_FAMILY });
  const cwd = scratch();
  const args = ['batch', input, '-o', 'out', '--concatenate', 'all.fa', '--threads', '1'];
  const { status, stderr } = await exalign(args, { cwd });
  expect([status, existsSync(join(cwd, 'all.fa'))]).toEqual([2, false]);
  expect(stderr).toMatch(/two rows of a are named "Homo"[^]*all.fa was not written/);
});

test('the least occupancy drops whole codons, even one that a frameshift has broken', async () => {
  const [head, tail] = ['ATGAAAGTTCTGGCTGAATGG', 'CATTATTTTCCGTGTGATAAC'];
  const inserts = { a: 'CAGTGCTGC', b: 'CAG', c: 'CG', d: 'CAG' };
  const records = rowsOf(inserts).map(({ name, letters }) => ({ name, letters: head + letters + tail }));
  const { alignment, confidence } = await align(records, { codon: true, minOccupancy: 1, confidence: true });
  expect(alignment.map(({ letters }) => letters)).toEqual(
    ['CAG', 'CAG', 'C-G', 'CAG'].map((own) => head + own + tail),
  );
  expect(confidence).toHaveLength(45);
  await expect(align(records, { minOccupancy: 50 })).rejects.toThrow(/occupancy must be from 0 to 1/);
});

test("a batch writes each family's files as align does, and again if one is missing", async () => {
  const [input, cwd] = [scratch({ 'x.fa': SMALL_FAMILY }), scratch()];
  const masks = ['--mask-below', '0.6', '--min-occupancy', '1', '--threads', '1'];
  const files = {
    '-o': 'x.fasta',
    '--confidence': 'x.confidence.tsv',
    '--tree-out': 'x.nwk',
    '--report': 'x.html',
  };
  await exalign([join(input, 'x.fa'), ...Object.entries(files).flat(), ...masks], { cwd });
  const batch = async (...options) => {
    const args = ['batch', input, '-o', 'out', '--stats', '-', ...masks, ...options];
    return JSON.parse((await exalign(args, { cwd })).stdout).resumed;
  };
  expect(await batch('--confidence', '--tree-out', 'trees', '--report')).toBe(false);
  for (const file of ['out/x.fasta', 'out/x.confidence.tsv', 'trees/x.nwk'])
    expect(read(cwd, file)).toBe(read(cwd, file.split('/')[1]));
  expect(read(cwd, 'out/x.fasta')).not.toContain('-');
  expect(read(cwd, 'out/x.html')).toContain('proven optimal');
  rmSync(join(cwd, 'out/x.html'));
  expect([await batch('--confidence'), await batch('--report')]).toEqual([true, false]);
});

test('one batch takes real loci to a matrix and partitions on which IQ-TREE runs', async (context) => {
  const iqtree = needCommand(context, 'iqtree2');
  const exons = needShared(context, 'data/genes/exons');
  const loci = {};
  for (const [n, file] of readdirSync(exons).slice(0, 3).entries()) {
    loci[file] = formatAlignment((await readSequences(join(exons, file))).slice(n, n + 6));
  }
  const cwd = scratch();
  const options =
    '--codon --min-occupancy 0.5 --concatenate all.phy --partitions all.txt --no-proof --threads 1';
  const { status, stderr } = await exalign(['batch', scratch(loci), '-o', 'out', ...options.split(' ')], {
    cwd,
  });
  expect([status, stderr]).toEqual([0, expect.stringMatching(/mistyped: "s1" in locus001/)]);
  const rows = parseAlignment(read(cwd, 'all.phy'));
  expect(rows[0].letters).toMatch(/^[ACGT]{195}-{375}$/);

  const inferred = await run(iqtree, '-s all.phy -p all.txt -m JC -fast -nt 1'.split(' '), { cwd });
  expect(inferred.status, inferred.stderr).toBe(0);
  expect(read(cwd, 'all.txt.iqtree')).toContain(`${rows.length} taxa with 3 partitions and 570 total sites`);
});
