import { expect, test } from 'vitest';
import { compareAlignments } from '#exalign/report/comparison';
import { summaryOf } from '#exalign/report/summary';
import { ShortLabels } from '#exalign/report/viewer/short-labels';

const rowsOf = (...rows) => rows.map((letters, i) => ({ name: `r${i}`, letters }));

test('only the letters that left the others have moved, however the columns shift', () => {
  const [first, second] = compareAlignments(
    rowsOf('M--KVLAW', 'MHHKVLAW', 'M--KV-AW', 'M--KVLAW'),
    rowsOf('M---KVLAW', 'MHH-KVLAW', 'M---K-VAW', '---MKVLAW'),
  );
  expect(first.moved).toEqual([[], [], [4], [0]]);
  expect(second.moved).toEqual([[], [], [6], [3]]);
  expect(first.differs.map(Number).join('')).toBe('10001100');
  expect(second.differs.map(Number).join('')).toBe('100101100');
  expect(first.shifts).toEqual([0, 0, 0, 1, 1, 1, 1, 1]);
});

test('identity and confidence are means over pairs of letters', () => {
  // Of 3 + 1 + 0 + 3 pairs, 3 + 0 + 0 + 1 are identical, and 3 + 0.5 + 0 + 1.5 right.
  expect(summaryOf(rowsOf('ACGT', 'aG-T', 'A--C'), 'dna', [1, 0.5, 0, 0.5])).toBe(
    '3 nucleotide sequences in 4 columns, 57% identity, 71% confidence',
  );
  expect(summaryOf(rowsOf('A'.repeat(1000), `${'A'.repeat(999)}C`), 'dna')).toMatch(/ 99.9% identity$/);
  expect(summaryOf(rowsOf('A'), 'dna')).toBe('1 nucleotide sequence in 1 column');
});

test('shortened names fit, and differ wherever the whole ones do', () => {
  const labels = ['2019', '2020'].flatMap((year) =>
    ['A', 'B'].flatMap((segment) =>
      [1, 2, 11].map(
        (n) => `Influenza_virus_from_${year}_in_a_long_study_of_segment_${segment}_of_the_isolate_${n}`,
      ),
    ),
  );
  const short = new ShortLabels(labels);
  for (const room of [12, 20, 40]) {
    const shown = labels.map((label) => short.of(label, room));
    expect(new Set(shown).size).toBe(labels.length);
    expect(Math.max(...shown.map(({ length }) => length))).toBeLessThanOrEqual(room);
  }
});
