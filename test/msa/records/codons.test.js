import { execFileSync } from 'node:child_process';
import { expect, test, vi } from 'vitest';
import { align } from '#exalign/index';
import { translatorFor } from '#exalign/msa/records/genetic-codes';
import { needBiopython } from '../../helpers/needs.js';

const GENE = 'ATG AAA GTT CTG GCT GAA TGG CAG CGT TCT ACT CAT TAT TTT CCG TGT GAT AAC TAA';
const recordsOf = (rows) => rows.map((row, i) => ({ name: `s${i}`, letters: row.replace(/[ -]/g, '') }));

async function expectRows(rows, options) {
  const onWarning = vi.fn();
  const { alignment, type } = await align(recordsOf(rows), { codon: true, onWarning, ...options });
  expect([type, ...alignment.map(({ letters }) => letters)]).toEqual([
    'dna',
    ...rows.map((row) => row.replaceAll(' ', '')),
  ]);
  return onWarning.mock.calls.flat();
}

test("every genetic code equals Biopython's", (context) => {
  const script = `from itertools import product
from Bio.Data.CodonTable import unambiguous_dna_by_id as tables
codons = [''.join(bases) for bases in product('ACGT', repeat=3)]
for id, table in tables.items(): print(id, ''.join(codons), ''.join(table.forward_table.get(c, '*') for c in codons))`;
  const lines = execFileSync(needBiopython(context), ['-c', script], { encoding: 'utf8' }).trim().split('\n');
  expect(lines.length).toBeGreaterThan(20);
  for (const [code, codons, protein] of lines.map((line) => line.split(' '))) {
    expect(translatorFor(Number(code))(codons), code).toBe(protein);
  }
});

test('gaps come in whole codons, and letters come back as given', async () => {
  const rna = GENE.replace('CGT', 'aga').replace('GCT', 'GNN').replaceAll('T', 'U');
  expect(await expectRows([GENE, GENE.replace('CAG CGT', '--- ---'), rna])).toEqual([]);
});

test('a record that is cut within a codon keeps its frame, and is named', async () => {
  const rows = [GENE, GENE.replace('AAC TAA', 'AA- ---'), GENE.replace('ATG AAA', '-TG AAA')];
  expect(await expectRows(rows)).toEqual([expect.stringMatching(/broken frame.*: "s1", "s2"$/)]);
});

test('an inner stop is named, unless the genetic code reads through it', async () => {
  const rows = [GENE, GENE.replace('TGG', 'TGA')];
  expect(await expectRows(rows)).toEqual(['an inner stop under genetic code 1: "s1" at codon 7']);
  expect(await expectRows(rows, { geneticCode: 2 })).toEqual([]);
});

test.each([
  [[GENE], { codon: true, geneticCode: 7 }, /unknown genetic code 7/],
  [[GENE], { geneticCode: 2 }, /only with --codon/],
  [[GENE], { codon: true, preset: 'dna' }, /scoring for proteins/],
  [['MKVLEEFPQWILKPE'], { codon: true }, /this is protein/],
])('%j with %j is refused', async (rows, options, message) => {
  await expect(align(recordsOf(rows), options)).rejects.toThrow(message);
});
