import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { formatAlignment, parseAlignment, parseSequences } from '#exalign/index';
import { reverseComplement } from '#exalign/msa/records/strands';
import { scratch } from '../../helpers/cli.js';
import { needBiopython, needCommand, needShared } from '../../helpers/needs.js';
import { fasta, FILES, linkedShell } from './linked.js';

const shell = linkedShell();
const lettersByName = (...texts) =>
  Object.fromEntries(
    texts.flatMap((text) => parseSequences(text)).map(({ name, letters }) => [name, letters.toUpperCase()]),
  );

const INPUTS = {
  ...FILES,
  'ref2.fa': fasta(
    parseAlignment(FILES['ref.fa']).map(({ letters }) => letters.slice(6)),
    'q',
  ),
  'table.fa': '1 2\n3 4\n',
  'mtree8.fa': '1 2 0.1 0.1\n3 4 0.1 0.1\n1 3 0.2 0.2\n',
};

test.for(['cases', 'faults'])("real pipelines' command lines work: %s", async (folder, context) => {
  const lines = readFileSync(needShared(context, `${folder}/clients.tsv`), 'utf8')
    .trim()
    .split('\n')
    .slice(1);
  expect(lines.length).toBeGreaterThan(10);
  for (const [client, program, args, reads] of lines.map((line) => line.split('\t'))) {
    // The line for -maketree looks for a row named s0.
    const cwd = scratch(
      args.includes('-maketree') ? { 'ref.fa': FILES['ref.fa'].replace('r1', 's0') } : INPUTS,
    );
    const input = /DNA|augur|QIIME|Roary/.test(client + args) ? 'd.fa' : 'p.fa';
    const fill = (text) =>
      text.replace(/\{(\w+)\}/g, (_, key) => (key === 'in' ? input : key === 'out' ? key : `${key}.fa`));
    const { status, stdout, stderr } = await shell(`${program} ${fill(args)}`, cwd);
    // Without input it fails, as MUSCLE 3 does.
    expect(status, `${client}: ${stderr}`).toBe(args.startsWith('< /dev/null') ? 2 : 0);
    const files = Array.from(args.matchAll(/\{(in|new|ref2?)\}/g), ([placeholder]) => fill(placeholder));
    if (reads.startsWith('regex ')) {
      const pattern = reads.slice('regex '.length).replace('\\A', '^').replace('\\Z', '$');
      expect(stdout, client).toMatch(
        new RegExp(pattern.replace('(?m)', ''), pattern.includes('(?m)') ? 'm' : ''),
      );
      if (files.length === 0) expect(stdout, client).toContain('exalign');
      continue;
    }
    const output = reads === 'stdout' ? stdout : readFileSync(join(cwd, fill(reads)), 'utf8');
    const expected = lettersByName(...files.map((file) => INPUTS[file]));
    if (args.includes('--keeplength')) expected.n2 = expected.r1;
    expect([output[0], lettersByName(formatAlignment(parseAlignment(output)))], client).toEqual([
      '>',
      expected,
    ]);
  }
});

test(
  'augur aligns, turns a record round, and adds to an alignment',
  { timeout: 120_000 },
  async (context) => {
    needCommand(context, 'augur');
    const [gene, shorter] = parseAlignment(FILES['ref.fa']).map(({ letters }) => letters);
    const cwd = scratch({ ...FILES, 'turned.fa': `>t\n${reverseComplement(gene)}\n` });
    const aligned = async (args) => {
      const { status, stderr } = await shell(
        `augur align ${args} --output out.fa && grep -q exalign out.fa.log`,
        cwd,
      );
      expect(status, stderr).toBe(0);
      return Object.fromEntries(
        parseAlignment(readFileSync(join(cwd, 'out.fa'))).map(({ name, letters }) => [name, letters]),
      );
    };
    expect(await aligned('--sequences d.fa turned.fa --reference-name s1')).toMatchObject({
      s1: gene,
      t: gene,
    });
    expect(await aligned('--sequences new.fa turned.fa --existing-alignment ref.fa')).toEqual({
      r1: gene,
      r2: shorter,
      n1: gene.slice(10, 70).padStart(70, '-').padEnd(gene.length, '-'),
      n2: gene,
      t: gene,
    });
  },
);

test("Biopython's three wrappers get alignments", async (context) => {
  const script = `from io import StringIO
from Bio import AlignIO
from Bio.Align.Applications import ClustalOmegaCommandline, MafftCommandline, MuscleCommandline
ClustalOmegaCommandline(infile='p.fa', outfile='o.sto', outfmt='st', verbose=True, auto=True)()
for text, kind in [
    (MafftCommandline(input='p.fa', localpair=True, maxiterate=1000, lop=-2.0, phylipout=True)()[0], 'phylip'),
    (MuscleCommandline(clwstrict=True, diags=True, maxiters=2)(stdin=open('p.fa').read())[0], 'clustal'),
    (open('o.sto').read(), 'stockholm'),
]: print(format(AlignIO.read(StringIO(text), kind), 'fasta'), end='%')`;
  const { stdout, stderr } = await shell(`${needBiopython(context)} -`, scratch(FILES), { input: script });
  const read = stdout
    .split('%')
    .slice(0, -1)
    .map((text) => lettersByName(text));
  expect(read, stderr).toEqual(Array(3).fill(lettersByName(FILES['p.fa'])));
});
