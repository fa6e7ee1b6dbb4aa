import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { formatAlignment, parseAlignment } from '#exalign/index';
import { scratch } from '../helpers/cli.js';
import { needBiopython, needCommand } from '../helpers/needs.js';

const family = (names, rows, times) => names.map((name, i) => ({ name, letters: rows[i].repeat(times) }));
const PROTEINS = ['--MKVSLAEW-QRSTHYF', 'GAMKIT-AEWNQKATHY-', 'GSMKLALSDW-EHGTYFW'];
const FAMILIES = {
  'one block': family(['a', 'ten_chars1', '42'], PROTEINS, 1),
  'long names': family([`sp|P1|${'x'.repeat(70)}_1`, `sp|P1|${'x'.repeat(70)}_2`, 'c.1'], PROTEINS, 7),
  'full blocks of DNA': family(['x', 'y'], ['ACGT-TGCAA', 'ACGTATG-AA'], 30),
};

function fileOf(rows, format, confidence) {
  return join(scratch({ alignment: formatAlignment(rows, { format, confidence }) }), 'alignment');
}

const output = (command, ...args) => execFileSync(command, args, { encoding: 'utf8', stdio: 'pipe' });

describe.each(Object.entries(FAMILIES))('with %s', (kind, rows) => {
  test('Biopython reads them back', (context) => {
    const python = needBiopython(context);
    const script = `import sys
from Bio import AlignIO
for path, kind in zip(sys.argv[1::2], sys.argv[2::2]):
    print(format(AlignIO.read(path, kind), 'fasta'), end='%')`;
    const args = ['fasta', 'clustal', 'msf', 'stockholm', 'phylip', 'nexus'].flatMap((format) => [
      fileOf(rows, format),
      format.replace('phylip', 'phylip-relaxed'),
    ]);
    const texts = output(python, '-c', script, ...args).split('%');
    expect(texts.slice(0, -1).map((text) => parseAlignment(text))).toEqual(Array(6).fill(rows));
  });

  // seqret knows only strict PHYLIP, and takes "sp|P1|" for a database reference.
  test.for(
    kind === 'long names'
      ? ['clustal', 'msf', 'stockholm']
      : ['fasta', 'clustal', 'msf', 'stockholm', 'phylip', 'nexus'],
  )('seqret reads %s back', (format, context) => {
    needCommand(context, 'seqret');
    const text = output('seqret', '-auto', '-stdout', '-osformat', 'fasta', fileOf(rows, format));
    const bare = ({ name, letters }) => ({ name: name.replace('sp|P1|', ''), letters });
    expect(parseAlignment(text).map(bare)).toEqual(rows.map(bare));
  });

  test.for(['fasta', 'clustal', 'msf'])('ClustalW reads %s back', (format, context) => {
    needCommand(context, 'clustalw');
    const file = fileOf(rows, format);
    output('clustalw', '-convert', `-infile=${file}`, '-output=fasta', `-outfile=${file}.out`);
    expect(parseAlignment(readFileSync(`${file}.out`))).toEqual(rows);
  });

  test.for(['fasta', 'clustal', 'stockholm'])('hmmbuild reads %s back', (format, context) => {
    needCommand(context, 'hmmbuild');
    const file = fileOf(rows, format);
    const alphabet = kind.includes('DNA') ? '--dna' : '--amino';
    const keepColumns = ['--symfrac', '0', '--fragthresh', '0'];
    const quickCalibration = ['--EmN', '5', '--EvN', '5', '--EfN', '5'];
    output(
      'hmmbuild',
      alphabet,
      ...keepColumns,
      ...quickCalibration,
      '-O',
      `${file}.out`,
      `${file}.hmm`,
      file,
    );
    expect(parseAlignment(readFileSync(`${file}.out`))).toEqual(rows);
  });
});

test("conservation marks and checksums equal ClustalW's", (context) => {
  needCommand(context, 'clustalw');
  const rows = FAMILIES['one block'];
  const file = fileOf(rows, 'fasta');
  const theirs = (format) => {
    output('clustalw', '-convert', `-infile=${file}`, `-output=${format}`, `-outfile=${file}.out`);
    return readFileSync(`${file}.out`, 'utf8');
  };
  const marks = (text) => text.split('\n').at(-2).slice(-PROTEINS[0].length);
  const checksums = (text) => Array.from(text.matchAll(/Check: +(\d+)/g), ([, sum]) => sum);
  expect(new Set(marks(theirs('clustal')))).toEqual(new Set(' *:.'));
  expect(marks(formatAlignment(rows, { format: 'clustal' }))).toBe(marks(theirs('clustal')));
  expect(checksums(formatAlignment(rows, { format: 'msf' }))).toEqual(checksums(theirs('gcg')));
});

test('Biopython reads A2M, A3M and the confidence in Stockholm', (context) => {
  const rows = family(['a', 'b'], ['MK--VL', 'M-AAVL'], 1);
  const script = `import sys
from Bio import AlignIO, SeqIO
from Bio.Align import a2m
dotted = next(a2m.AlignmentIterator(sys.argv[1]))
print(dotted[0], dotted[1], dotted.column_annotations['state'], *(row.seq for row in SeqIO.parse(sys.argv[2], 'fasta')))
marked = AlignIO.read(sys.argv[3], 'stockholm')
print(marked[1].letter_annotations['posterior_probability'], *marked.column_annotations.values())`;
  const files = [
    fileOf(rows, 'a2m'),
    fileOf(rows, 'a3m'),
    fileOf(rows, 'stockholm', [1, 0.95, 0.94, 0.5, 0.06, 0]),
  ];
  expect(output(needBiopython(context), '-c', script, ...files)).toBe(
    'MK--VL M-AAVL DDIIDD MKVL M-aaVL\n*.9510 **9510\n',
  );
});

test.for([
  ['RNA with ambiguity codes', ['ACGUNnYKWBDHRX', 'ACGUACGUACGUAC', 'ACGAACGUACGUAU', 'AGGAACGUACGUAU']],
  ['a mix of DNA and RNA', ['ACGUuCGTAN', 'ACGTACGTAC', 'ACGAACGTAC', 'AGGAACGTAC']],
])('IQ-TREE finds in the NEXUS of %s what it finds in the FASTA', ([, letters], context) => {
  const iqtree = needCommand(context, 'iqtree2');
  const rows = family([...'abcd'], letters, 1);
  const [nexus, fasta] = ['nexus', 'fasta'].map((format) => {
    const file = join(scratch({ rows: formatAlignment(rows, { format, type: 'dna' }) }), 'rows');
    return /Optimal log-likelihood: .*/.exec(
      output(iqtree, '-s', file, '-st', 'DNA', '-m', 'JC', '-n', '0', '-seed', '1'),
    )[0];
  });
  expect(nexus).toBe(fasta);
  expect(parseAlignment(formatAlignment(rows, { format: 'nexus', type: 'dna' }))).toEqual(rows);
});

test.each(['fasta', 'a3m', 'nexus'])('%s tells namesakes apart, and Clustal cannot', (format) => {
  const rows = parseAlignment('>Homo sapiens\nMKV\n>Homo erectus\nMKL\n');
  expect(formatAlignment(rows, { format })).toMatch(/Homo sapiens.*Homo erectus/s);
  expect(() => formatAlignment(rows, { format: 'clustal' })).toThrow(/"Homo" as clustal: duplicate/);
});

test.each(['fasta', 'stockholm'])('%s keeps descriptions', (format) => {
  const rows = [{ name: 'a', description: 'β chain, 2 copies', letters: 'MK-V' }];
  expect(parseAlignment(formatAlignment(rows, { format }))).toEqual(rows);
});

test.each([
  ['stockholm', [{ name: '#a', letters: 'M' }], /markup/],
  ['fasta', [{ name: 'a b', letters: 'M' }], /one word/],
  ['fasta', [{ name: 'a', description: 'x\n>b', letters: 'M' }], /one line/],
  ['msf', family(['a', 'b'], ['M', 'MK'], 1), /equal length/],
  ['clustal', family(['a', 'a'], ['M', 'K'], 1), /duplicate/],
  ['genbank', family(['a'], ['M'], 1), /unknown format/],
])('%s refuses %j', (format, rows, message) => {
  expect(() => formatAlignment(rows, { format })).toThrow(message);
});
