import { expect, test } from 'vitest';
import { readAlignment, readSequences } from '#exalign/formats/read';
import { align } from '#exalign/msa/align';
import { alignRecords } from '#exalign/msa/align-records';
import { breaksMoreFrames } from '#exalign/msa/frames/broken-frames';
import { layoutOfRows } from '#exalign/msa/layout';
import { reverseComplement } from '#exalign/msa/records/strands';
import { score } from '#exalign/msa/score';
import { closingLine } from '#exalign/report/verdict';
import { evolveFamily } from '../../scripts/bench/evolve.js';
import { needShared } from '../helpers/needs.js';
import { KINDS, planter } from './planted.js';

const rowsOf = ({ alignment }) => Object.fromEntries(alignment.map(({ name, letters }) => [name, letters]));
const spOf = async ({ alignment }, reference) => (await score(alignment, { reference })).sp;
const proteins = (count, length, divergence = 1) =>
  evolveFamily({ type: 'protein', count, length, divergence });

test.for(['overlap_reads', 'overlap_prot', 'reads_on_reference', 'two_amplicons', 'spliced', 'del_near_end'])(
  'the case %s is aligned rightly',
  async (kind, context) => {
    const result = await align(await readSequences(needShared(context, `cases/${kind}.fa`)));
    expect(
      await spOf(result, await readAlignment(needShared(context, `cases/${kind}.true.fa`))),
    ).toBeGreaterThanOrEqual(0.98);
  },
);

test.for(Object.keys(KINDS))('%s are aligned rightly', async (kind) => {
  const [type, make] = KINDS[kind];
  for (let seed = 0; seed < Number(process.env.EXALIGN_SEEDS ?? 1); seed++) {
    const truth = make(planter(type, seed));
    const result = await align(truth, { threads: 1 });
    expect.soft(await spOf(result, truth), `seed ${seed}`).toBeGreaterThanOrEqual(0.98);
    expect(result.score).toBe((await score(result.alignment)).score);
    expect(result.status).toBe(result.score === result.bound ? 'optimal' : 'bounded');
  }
});

test('a small family is proven, with the score that naming the preset gives', async () => {
  const family = proteins(5, 120, 1.2);
  const { score: best } = await align(family, { preset: 'pam250', prove: true });
  expect(await align(family)).toMatchObject({
    alignedBy: 'score',
    status: 'optimal',
    score: best,
    bound: best,
  });
});

test('an optimum that tears an overlap is passed over, and the bound still holds', async () => {
  const truth = KINDS['overlapping proteins'][1](planter('protein', 0));
  const { score: best } = await align(truth, { preset: 'pam250' });
  const result = await align(truth);
  expect(result).toMatchObject({ alignedBy: 'model', status: 'bounded' });
  expect([result.score < best, best <= result.bound]).toEqual([true, true]);
});

test.for([
  ['the default on many', 120, {}],
  ['the default on few', 5, {}],
  ['a matrix', 5, { preset: 'blosum62' }],
  ['accurate', 6, { preset: 'accurate' }],
])('under %s, neither order nor threads matter, and copies get equal rows', async ([, count, options]) => {
  const family = proteins(count, count > 9 ? 120 : 60, 2);
  family.push({ name: 'copy', letters: family[2].letters.toLowerCase() });
  const rows = rowsOf(await align(family, { ...options, threads: 1 }));
  expect(rowsOf(await align(family.toReversed(), { ...options, threads: 3 }))).toEqual(rows);
  expect(rows.copy).toBe(rows.s3.toLowerCase());
});

test('the case input_order is the same in reverse', async (context) => {
  const family = await readSequences(needShared(context, 'cases/input_order.fa'));
  expect(rowsOf(await align(family.toReversed()))).toEqual(rowsOf(await align(family)));
});

test.for([{}, { preset: 'accurate' }, { preset: 'pam250' }])(
  'a run under %o that is stopped at once still aligns',
  async (options, context) => {
    const family = await readSequences(needShared(context, 'cases/accurate_time_limit.fa'));
    const result = await align(family, { ...options, signal: AbortSignal.abort() });
    expect(result.stoppedBy).toBe('signal');
    expect(
      await spOf(result, await readAlignment(needShared(context, 'cases/accurate_time_limit.true.fa'))),
    ).toBeGreaterThanOrEqual(0.98);
  },
);

test.for([
  ['protein', 4000, 120],
  ['dna', 12, 5000],
])('a large %s family that is stopped at once is aligned, not padded', async ([type, count, length]) => {
  const { plant, below } = planter(type, 1);
  const truth = plant(
    length,
    Array.from({ length: count }, () => [
      [below(20), 50],
      [50 + below(8), length],
    ]),
    0.1,
  );
  const result = await align(truth, { signal: AbortSignal.abort(), threads: 1 });
  expect(await spOf(result, truth)).toBeGreaterThan(0.95);
  expect(result.alignment[0].letters.length).toBeLessThan(1.5 * length);
});

test.for([{}, { signal: AbortSignal.abort() }])(
  '20 letters find their place among 600,000: %#',
  async (options) => {
    const truth = planter('dna', 2).plant(600_000, [[[0, 600_000]], [[412_345, 412_365]]]);
    expect(await spOf(await align(truth, options), truth)).toBe(1);
  },
);

test('a named matrix scales, and scores no less than the model does', async () => {
  const family = proteins(700, 40);
  const stop = new AbortController();
  const result = await align(family, {
    preset: 'pam250',
    signal: stop.signal,
    onProgress: () => stop.abort(),
  });
  expect(result.alignedBy).toBe('score');
  expect(result.score).toBeGreaterThanOrEqual((await align(family)).score);
});

test('the share of merges done rises through the run', async () => {
  const shares = [];
  await align(proteins(200, 60), {
    threads: 1,
    onShare: (share, stage) => stage === 'merges' && shares.push(share),
  });
  expect(shares).toEqual(shares.toSorted((a, b) => a - b));
  expect(new Set(shares).size).toBeGreaterThan(5);
});

test('confidence is high where rows are right, and low where they were shifted', async () => {
  const truth = planter('protein', 3).plant(120, new Array(8).fill([[0, 120]]), 0.2);
  const shifted = truth.map(({ name, letters }, i) => ({
    name,
    letters: letters.slice(0, 60) + '-'.repeat(i) + letters.slice(60) + '-'.repeat(7 - i),
  }));
  const { confidence } = await score(shifted, { confidence: true });
  expect(Math.min(...confidence.slice(5, 55))).toBeGreaterThan(0.9);
  expect(Math.max(...confidence.slice(70))).toBeLessThan(0.3);
  const result = await alignRecords(truth, { confidence: true });
  expect(result.confidence).toEqual((await score(result.alignment, { confidence: true })).confidence);
});

test("without a proof the result is the model's, and no stage of a proof is entered", async () => {
  const family = proteins(4, 80);
  const stages = new Set();
  const result = await align(family, { proof: false, onShare: (_, stage) => stages.add(stage) });
  expect(result).toMatchObject({ alignedBy: 'model', status: 'bounded' });
  expect([...stages].filter((stage) => !['guide tree', 'merges'].includes(stage))).toEqual([]);
  expect(await align(family)).toMatchObject({ alignedBy: 'score', status: 'optimal' });
});

test.for([{ prove: true }, { preset: 'pam250' }, { gapOpen: 3 }, { workDirs: ['unused'] }])(
  'no proof cannot be combined with %o',
  (options) => expect(align(proteins(3, 20), { proof: false, ...options })).rejects.toThrow(/--no-proof/),
);

test('frames count only in open reading frames, on either strand', () => {
  const gene = 'ATGGCTGAC'.repeat(100);
  const [whole, broken] = [3, 1].map((length) => layoutOfRows([`A${'-'.repeat(length)}A`]));
  const isWorse = (letters) => breaksMoreFrames([letters], broken, whole);
  expect([gene, reverseComplement(gene)].map(isWorse)).toEqual([true, true]);
  expect([gene.slice(0, 90), 'TTAATTAATTAA'.repeat(75)].map(isWorse)).toEqual([false, false]);
  expect(breaksMoreFrames([gene], whole, broken)).toBe(false);
});

test("the closing line tells of the model's alignment only where the optimum differs much from it", async () => {
  const [close, distant] = await Promise.all(
    [0.1, 2].map((divergence) => align(proteins(3, 80, divergence))),
  );
  expect(closingLine(close)).toMatch(/proven optimal$/);
  expect(closingLine(distant)).toMatch(/proven optimal \(--no-proof .* \d+% different\)$/);
});

test('a run of alanines is no sure stretch, so the optimum stands', async (context) => {
  const family = await readSequences(needShared(context, 'data/genes/orthogroups/OG0000263.fa'));
  expect(await align(family)).toMatchObject({ alignedBy: 'score', status: 'optimal' });
});
