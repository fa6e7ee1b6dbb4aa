import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { formatAlignment, parseAlignment, parseSequences } from '#exalign/index';
import { needBiopython, needCommand } from '../helpers/needs.js';

const DESCRIPTION = `${'a long definition, '.repeat(6)}version 2`;
const rowsOf = (...rows) =>
  rows.map((row, i) => ({ name: `AB00${i}.2`, description: DESCRIPTION, letters: row.repeat(130) }));
const FAMILIES = [
  ['DNA', rowsOf('ACGT-TGCAN', 'ACGTATG-AR')],
  ['protein', rowsOf('MKV-LAEWQX', 'MKVHLAEWQ-')],
];

const output = (input, command, ...args) => execFileSync(command, args, { input, encoding: 'utf8' });
const namesAndLetters = (rows) => rows.map(({ name, letters }) => [name, letters]);

test.for(FAMILIES)('what Biopython writes of %s is read', ([type, rows], context) => {
  const script = `import sys
from Bio import SeqIO
rows = list(SeqIO.parse(sys.stdin, 'fasta'))
for row in rows:
    row.description = row.description.split(' ', 1)[1]
    row.annotations['molecule_type'] = sys.argv[1]
    row.letter_annotations['phred_quality'] = [31, 10, 29, 0, 40] * (len(row) // 5)
for kind in ['nexus', 'genbank', 'embl', 'fastq']:
    SeqIO.write(rows, sys.stdout, kind)
    print(end='%')`;
  const texts = output(formatAlignment(rows), needBiopython(context), '-c', script, type).split('%');
  const [nexus, ...described] = texts.slice(0, -1).map((text) => parseAlignment(text));
  expect(namesAndLetters(nexus)).toEqual(namesAndLetters(rows));
  expect(described).toEqual([rows, rows, rows]);
});

test.for([
  ...['genbank', 'embl', 'fastq', 'nexus', 'nexusnon'].map((format) => [format, ...FAMILIES[0]]),
  ...['genpept', 'swiss', 'nexus'].map((format) => [format, ...FAMILIES[1]]),
])('the %s that seqret writes of %s is read', ([format, , family], context) => {
  const rows = family.map(({ letters }, i) => ({ name: `s${i}`, letters }));
  const text = output(formatAlignment(rows), needCommand(context, 'seqret'), '-filter', '-osformat', format);
  expect(namesAndLetters(parseSequences(text))).toEqual(
    namesAndLetters(parseSequences(formatAlignment(rows))),
  );
});
