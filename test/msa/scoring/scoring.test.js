import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compareLayouts } from '#exalign/msa/scoring/compare';
import { layoutOfRows } from '#exalign/msa/layout';
import { score } from '#exalign/msa/score';
import { loadMatrix, parseMatrix } from '#exalign/msa/scoring/matrix';
import { resolveScoring } from '#exalign/msa/objectives/resolve';
import { detectType } from '#exalign/msa/records/sequence-type';
import { named, SEEDED } from '../objectives.js';

const PENALTIES = {
  matrix: 'blosum62',
  type: 'protein',
  gapOpen: 10,
  gapExtend: 1,
  endGapOpen: 3,
  endGapExtend: 0.5,
};

test.each([
  ['matches in either case', ['Wc', 'wC'], [11, 9]],
  ['an inner gap', ['WAAC', 'W--C'], [11, -11, -1, 9]],
  ['end gaps', ['AAWA', '--W-'], [-3.5, -0.5, 11, -3.5]],
  ['a letter that the matrix lacks', ['WU', 'WU'], [11, 0]],
  ['a gap that opens again after a column of two gaps', ['WA-AW', 'W---W', 'WAAAW'], [33, -18, -12, -8, 33]],
])('%s', async (_, rows, columnScores) => {
  expect((await score(named(rows), PENALTIES)).columnScores).toEqual(columnScores);
});

test.each([
  [{ preset: 'gonnet' }, /unknown preset "gonnet"; choose from pam250/],
  [{ gapOpen: 1.2 }, /gap open penalty must be a multiple of 0.5/],
  [{ endGapExtend: -1 }, /end gap extend penalty/],
  [{ matrix: 'nothing' }, /neither a file nor one of BLOSUM62/],
  [{ preset: 'dna' }, /this is protein/],
])('%o is refused', (options, message) =>
  expect(resolveScoring(named(['MKWVTFISLLFLFSSAYS']), options)).rejects.toThrow(message),
);

test('a matrix may have comments, lower case, any line ends and rows in any order', () => {
  const text = '# two letters\r\n a  b\r\rB -1 +3 # last\nA 2.0 -1\n';
  expect(parseMatrix(text, 'm')).toEqual({
    name: 'm',
    letters: 'AB',
    scores: [
      [2, -1],
      [-1, 3],
    ],
  });
});

test.each([
  ['', /empty/],
  ['A A\nA 1 1', /line 1: column A appears twice/],
  ['A B\nA 1 2', /row B is missing/],
  ['A B\nA 1 2\nB 3 1', /not symmetric/],
  ['A B\nA 1\nB 3 1', /line 2: row A has 1 entries for 2 columns/],
  ['A\nA 1,5', /not a number/],
  ['A\nA 1001', /outside -1000 to 1000/],
])('the matrix %j is refused', (text, message) => expect(() => parseMatrix(text, 'm')).toThrow(message));

test('any text is a square matrix or an input error', () =>
  fc.assert(
    fc.property(
      fc.string({ unit: fc.constantFrom('A', 'B', ' ', '\n', '1', '-', '#', 'A\nA 1') }),
      (text) => {
        let outcome;
        try {
          const { letters, scores } = parseMatrix(text, 'm');
          outcome = scores.flat().length === letters.length ** 2;
        } catch (error) {
          outcome = error.name === 'InputError';
        }
        expect(outcome).toBe(true);
      },
    ),
    SEEDED,
  ));

test('the nucleotide matrix scores U as T, and a code as the mean of its bases', () => {
  const { letters, scores } = loadMatrix('dna');
  const of = (a, b) => scores[letters.indexOf(a)][letters.indexOf(b)];
  for (const letter of letters) expect(of('U', letter)).toBe(of('T', letter));
  expect(of('R', 'A')).toBe((of('A', 'A') + of('G', 'A')) / 2);
});

test.each([
  [['MKWVTFISLLFLFSSAYS', 'GATTACA'], 'protein'],
  [['acguacguRYacguNNNacgu', 'ACGTACGT'], 'dna'],
  [['WHY', 'WAY'], 'protein'],
])('%j is %s', (strings, type) => expect(detectType(named(strings))).toBe(type));

test('a mix of protein and nucleotide is refused', () => {
  const mixed = named(['MKWVTFISLLFLFSSAYSEEP', 'ACGTTGCAACGTTGCAACGT']);
  expect(() => detectType(mixed)).toThrow(/mixes protein \("s0"\) and nucleotide \("s1"\)/);
});

test('SP counts pairs and TC whole columns, of the core if there is one', () => {
  const reference = layoutOfRows(['ABC', 'ABC', 'A-C']);
  const layout = layoutOfRows(['ABC', 'ABC', 'AC-']);
  expect(compareLayouts(layout, reference)).toEqual({ sp: 5 / 7, tc: 2 / 3 });
  expect(compareLayouts(layout, reference, (_, column) => column === 2)).toEqual({ sp: 1 / 3, tc: 0 });
});
