import fc from 'fast-check';
import { expect, test } from 'vitest';
import { layoutOfRows, rowsOfLayout } from '#exalign/msa/layout';
import { resolveScoring } from '#exalign/msa/objectives/resolve';
import { ALPHABETS, encode } from '#exalign/msa/records/alphabet';
import { profilePoints } from '#exalign/msa/scoring/column-scores';
import { layoutPoints } from '#exalign/msa/scoring/sum-of-pairs';

const SEED = 20_191_231;

/** Runs of letters, of gaps, and of lower-case letters that have no column. A run often undoes another's shift. */
const runs = fc
  .array(fc.tuple(fc.constantFrom('A', 'CG', 'T', '-', 'a'), fc.constantFrom(1, 2, 3, 3, 31, 64)), {
    maxLength: 12,
  })
  .map((parts) => `${parts.map(([unit, times]) => unit.repeat(times)).join('')}A`);

test('rows are built run by run as they would be letter by letter', () => {
  const property = fc.property(runs, (marked) => {
    const columns = [];
    let width = 0;
    for (const symbol of marked) {
      if (symbol !== '-') columns.push(symbol === 'a' ? -1 : width);
      if (symbol !== 'a') width++;
    }
    const layout = { width, columns: [Int32Array.from(columns)] };
    expect(rowsOfLayout(layout, [marked.replaceAll('-', '')])).toEqual([marked.replaceAll('a', '')]);
  });
  fc.assert(property, { seed: SEED, numRuns: 300 });
});

test('rows with long runs score by columns what they score pair by pair', async () => {
  const property = fc.asyncProperty(fc.array(runs, { minLength: 2, maxLength: 4 }), async (ragged) => {
    const width = Math.max(...ragged.map(({ length }) => length));
    const rows = ragged.map((row) => row.padEnd(width, '-'));
    const { objective } = await resolveScoring(
      rows.map((letters) => ({ name: 's', letters })),
      { type: 'dna' },
    );
    const layout = layoutOfRows(rows);
    expect(profilePoints(objective, layout)).toBe(layoutPoints(objective, layout));
  });
  await fc.assert(property, { seed: SEED, numRuns: 50 });
});

test.each(Object.values(ALPHABETS))('a long $type sequence is encoded as its pieces are', (alphabet) => {
  const everySymbol = String.fromCharCode(...Array(127).keys());
  const codes = [...encode(alphabet, everySymbol)];
  expect([...encode(alphabet, everySymbol.repeat(21))]).toEqual(Array(21).fill(codes).flat());
});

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
