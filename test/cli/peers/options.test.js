import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CLUSTAL_OMEGA } from '#exalign/cli/peers/clustalo';
import { MAFFT } from '#exalign/cli/peers/mafft';
import { MUSCLE } from '#exalign/cli/peers/muscle';
import { parseAlignment } from '#exalign/index';
import { reverseComplement } from '#exalign/msa/records/strands';
import { run, scratch } from '../../helpers/cli.js';
import { needCommand } from '../../helpers/needs.js';
import { fasta, FILES, linkedShell } from './linked.js';

const shell = linkedShell();
const GENE = parseAlignment(FILES['ref.fa'])[0].letters;
const read = (...path) => readFileSync(join(...path), 'utf8');
const parse = (line, onNote = () => {}) => {
  const [program, ...args] = line.split(' ');
  return { mafft: MAFFT, muscle: MUSCLE, clustalo: CLUSTAL_OMEGA }[program].parse(args, onNote);
};

const MORE_FILES = {
  ...FILES,
  'odd.fa': `>a first\n${GENE}\n>empty\n>a first\n${GENE}\n>c\n${reverseComplement(GENE)}\n`,
  'one.fa': fasta([GENE, GENE.replace('AAGGAG', 'AAGCAG')], 'o'),
  'long.fa': fasta([`CCC${GENE.slice(0, 45)}CACA${GENE.slice(45)}`, 'N'.repeat(50) + GENE.slice(50)], 'n'),
  'both.fa': FILES['ref.fa'] + fasta([GENE, GENE], 'o'),
  table: '1 2 # the first\n3 4\n',
  merges: '1 3 0.1 0.1\n1 2 0.2 0.2\n',
};

test.for([
  '--adjustdirection odd.fa',
  '--seed ref.fa one.fa',
  '--merge table both.fa',
  '--maxambiguous 0.1 --addfragments long.fa --mapout ref.fa && cat long.fa.map',
  '--maxambiguous 0.1 --addfragments long.fa --compactmapout ref.fa > out && cat long.fa.map',
  '--treein merges --treeout --reorder d.fa | grep ">" && grep -o "[0-9]_s[0-9]" d.fa.tree',
])("mafft %s gives MAFFT's own output", { timeout: 60_000 }, async (args, context) => {
  const theirs = await run('bash', ['-c', `${needCommand(context, 'mafft')} --quiet ${args}`], {
    cwd: scratch(MORE_FILES),
  });
  expect(theirs.stdout).toMatch(/^>/m);
  expect(await shell(`mafft --quiet ${args}`, scratch(MORE_FILES))).toEqual({
    status: 0,
    stdout: theirs.stdout,
    stderr: '',
  });
});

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
  ['clustalo -i in --distmat-out=d', /^--distmat-out is not supported/],
  ['clustalo -i in --outfmt=selex', /^--outfmt selex/],
  ['clustalo --p1 a', /give sequences/],
])('%s is refused', (line, message) => {
  expect(() => parse(line)).toThrow(message);
});
