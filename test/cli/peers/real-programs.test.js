// The same command line must give the same output from the real program and from its stand-in.
import { expect, test } from 'vitest';
import { parseAlignment } from '#exalign/index';
import { reverseComplement } from '#exalign/msa/records/strands';
import { run, scratch } from '../../helpers/cli.js';
import { needCommand } from '../../helpers/needs.js';
import { fasta, FILES, linkedShell } from './linked.js';

const shell = linkedShell();
const [GENE, SHORTER] = parseAlignment(FILES['ref.fa']).map(({ letters }) => letters);
const PROTEIN = 'MKVLAEWQRSTHYFPLCDENGAIK';
const HEADERS = ['tab\there', ' two  spaces ', 'Homo_sapiens_1', 'Homo_sapiens_2', ''];
const withGapColumns = (row) => `-${row.slice(0, 9)}--${row.slice(9)}`;

const INPUTS = {
  ...FILES,
  'odd.fa': `>a first\n${GENE}\n>empty\n>a first\n${GENE}\n>c\n${reverseComplement(GENE)}\n`,
  'one.fa': fasta([GENE, GENE.replace('AAGGAG', 'AAGCAG')], 'o'),
  'long.fa': fasta([`CCC${GENE.slice(0, 45)}CACA${GENE.slice(45)}`, 'N'.repeat(50) + GENE.slice(50)], 'n'),
  'both.fa': FILES['ref.fa'] + fasta([GENE, GENE], 'o'),
  'loose.fa': fasta([GENE, withGapColumns(GENE), withGapColumns(SHORTER), GENE.slice(0, 70)]),
  'gappy.fa': fasta([GENE, SHORTER].map(withGapColumns), 'r'),
  'headers.fa': HEADERS.map((header) => `>${header}\n${PROTEIN}\n`).join(''),
  'symbols.fa': fasta([PROTEIN.replace('Q', '#'), PROTEIN.replace('HY', '$y'), PROTEIN.replace('C', '@')]),
  'strays.fa': fasta([PROTEIN.replace('Q', 'Q1'), PROTEIN.replace('HY', 'H_Y'), `${PROTEIN}$`]),
  'stops.fa': fasta([`${PROTEIN}.`, `${PROTEIN.replace('T', '.').slice(1)}.`]),
  'marked.fa': fasta([`${GENE.slice(0, 45)}C1CA${GENE.slice(45).replace('CAT', 'C#T')}`], 'n'),
  'aligned.fa': fasta([PROTEIN, '-KVHAEWQR-THYFPLCDENGAIK', 'MKILSDWQRS-YFPMCDQNGa---'], 'row_'),
  empty: '',
  table: '1 2 # the first\n3 4\n',
  middle: '2 3\n',
  merges: '1 3 0.1 0.1\n1 2 0.2 0.2\n',
  merges4: '2 3 0.1 0.1\n2 4 0.2 0.2\n1 2 0.3 0.3\n',
};

const DISTANCES = 'clustalo -i aligned.fa --full --max-hmm-iterations=-1 --distmat-out m';
/** Clustal Omega computes in single precision. */
const ROUNDED = `awk '{ for (i = 2; i <= NF; i++) $i = sprintf("%.3f", $i) } 1' m`;

test.for([
  'mafft --adjustdirection odd.fa',
  'mafft --seed ref.fa one.fa',
  'mafft --merge table both.fa',
  'mafft --merge middle --treein merges4 loose.fa',
  'mafft --maxambiguous 0.1 --addfragments long.fa --mapout ref.fa && cat long.fa.map',
  'mafft --maxambiguous 0.1 --addfragments long.fa --compactmapout ref.fa > out && cat long.fa.map',
  'mafft --treein merges --treeout --reorder d.fa | grep ">" && grep -o "[0-9]_s[0-9]" d.fa.tree',
  'mafft --add one.fa --treeout gappy.fa && grep -o "[0-9]_[ro][0-9]" gappy.fa.tree | sort',
  'mafft --anysymbol --keeplength --add marked.fa gappy.fa',
  'mafft --anysymbol stops.fa',
  'mafft strays.fa',
  'mafft headers.fa',
  'mafft --phylipout headers.fa | grep . | cut -c 1-10',
  'mafft empty && echo done',
  'muscle -align symbols.fa -output out && sort out',
  'clustalo -i headers.fa && clustalo -i symbols.fa',
  `${DISTANCES} --percent-id && ${ROUNDED}`,
  `${DISTANCES} --use-kimura && ${ROUNDED}`,
])('%s', async (line, context) => {
  needCommand(context, line.split(' ')[0]);
  // MAFFT opens /dev/stderr, which fails on the socket that Node gives it.
  const theirs = await run('bash', ['-c', `exec 2> /dev/null; ${line}`], { cwd: scratch(INPUTS) });
  expect(theirs).toMatchObject({ status: 0, stdout: expect.stringMatching(/\w/) });
  const { status, stdout, stderr } = await shell(line, scratch(INPUTS));
  expect({ status, stdout }, stderr).toEqual({ status: 0, stdout: theirs.stdout });
});
