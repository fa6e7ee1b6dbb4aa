import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CLUSTAL_OMEGA } from '#exalign/cli/peers/clustalo';
import { MAFFT } from '#exalign/cli/peers/mafft';
import { MUSCLE } from '#exalign/cli/peers/muscle';
import { parseAlignment } from '#exalign/index';
import { scratch } from '../../helpers/cli.js';
import { fasta, FILES, linkedShell } from './linked.js';

const shell = linkedShell();
const GENE = parseAlignment(FILES['ref.fa'])[0].letters;
const read = (...path) => readFileSync(join(...path), 'utf8');
const parse = (line, onNote = () => {}) => {
  const [program, ...args] = line.split(' ');
  return { mafft: MAFFT, muscle: MUSCLE, clustalo: CLUSTAL_OMEGA }[program].parse(args, onNote);
};

const MORE_FILES = { ...FILES, 'one.fa': fasta([GENE, GENE.replace('AAGGAG', 'AAGCAG')], 'o') };

test('muscle writes several formats, a tree and a log, and merges profiles', async () => {
  const cwd = scratch(MORE_FILES);
  const line = `muscle -in p.fa -clwout a -physout b -tree2 t -loga log -quiet &&
    muscle -profile -in1 ref.fa -in2 one.fa -loga log -quiet`;
  const { stdout, stderr } = await shell(line, cwd);
  expect([stderr, parseAlignment(stdout)]).toEqual([
    '',
    parseAlignment(FILES['ref.fa'] + MORE_FILES['one.fa']),
  ]);
  const rows = parseAlignment(read(cwd, 'a'));
  expect(parseAlignment(read(cwd, 'b'))).toEqual(rows);
  expect(rows.map(({ name }) => name)).toEqual(read(cwd, 't').match(/s\d/g));
  expect(read(cwd, 'log')).toMatch(/3 protein.*\n.*4 nucleotide/);
});

test("muscle3 writes ClustalW's header under -clwstrict, and cuts whole headers for PHYLIP", async () => {
  const input = ['a(b):c;[,] d', 'two  spaces', 'two  spaces'].map((name) => `>${name}\nmkvlaew\n`).join('');
  const { stdout, stderr } = await shell(
    'muscle3 -stable -clwstrict -out a -phyiout b && head -1 a && cat b',
    scratch(),
    { input },
  );
  // As from MUSCLE 3.8.1551.
  expect(stdout).toMatch(
    /^CLUSTAL W \(1\.81\) multiple sequence alignment\n ?3 7\na_b__c____ MKVLAEW\n(two {2}space MKVLAEW\n){2}$/,
  );
  expect(stderr).toContain('more than one row named "two  space"');
});

test('clustalo measures unaligned sequences in its own alignment, and keeps the order of the input', async () => {
  const line = 'clustalo -i - -o out --output-order tree-order --distmat-out /dev/stdout';
  const { stdout } = await shell(line, scratch(), { input: fasta(['MKVLAEWQRA', 'MKVLAEWQRSTHYFPLCDEN']) });
  expect(stdout).toBe('2\ns1 0.000000 0.100000\ns2 0.100000 0.000000\n');
});

test('clustalo numbers residues, and replaces a file only by force', async () => {
  const cwd = scratch({ ...FILES, out: 'old' });
  const line = 'clustalo -i p.fa -o out --outfmt=clu --resno --wrap 20';
  expect([(await shell(line, cwd)).stderr, read(cwd, 'out')]).toEqual([
    expect.stringMatching(/--force/),
    'old',
  ]);
  expect(await shell(`${line} --force`, cwd)).toEqual({ status: 0, stdout: '', stderr: '' });
  expect(read(cwd, 'out')).toMatch(/\ns3 +\S{20}\t\d\d\n[^]*\ns3 +\S+lk\t24\n/);
});

test.each([
  ['mafft --retree 2 --thread -1 --nuc -', { sequences: '-', threads: undefined, type: 'dna' }],
  ['mafft --auto --retree 0 in', { skipsAlignment: false }],
  ['mafft --addprofile b a', { alignments: ['a', 'b'] }],
  ['muscle -MaxIters 2 --stable -seqtype nucleo', { sequences: '-', order: 'input', type: 'dna' }],
  ['muscle -align in -perm none -perturb 0 -output out', { sequences: 'in', outputs: [{ path: 'out' }] }],
  [
    'clustalo -iin -vv --outfm=a2m --iter 2 --seqtype=RNA',
    { sequences: 'in', outputs: [{ format: 'fasta' }], type: 'dna' },
  ],
  ['clustalo --p2 b --p1=a --outfmt vie', { alignments: ['a', 'b'], lineWidth: Infinity }],
])('%s is understood', (line, request) => {
  expect(parse(line)).toMatchObject(request);
});

test('an option that tunes a score is named', () => {
  const notes = [];
  parse('mafft --ep 0 --genafpair in', (note) => notes.push(note));
  expect(notes).toEqual([expect.stringMatching(/^--ep has no effect/)]);
});

test.each([
  ['mafft --text in', /^--text is not supported/],
  ['mafft --aamatrix m in', /^--aamatrix is not supported/],
  ['mafft --keeplength in', /need --add/],
  ['mafft --thread many in', /^--thread many: Give a whole number/],
  ['mafft --fast in', /unknown option '--fast'/],
  ['mafft in --retree', /needs a value/],
  ['muscle -align in -stratified', /^-stratified is not supported/],
  ['muscle -align in -perturb 3', /^-perturb is not supported/],
  ['muscle -profile -in1 a', /go together/],
  ['clustalo -i in --distmat-in=d', /^--distmat-in is not supported/],
  ['clustalo -i in --percent-id --use-kimura', /only one of/],
  ['clustalo -i in --outfmt=selex', /^--outfmt selex/],
  ['clustalo --p1 a', /give sequences/],
])('%s is refused', (line, message) => {
  expect(() => parse(line)).toThrow(message);
});
