import { execFileSync } from 'node:child_process';
import { expect, test, vi } from 'vitest';
import { add, align, score, readSequences } from '#exalign/index';
import { translateRows } from '#exalign/msa/records/codons';
import { translate } from '#exalign/msa/records/genetic-codes';
import { diceOf, evolveGenes, named, randomBases, withoutGaps } from '../../../scripts/bench/genes/coding.js';
import { recover } from '../../../scripts/bench/genes/codons.js';
import { needBiopython, needShared } from '../../helpers/needs.js';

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
    expect(translate(codons, Number(code)), code).toBe(protein);
  }
});

test('gaps come in whole codons, and letters come back as given', async () => {
  const rna = GENE.replace('CGT', 'aga').replace('GCT', 'GNN').replaceAll('T', 'U');
  expect(await expectRows([GENE, GENE.replace('CAG CGT', '--- ---'), rna])).toEqual([]);
});

test('a record that is cut within a codon keeps its frame, and is named', async () => {
  const rows = [GENE, GENE.replace('AAC TAA', 'AA- ---'), GENE.replace('ATG AAA', '-TG AAA')];
  expect(await expectRows(rows)).toEqual([expect.stringMatching(/within a codon: "s1", "s2"$/)]);
});

test('an inner stop is named, unless the genetic code reads through it', async () => {
  const rows = [GENE, GENE.replace('TGG', 'TGA')];
  expect(await expectRows(rows)).toEqual(['an inner stop under genetic code 1: "s1" at letter 19']);
  expect(await expectRows(rows, { geneticCode: 2 })).toEqual([]);
});

test('a frameshift is padded where the letter was lost, and the proof is of the rows as written', async () => {
  const rows = [GENE, GENE, GENE.replace('CGT', 'C-T')];
  expect(await expectRows(rows)).toEqual(['a frameshift: "s2" at letter 25']);
  const result = await align(recordsOf(rows), { codon: true });
  expect(result).toMatchObject({
    status: 'optimal',
    frameshifts: [{ name: 's2', position: 25 }],
    innerStops: [],
  });
  expect((await score(translateRows(result.alignment, result.geneticCode))).score).toBe(result.score);
});

test.for([
  { rows: 6, percent: 10, cropped: 6, slipped: 0 },
  { rows: 6, percent: 25, cropped: 0, slipped: 2, slips: 2 },
  { rows: 2, percent: 10, cropped: 0, slipped: 1 },
  { rows: 8, percent: 10, cropped: 0, slipped: 8 },
])('genes with %j get their true alignment, and each slip is named', async (damage) => {
  for (const seed of [1, 4]) {
    const { sp, planted, found, named } = await recover(damage, seed);
    expect(Math.min(...sp)).toBeGreaterThan(0.97);
    expect([found, named]).toEqual([planted, planted]);
  }
});

test.for([
  ['is outvoted by chance', { rows: 10, percent: 40, cropped: 0, slipped: 2 }, 5],
  ['slips at nearly the same place', { rows: 10, percent: 10, cropped: 0, slipped: 10 }, 17],
])('a slip is found though the nearest relative %s', async ([, damage, seed]) => {
  const { planted, found } = await recover(damage, seed);
  expect(found).toBe(planted);
});

test('untranslated flanks are no sign of frameshifts, or of another genetic code', async () => {
  const below = diceOf(1);
  const genes = evolveGenes(below, 5, 200, 10).map(
    (row) => `${randomBases(below, 20 + below(30))}${withoutGaps(row)}TAA${randomBases(below, 150)}`,
  );
  const onWarning = vi.fn();
  expect((await align(named(genes), { codon: true, proof: false, onWarning })).frameshifts).toEqual([]);
  expect(onWarning.mock.calls.join()).not.toMatch(/fits far better/);
});

test('real partial genes of mitochondria are read in their frames, and ask for their code', async (context) => {
  const records = await readSequences(needShared(context, 'faults/real_partial_cds.fa'));
  for (const geneticCode of [1, 2]) {
    const onWarning = vi.fn();
    const { alignment, innerStops } = await align(records, { codon: true, geneticCode, onWarning });
    for (const { letters } of alignment) expect(letters).toMatch(/^-*[ACGT]+-*$/);
    expect(innerStops.length > 0).toBe(geneticCode === 1);
    expect(/code 2 \(vertebrate.* fits far better/.test(onWarning.mock.calls.join())).toBe(geneticCode === 1);
  }
});

test.for([
  ['whole codons', 0, 360],
  ['a barcode, cut within codons', 2, 358],
])('add reads new genes in the frame of %s', async ([, from, to]) => {
  const gene = withoutGaps(evolveGenes(diceOf(3), 1, 140, 0)[0]).slice(from, to);
  const given = named([gene, gene.slice(0, 90 - from) + '------' + gene.slice(96 - from)]);
  const records = named([gene.slice(101, 290), `${gene.slice(0, 60 - from)}T${gene.slice(60 - from)}`]);
  const kept = await add(records, given, { codon: true, keepLength: true });
  const fragment = records[0].letters.padStart(290, '-').padEnd(to - from, '-');
  expect(kept.alignment).toEqual([...given, ...named([fragment, gene])]);
  expect(kept).toMatchObject({ removedLetters: 1, frameshifts: [{ name: 's2', position: 61 - from }] });
  const { alignment } = await add(records, given, { codon: true });
  expect(alignment[3].letters).toBe(`${gene.slice(0, 60 - from)}T--${gene.slice(60 - from)}`);
});

test('add refuses an alignment whose gaps break the frame', async () => {
  const [gene] = evolveGenes(diceOf(3), 1, 300, 0).map(withoutGaps);
  const rows = named([gene.replace(/.{300}/g, '$&-')]);
  await expect(add(named([gene]), rows, { codon: true })).rejects.toThrow(/one reading frame/);
});

test.each([
  [[GENE], { codon: true, geneticCode: 7 }, /unknown genetic code 7/],
  [[`${GENE}%`], { codon: true }, /stray character '%'/],
  [[GENE], { geneticCode: 2 }, /only with --codon/],
  [[GENE], { codon: true, preset: 'dna' }, /scoring for proteins/],
  [['MKVLEEFPQWILKPE'], { codon: true }, /this is protein/],
])('%j with %j is refused', async (rows, options, message) => {
  await expect(align(recordsOf(rows), options)).rejects.toThrow(message);
});
