import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseAlignment, parseNewick, parseSequences } from '#exalign/index';
import { leavesOf } from '#exalign/formats/newick';
import { exalign, scratch } from '../helpers/cli.js';
import { needShared } from '../helpers/needs.js';
import { FILES } from './peers/linked.js';

const read = (...path) => readFileSync(join(...path), 'utf8');
const headers = (text) => text.match(/(?<=^>).*/gm);
const APES = [
  '>Homo sapiens\nMKVLAEWQRSTHYFPLCDENGAIK\n>Mus(1)\nGMKILSDWQRSTYFPMCDQNGALKPP\n',
  '>Homo erectus\nMKVLAEWQRSTHYFPLCDENGAIR\n>Rattus\nGMKILSDWQRSTYFPMCDQNGALRPP\n',
].join('');

test('a guide tree goes out and comes in again, and orders the rows', async () => {
  const cwd = scratch({
    'in.fa': APES,
    'own.nwk': "(Rattus,(Homo_erectus,'Mus(1)'),'Homo sapiens');",
    'bad.nwk': '(Rattus,Pan);',
  });
  const { stdout } = await exalign(['in.fa', '--order', 'tree', '--tree-out', 'out.nwk'], { cwd });
  expect(leavesOf(parseNewick(read(cwd, 'out.nwk'))).map(({ name }) => name)).toEqual(headers(stdout));
  expect(headers(stdout).join()).toMatch(/Homo \w+,Homo/);
  expect(headers((await exalign(['in.fa', '--tree', 'out.nwk'], { cwd })).stdout)).toEqual(headers(APES));
  const own = await exalign(['in.fa', '--tree', 'own.nwk', '--order', 'tree'], { cwd });
  expect(headers(own.stdout)).toEqual(['Rattus', 'Homo erectus', 'Mus(1)', 'Homo sapiens']);
  expect(await exalign(['in.fa', '--tree', 'bad.nwk'], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/"Pan"/),
  });
});

test('align and score rate the same columns alike, and mask the doubtful ones', async () => {
  const cwd = scratch({ 'in.fa': FILES['p.fa'] });
  await exalign(['in.fa', '-o', 'all.sto', '--confidence', 'a.tsv', '--stats', 'stats.json'], { cwd });
  const [header, ...table] = read(cwd, 'a.tsv')
    .trimEnd()
    .split('\n')
    .map((line) => line.split('\t'));
  const rows = parseAlignment(read(cwd, 'all.sto'));
  expect(header).toEqual(['column', 'confidence']);
  expect(table.map(([column]) => Number(column))).toEqual([...rows[0].letters].map((_, x) => x + 1));
  expect(read(cwd, 'all.sto')).toMatch(/#=GC PP_cons +[\d*]+\n/);
  const stats = JSON.parse(read(cwd, 'stats.json'));
  expect([stats.alignedBy, stats.confidence]).toEqual(['score', undefined]);

  const kept = rows.map((row) => ({
    ...row,
    letters: [...row.letters].filter((_, x) => table[x][1] >= 0.5).join(''),
  }));
  expect(kept[0].letters.length).toBeLessThan(table.length);
  for (const args of [['in.fa'], ['score', 'all.sto']]) {
    const { stdout } = await exalign([...args, '--mask-below', '0.5', '--confidence', 'b.tsv'], { cwd });
    expect([parseAlignment(stdout), read(cwd, 'b.tsv')]).toEqual([kept, read(cwd, 'a.tsv')]);
  }
});

test('add says what --keep-length removed, and merge keeps every row', async () => {
  const cwd = scratch(FILES);
  const { stderr } = await exalign(['add', 'new.fa', '--to', 'ref.fa', '--keep-length', '-o', 'added.aln'], {
    cwd,
  });
  expect(stderr).toBe('2 nucleotide sequences added to 2, in 81 columns; --keep-length removed 4 letters\n');
  const [added, input] = [read(cwd, 'added.aln'), '>x\nGGTGTTCCAATCCTGGTCGAA\n'];
  const { stdout } = await exalign(['merge', 'added.aln', '-'], { cwd, input });
  expect(parseAlignment(stdout).slice(0, 4)).toEqual(parseAlignment(added));
  expect(parseAlignment(stdout)[4].letters).toMatch(/^-{21}\w+-+$/);
  expect((await exalign(['merge', 'added.aln', 'ref.fa'], { cwd })).stderr).toMatch(/"r1".*duplicate name/);
});

test.for([
  ['reversed_record', ['--adjust-direction'], /turned round.*"s3"/],
  ['question_mark', [], /3 nucleotide/],
  ['inosine_primer', [], /3 nucleotide/],
])('%s gets its true alignment', async ([kind, args, message], context) => {
  const [input, truth] = ['fa', 'true.fa'].map((extension) =>
    needShared(context, `cases/${kind}.${extension}`),
  );
  const { stdout, stderr } = await exalign([input, ...args]);
  expect(stderr).toMatch(message);
  expect(parseAlignment(stdout)).toEqual(parseAlignment(read(truth)));
});

test('a reversed record is named, and a last NUL is ignored', async (context) => {
  const warned = await exalign([needShared(context, 'cases/reversed_record.fa'), '--time-limit', '0.1s']);
  expect(warned.stderr).toMatch(/^"s3" fits much better reversed/);
  const a3m = needShared(context, 'cases/a3m_nul.fa');
  expect(parseSequences((await exalign([a3m])).stdout)).toEqual(parseSequences(read(a3m).slice(0, -1)));
});
