// Every way that a proof ends, through the library and the commands.
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { align, formatAlignment, verify } from '#exalign/index';
import { readCertificate } from '#exalign/verify/certificate';
import { evolveFamily } from '../../scripts/bench/evolve.js';
import { hardFamily } from '../cli/families.js';
import { exalign, scratch } from '../helpers/cli.js';
import { named, relatives } from '../msa/proof/families.js';

const FAMILY = named(relatives(7, 4, 20));
const CERTIFIED = { certificate: true, prove: true, threads: 1 };

const hasShifts = ({ snapshots }) => snapshots.flat().some(({ length }) => length > 0);

async function expectVerified(family, options) {
  const result = await align(family, { ...CERTIFIED, ...options });
  const verified = await verify(result.alignment, result.certificate);
  expect(verified).toMatchObject({ status: 'optimal', score: result.score });
  return { result, verified, claim: readCertificate(gunzipSync(result.certificate)).claim };
}

test.for([
  ['one sequence', named(['ACDW']), {}, ({ tree }) => tree],
  [
    'a long pair',
    evolveFamily({ type: 'dna', count: 2, length: 1500, divergence: 0.1 }),
    {},
    ({ tree }) => tree,
  ],
  ['tables', FAMILY, { preset: 'paper' }, hasShifts],
  ['rehearsed tables', FAMILY, { preset: 'paper', tuning: { alwaysRehearses: true } }, hasShifts],
  ['a search on pairs', FAMILY, { heuristic: 'pairs' }, (claim) => !hasShifts(claim)],
  [
    'sweeps alone',
    evolveFamily({ type: 'protein', count: 32, length: 8, divergence: 0.5 }),
    {},
    ({ snapshots }) => snapshots,
  ],
  [
    'pieces',
    evolveFamily({ type: 'dna', count: 4, length: 300, divergence: 0.25 }),
    { tuning: { pieceCells: 4e5 } },
    ({ overlap }) => overlap,
  ],
])('a proof by %s verifies, under the same words for its scoring', async ([, family, options, isOfKind]) => {
  const { result, verified, claim } = await expectVerified(family, options);
  expect([verified.scoring, Boolean(isOfKind(claim))]).toEqual([result.scoring, true]);
});

test('a proof under accurate verifies, and says that it is for listed scores', async () => {
  const { verified } = await expectVerified(FAMILY, { preset: 'accurate' });
  expect(verified.scoring).toMatch(/^the certificate's own score for each pair of letters/);
});

test('a matrix is named by its entries, and not by its file', async () => {
  const matrix = join(scratch({ PAM250: '  A C\nA 1.25 -1\nC -1 2\n' }), 'PAM250');
  const { verified } = await expectVerified(named(['AACCA', 'CACA', 'ACC']), { matrix, type: 'protein' });
  expect(verified.scoring).toMatch(/^the certificate's own matrix/);
  expect(verified.matrix).toBe('\tA\tC\nA\t1.25\t-1\nC\t-1\t2\n');
});

test('under codon the rows are translated by the stored code, and each codon has its margin thrice', async () => {
  const genes = named(['ATGTGAAAATTTGGGCCCTAA', 'ATGTGATTTGGGCCCTAA', 'ATGTGGAAGTTCCCATAA']);
  const { result, verified } = await expectVerified(genes, { codon: true, geneticCode: 2, margins: true });
  expect([verified.scoring, result.margins.length]).toEqual([
    result.scoring,
    result.alignment[0].letters.length,
  ]);
  const shifted = result.alignment.map((row) => ({ ...row, letters: `-${row.letters}--` }));
  await expect(verify(shifted, result.certificate)).rejects.toThrow(/not one of the certificate's sequences/);
});

test('a run that was stopped while shifting, and asked for no certificate, writes one with its snapshots when it resumes', async () => {
  const family = named(relatives(7, 5, 24));
  const tuning = { checkpointMilliseconds: 0, sweepsFirst: 20, noBeam: true, alwaysSnapshots: true };
  const options = { prove: true, threads: 1, workDirs: [scratch()] };
  const controller = new AbortController();
  const onProgress = ({ stage }) => stage === 'shifting, round 3' && controller.abort();
  await align(family, { ...options, onProgress, signal: controller.signal, tuning });
  const { result, claim } = await expectVerified(family, { ...options, tuning });
  expect([result.resumed, hasShifts(claim)]).toEqual([true, true]);
  expect(claim.snapshots.length).toBeGreaterThan(2);
  expect(claim).toEqual((await expectVerified(family, { tuning })).claim);
});

test('small tables leave only their last shifts, however many rounds they take', async () => {
  const tuning = { sweepsFirst: 20, noBeam: true };
  expect((await expectVerified(named(relatives(7, 5, 24)), { tuning })).claim.snapshots).toHaveLength(1);
});

test.for([
  ['0.1/shifting', {}],
  ['0.2/accurate', { preset: 'accurate' }],
])("so does one from the earlier release's checkpoint %s", async ([stored, options]) => {
  const family = named([
    'GRDTLLLNGPRHKMEGVIPC',
    'YNITMEYNSVRHSQSVERQ',
    'EEMWMWWMLRRHGKMDKFY',
    'EALANLRMHVRKQMDIPF',
  ]);
  const folder = scratch();
  cpSync(new URL(`../msa/proof/release-${stored}`, import.meta.url), folder, { recursive: true });
  expect((await expectVerified(family, { ...options, workDirs: [folder] })).result.resumed).toBe(true);
});

test('a refusal names its cause', async () => {
  const { alignment, certificate } = await align(FAMILY, CERTIFIED);
  const bytes = gunzipSync(certificate);
  const edited = (edit) => alignment.map((row, i) => ({ ...row, letters: edit(row.letters, i) }));
  const cases = [
    [alignment, Buffer.from('>a\nAC\n'), /not a certificate/],
    [alignment, certificate.subarray(0, -9), /damaged: unexpected end/],
    [alignment, gzipSync(bytes.subarray(0, -1)), /damaged: it ends too soon/],
    [alignment, gzipSync(Buffer.concat([bytes, Buffer.of(0)])), /past its end/],
    [alignment, gzipSync('exalign certificate 2\n'), /format version 2/],
    [alignment.slice(1), certificate, /for 4 sequences, and the alignment has 3/],
    [edited((row, i) => (i === 1 ? row.replace(/[^-W]/, 'W') : row)), certificate, /row 2 is not one of/],
    [edited((row, i) => (i === 0 ? `-${row}` : `${row}-`)), certificate, /scores .* an optimum of/],
  ];
  for (const [rows, file, cause] of cases) await expect(verify(rows, file)).rejects.toThrow(cause);
  await verify(
    edited((row) => row.toLowerCase()),
    certificate,
  );
});

test('score certifies the optimum beside a poor alignment, and verify tells the two apart', async () => {
  const width = Math.max(...FAMILY.map(({ letters }) => letters.length));
  const poor = FAMILY.map((row) => ({ ...row, letters: row.letters.padEnd(width, '-') }));
  const cwd = scratch({ 'poor.fa': formatAlignment(poor) });
  const files = ['-o', 'best.aln', '--certificate', 'proof.gz', '--margins', 'margins.tsv'];
  const scored = await exalign(['score', 'poor.fa', '--certify', '--threads', '1', ...files], { cwd });
  expect([scored.status, scored.stdout]).toEqual([0, expect.stringMatching(/^unique\t(true|false)$/m)]);
  expect(readFileSync(join(cwd, 'margins.tsv'), 'utf8')).toMatch(
    /^column\tmargin\texact\n1\t[\d.]+\t(true|false)\n/,
  );
  expect(await exalign(['verify', 'best.aln', 'proof.gz'], { cwd })).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^PAM250, gaps 10 .* verified optimal\n$/),
  });
  expect(await exalign(['verify', 'poor.fa', 'proof.gz'], { cwd })).toMatchObject({ status: 3, stdout: '' });
});

test('a run that stops before its proof writes the alignment, no certificate, and exits with 3', async () => {
  const cwd = scratch({ 'in.fa': hardFamily() });
  const run = await exalign(['in.fa', '-o', 'out.fa', '--certificate', 'proof', '--time-limit', '0.001'], {
    cwd,
  });
  expect([run.status, ...['out.fa', 'proof'].map((name) => existsSync(join(cwd, name)))]).toEqual([
    3,
    true,
    false,
  ]);
  expect(run.stderr).toMatch(/no certificate, since/);
});
