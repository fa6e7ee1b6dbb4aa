import { join } from 'node:path';
import { expect, test } from 'vitest';
import { add, align, merge, readAlignment, readSequences, score } from 'exalign';
import { reverseComplement } from '#exalign/msa/records/strands';
import { frameBreaksIn } from '../../../scripts/bench/frame-breaks.js';
import { ROOT } from '../../helpers/cli.js';
import { needShared } from '../../helpers/needs.js';
import {
  duplication,
  isoforms,
  lineage,
  named,
  partialProteins,
  tandemRepeat,
  tiledReads,
  wornRepeat,
} from './evolved.js';

const SEEDS = Array.from({ length: Number(process.env.EXALIGN_SEEDS ?? 6) }, (_, seed) => seed);
const ONE_THREAD = { threads: 1 };

const rowsOf = ({ alignment }) => alignment.map(({ letters }) => letters);
const alignRows = (rows) => align(named(rows), ONE_THREAD);
const spOf = async ({ alignment }, reference) => (await score(alignment, { reference })).sp;
const innerGapsOf = (row) =>
  Array.from(row.matchAll(/(?<=[^-])-+(?=[^-])/g), ({ 0: gap, index }) => `${gap.length} at ${index}`);

function seeded(name, check) {
  test(name, async () => {
    for (const seed of SEEDS) await check(seed, (value) => expect.soft(value, `seed ${seed}`));
  });
}

for (const kind of ['dna', 'protein']) {
  seeded(`a tandem repeat in ${kind} gets no gap`, async (seed, check) => {
    const rows = tandemRepeat(kind, seed);
    check(rowsOf(await alignRows(rows))[0].length).toBe(rows[0].length);
  });
}

seeded('a tandem repeat with many mutations gets no gap', async (seed, check) => {
  const rows = wornRepeat(seed);
  check(rowsOf(await alignRows(rows))[0].length).toBe(rows[0].length);
});

const WAYS = {
  align: (plain, doubled) => align([...plain, ...doubled], ONE_THREAD),
  add: (plain, doubled) => add(doubled, plain, ONE_THREAD),
  'add of the shorter rows': (plain, doubled) => add(plain, doubled, ONE_THREAD),
  merge: (plain, doubled) => merge([plain, doubled], ONE_THREAD),
};

for (const [way, combine] of Object.entries(WAYS)) {
  for (const kind of ['dna', 'gene', 'protein']) {
    seeded(
      `${way} makes one gap of a duplication in ${kind}, at one place in all rows`,
      async (seed, check) => {
        const { plain, doubled } = duplication(kind, seed);
        const rows = rowsOf(await combine(named(plain), named(doubled, 'd')));
        check(rows[0].length).toBe(doubled[0].length);
        check(new Set(rows.flatMap(innerGapsOf)).size).toBe(1);
      },
    );
  }
}

seeded('a duplication that is dropped to keep the length leaves no false deletion', async (seed, check) => {
  const { plain, doubled } = duplication('gene', seed);
  const { alignment } = await add(named(doubled, 'd'), named([plain[0]]), {
    ...ONE_THREAD,
    keepLength: true,
  });
  check(rowsOf({ alignment }).flatMap(innerGapsOf)).toEqual([]);
});

seeded('exons do not land on unrelated ones', async (seed, check) => {
  const truth = isoforms(seed);
  check(await spOf(await alignRows(truth), named(truth))).toBeGreaterThan(0.98);
});

seeded('tiled reads give back their genome', async (seed, check) => {
  const truth = tiledReads(seed);
  check(await spOf(await alignRows(truth), named(truth))).toBe(1);
});

seeded('parts of proteins find their place', async (seed, check) => {
  const truth = partialProteins(seed);
  check(await spOf(await alignRows(truth), named(truth))).toBeGreaterThan(0.97);
});

seeded('genes keep their frames on either strand', async (seed, check) => {
  const { fresh, descend, dice } = lineage('gene', seed);
  const genes = descend(fresh(dice.size(200, 500)), dice.size(6, 20), 0.2, 0.1);
  const rows = rowsOf(await alignRows(seed % 2 ? genes.map(reverseComplement) : genes));
  check(rows.flatMap(innerGapsOf).length).toBeGreaterThan(0);
  check(frameBreaksIn(rows)).toBe(0);
});

seeded('a true frameshift is found', async (seed, check) => {
  const { fresh, descend, dice } = lineage('gene', seed);
  const genes = descend(fresh(300), 8, 0.1);
  const place = 100 + dice.below(700);
  const rows = rowsOf(await alignRows(genes.with(0, genes[0].slice(0, place) + genes[0].slice(place + 1))));
  check(rows.flatMap(innerGapsOf).length).toBe(1);
  check(Math.abs(rows[0].indexOf('-') - place)).toBeLessThan(6);
});

test('homopolymers are stacked', async () => {
  const rows = Array.from({ length: 50 }, (_, n) => 'A'.repeat(1000 + 20 * n));
  expect(rowsOf(await alignRows(rows))[0].length).toBeLessThan(2100);
});

async function fault(context, kind, toAlignment = false) {
  const records = await readSequences(needShared(context, `faults/${kind}.fa`));
  return toAlignment
    ? add(records, await readAlignment(needShared(context, `faults/${kind}.ref.fa`)), ONE_THREAD)
    : align(records, ONE_THREAD);
}

test.for([
  ['tandem_repeat', { width: 5000, gaps: 0 }],
  ['protein_repeat', { width: 1520, gaps: 0 }],
  ['tandem_dup', { width: 472, gaps: 12 }],
  ['add_dup', { width: 472, gaps: 12 }, true],
  ['real_duplication', { gaps: 7, breaks: 0 }],
  ['real_add', { width: 1100, gaps: 0 }, true],
  ['tiled_reads', { width: 5971, gaps: 0 }],
])('the fault %s is mended', async ([kind, expected, toAlignment], context) => {
  const rows = rowsOf(await fault(context, kind, toAlignment));
  expect({
    width: rows[0].length,
    gaps: rows.flatMap(innerGapsOf).length,
    breaks: frameBreaksIn(rows),
  }).toMatchObject(expected);
});

test.for([
  ['exon_skip', 0.995],
  ['real_partial_proteins', 0.851],
])('the fault %s is aligned about as well as by MAFFT', async ([kind, least], context) => {
  const truth = await readAlignment(needShared(context, `faults/${kind}.true.fa`));
  expect(await spOf(await fault(context, kind), truth)).toBeGreaterThanOrEqual(least);
});

test("the README's genes keep their frames", async () => {
  const rows = rowsOf(await align(await readSequences(join(ROOT, 'data/lysins.fasta')), ONE_THREAD));
  expect(rows.flatMap(innerGapsOf).length).toBeGreaterThan(20);
  expect(frameBreaksIn(rows)).toBe(0);
});

test('a sparse column that is well aligned has confidence', async () => {
  const { fresh, descend } = lineage('protein', 1);
  const rows = descend(fresh(120), 300, 0.3).map((row, i) =>
    i % 100 === 7 ? row : row.slice(0, 50) + '-'.repeat(12) + row.slice(62),
  );
  const { confidence } = await score(named(rows), { confidence: true, ...ONE_THREAD });
  expect(Math.min(...confidence.slice(52, 60))).toBeGreaterThan(0.5);
});
