import { expect, test, vi } from 'vitest';
import { add, align, formatAlignment, merge, score } from '#exalign/index';
import { addAsStream } from '#exalign/msa/extend/add';
import { isLate, lateRow, stripesOf } from '#exalign/late-rows';
import { needToAdd, needToAlign, needToRate, shapeOf } from '#exalign/msa/memory';
import { renderScoreReport } from '#exalign/report/page';
import { MIB } from '#exalign/runtime/memory';
import { withoutGaps } from '#exalign/sequence';
import { planter } from './planted.js';

const copies = (count, length) => {
  const letters = 'ACGT'.repeat(length / 4);
  return Array.from({ length: count }, (_, i) => ({ name: `s${i}`, letters }));
};
const lengthsOf = (rows) => rows.map((row) => withoutGaps(row).letters.length);

test.each([
  ['adding to 1 row of 2000000 columns', (limits) => add(copies(2, 2e6), copies(1, 2e6), limits)],
  ['merging 600 rows of 30000 columns', (limits) => merge([copies(300, 3e4), copies(300, 3e4)], limits)],
  ['scoring 50000 rows of 200 columns', (limits) => score(copies(5e4, 200), limits)],
  [
    'a report of 200 rows of 30000 columns',
    (options) => renderScoreReport('', [{ rows: copies(200, 3e4) }], { options }),
  ],
])('%s is refused in 128M, before the work', async (what, work) => {
  const onShare = vi.fn();
  const refusal = new RegExp(`^${what} takes about \\d+M, but the memory limit is 128M$`);
  await expect(work({ memoryBytes: 128 * MIB, onShare })).rejects.toThrow(refusal);
  expect(onShare).not.toHaveBeenCalled();
});

test('long sequences that are distant are refused in a limit that holds close ones', async () => {
  const close = planter('protein', 1).plant(3500, new Array(2).fill([[0, 3500]]), 0.02);
  const distant = close.with(1, { ...close[1], letters: [...close[1].letters].reverse().join('') });
  const limits = { memoryBytes: 200 * MIB, threads: 1 };
  for (const work of [
    (rows) => align(rows, { ...limits, proof: false }),
    ([a, b]) => add([a], [b], limits),
    ([a, b]) =>
      addAsStream([[a]], [b], limits, async (rows) => {
        for await (const some of rows) expect(some).toHaveLength(1);
      }),
    ([a, b]) => merge([[a], [b]], limits),
    (rows) => score(rows, { ...limits, confidence: true }),
  ]) {
    await expect(work(close)).resolves.toMatchObject({ type: 'protein' });
    await expect(work(distant)).rejects.toThrow(/but the memory limit is 200M/);
  }
});

test('in little memory the confidence rests on fewer rows, and a warning says so', async () => {
  const rows = planter('dna', 1).plant(400, new Array(10).fill([[0, 400]]), 0.05);
  const onWarning = vi.fn();
  const memoryBytes = needToRate(rows, lengthsOf(rows), 3).bytes;
  const { confidence } = await score(rows, { confidence: true, memoryBytes, onWarning, threads: 1 });
  expect(onWarning.mock.calls).toEqual([[expect.stringMatching(/memory is short.* 3 rows in place of 10/)]]);
  expect(confidence.filter((chance) => chance > 0.9).length).toBeGreaterThan(380);
});

test('rows that turn out too wide for the limit are spelled one at a time, and not lost', async () => {
  const ranges = [0, 1, 2, 3].map((n) => [[90 * n, 90 * n + 3000]]);
  const sequences = planter('dna', 2).plant(3270, ranges).map(withoutGaps);
  const [given, others] = [sequences.slice(0, 1), sequences.slice(1)];
  const options = { proof: false, order: 'tree', threads: 1 };
  for (const [need, work] of [
    [needToAlign(lengthsOf(sequences)), (memoryBytes) => align(sequences, { ...options, memoryBytes })],
    [needToAdd(lengthsOf(others), shapeOf(given)), (memoryBytes) => add(others, given, { memoryBytes })],
  ]) {
    const [tight, roomy] = [(await work(need.bytes)).alignment, (await work(2 * need.bytes)).alignment];
    expect([tight.every(isLate), roomy.some(isLate)]).toEqual([true, false]);
    expect(JSON.stringify(tight)).toBe(JSON.stringify(roomy));
  }
});

test.each(['fasta', 'clustal', 'msf', 'nexus', 'a2m'])(
  'late rows are written as %s as others are, each spelled a few times',
  (format) => {
    const rows = planter('dna', 3).plant(700, [[[0, 700]], [[10, 300]], [[250, 640]]], 0.1);
    const spell = vi.fn((row) => row.letters);
    const late = rows.map((row) => lateRow(row, () => spell(row)));
    expect(formatAlignment(late, { format })).toBe(formatAlignment(rows, { format }));
    expect(spell.mock.calls.length).toBeLessThan(20 * rows.length);
  },
);

test('stripes of late rows end where blocks do', () => {
  const [row] = planter('dna', 4).plant(130, [[[0, 130]]]);
  const stripes = [...stripesOf([lateRow(row, () => row.letters)], 60, 50)].map(([{ letters }]) => letters);
  expect([stripes.map(({ length }) => length), stripes.join('')]).toEqual([[60, 60, 10], row.letters]);
});
