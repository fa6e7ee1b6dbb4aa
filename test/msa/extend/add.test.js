import { describe, expect, test, vi } from 'vitest';
import { add, merge, readAlignment, score } from '#exalign/index';
import { reverseComplement } from '#exalign/msa/records/strands';
import { fixedRandom } from '#exalign/random';
import { withoutGaps } from '#exalign/sequence';
import { needShared } from '../../helpers/needs.js';

const random = fixedRandom();
const randomText = (length, letters = 'ACGT') =>
  Array.from({ length }, () => letters[Math.floor(random() * letters.length)]).join('');
const named = (prefix, rows) => rows.map((letters, i) => ({ name: prefix + i, letters }));
const lettersOf = (rows) => rows.map(({ letters }) => letters);
const gaps = (length) => '-'.repeat(length);

/** The rows without the columns in which they have only gaps. */
function projected(rows) {
  const used = [...rows[0].letters].map((_, x) => rows.some(({ letters }) => letters[x] !== '-'));
  return rows.map((row) => ({ ...row, letters: [...row.letters].filter((_, x) => used[x]).join('') }));
}

const [LEFT, RIGHT] = [`${randomText(299)}G`, `G${randomText(299)}`];
const GIVEN = named('r', [
  LEFT + RIGHT,
  LEFT.slice(0, 100) + gaps(20) + LEFT.slice(120) + RIGHT.toLowerCase(),
]);

test('exact reads lie at their places, the same on any number of threads', async () => {
  const genome = randomText(5000);
  const starts = Array.from({ length: 500 }, () => Math.floor(random() * 4850));
  const reads = named(
    'n',
    starts.map((start) => genome.slice(start, start + 150)),
  );
  const expected = starts.map((start, i) => (gaps(start) + reads[i].letters).padEnd(5000, '-'));
  for (const threads of [1, 2]) {
    const { alignment } = await add(reads, named('r', [genome]), { threads });
    expect(lettersOf(alignment.slice(1)).filter((row, i) => row !== expected[i])).toEqual([]);
  }
});

describe('letters that the alignment has no column for', () => {
  const insertion = `T${randomText(40, 'ACT')}T`;
  const shorter = insertion.slice(0, 15) + insertion.slice(21);
  const added = named('n', [
    `ccccc${LEFT}${insertion}${RIGHT}`,
    LEFT.slice(200) + shorter + RIGHT.slice(0, 99),
  ]);

  test('get new columns, in which they are aligned with each other', async () => {
    const { alignment, removedLetters } = await add(added, GIVEN);
    expect([projected(alignment.slice(0, 2)), alignment.slice(2).map(withoutGaps), removedLetters]).toEqual([
      GIVEN,
      added,
      0,
    ]);
    expect(alignment[0].letters).toBe(gaps(5) + LEFT + gaps(42) + RIGHT);
    expect(alignment[3].letters).toMatch(/^-{205}\w+-{6}\w+-{201}$/);
  });

  test('are dropped and counted under keepLength', async () => {
    const { alignment, removedLetters } = await add(added, GIVEN, { keepLength: true });
    const fragment = gaps(200) + LEFT.slice(200) + RIGHT.slice(0, 99) + gaps(201);
    expect(lettersOf(alignment)).toEqual([...lettersOf(GIVEN), LEFT + RIGHT, fragment]);
    expect(removedLetters).toBe(5 + 42 + 36);
  });
});

test('the alignment sets the direction, however many are added', async () => {
  const reads = named(
    'n',
    [0, 50, 100].map((start) => reverseComplement(RIGHT.slice(start))),
  );
  const onWarning = vi.fn();
  await add(reads, GIVEN, { onWarning });
  expect(onWarning.mock.calls).toEqual([[expect.stringMatching(/^"n0", "n1", "n2" fit much better/)]]);
  const { alignment, reversed } = await add(reads, GIVEN, { adjustDirection: true });
  expect([reversed, alignment[4].letters]).toEqual([['n0', 'n1', 'n2'], gaps(400) + RIGHT.slice(100)]);
});

test('whatever is added or merged, no letter is lost and no given column changes', async () => {
  const rowsOf = (prefix, letters) => {
    const width = 1 + Math.floor(random() * 40);
    return projected(
      named(
        prefix,
        [0, 1, 2].map((i) => (i ? '-' : 'A') + randomText(width, `${letters}---`)),
      ),
    );
  };
  for (let n = 0; n < 40; n++) {
    const [type, letters] = n % 2 ? ['dna', 'ACGTn?'] : ['protein', 'MKVLEFx*'];
    const parts = ['a', 'b', 'c'].map((prefix) => rowsOf(prefix, letters));
    const { alignment: merged } = await merge(parts, { type });
    expect([0, 3, 6].map((start) => projected(merged.slice(start, start + 3)))).toEqual(parts);
    const records = parts[1].map(withoutGaps).filter((record) => record.letters);
    const { alignment } = await add(records, parts[0], { type });
    expect([projected(alignment.slice(0, 3)), alignment.slice(3).map(withoutGaps)]).toEqual([
      parts[0],
      records,
    ]);
    expect(new Set(alignment.map((row) => row.letters.length)).size).toBe(1);
  }
});

test("two halves of a curators' alignment of ribosomal RNA come together as the curators had them", async (context) => {
  const reference = (await readAlignment(needShared(context, 'data/training/rfam/ref/RF00177'))).slice(0, 16);
  const [first, second] = [reference.slice(0, 8), reference.slice(8)].map(projected);
  for (const { alignment } of [await merge([first, second]), await add(second.map(withoutGaps), first)]) {
    expect((await score(alignment, { reference })).sp).toBeGreaterThan(0.9);
  }
});

test.each([
  [() => add(named('n', ['ACGT']), named('r', ['ACGT', 'AC'])), /differ in length/],
  [() => add(named('n', ['ACGT']), named('r', ['--'])), /has no letters/],
  [() => add(named('n', ['MKVLEEFPQWILKPE']), GIVEN), /mixes protein/],
  [
    () => add(named('n', ['ACGT']), GIVEN, { memoryBytes: 1e6 }),
    /adding to 2 rows of 600 columns takes about/,
  ],
  [() => merge([GIVEN, []]), /alignment 2 has no rows/],
])('bad input %# is refused', async (call, message) => {
  await expect(call()).rejects.toThrow(message);
});

test('a read keeps its first and last letters, though the reference starts and ends with the same', async () => {
  const middle = randomText(90);
  const gene = `AC${randomText(9)}AC${middle}GT${randomText(14)}GT`;
  const read = `AC${middle}GT`;
  const { alignment } = await add(named('read', [read]), named('gene', [gene, gene]));
  expect(alignment[2].letters).toBe(gaps(11) + read + gaps(16));
});
