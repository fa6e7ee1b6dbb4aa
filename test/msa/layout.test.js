import { expect, test } from 'vitest';
import { rowsOfLayout } from '#exalign/msa/layout';

test('the rows of a layout that is written in several blocks keep their letters and columns', () => {
  const width = 1_500_000;
  const sequences = ['Ac', 'gT', 'MK', 'w*', 'NN', 'ac', 'Y'];
  const columns = sequences.map((letters, i) =>
    Int32Array.of(i, width - 1 - 2 * i).subarray(0, letters.length),
  );
  const rows = rowsOfLayout({ width, columns }, sequences);
  expect(rows.map((row) => row.length)).toEqual(sequences.map(() => width));
  expect(rows.map((row) => Array.from(row.matchAll(/[^-]/g), (letter) => [letter[0], letter.index]))).toEqual(
    sequences.map((letters, i) => Array.from(letters, (letter, x) => [letter, columns[i][x]])),
  );
});
