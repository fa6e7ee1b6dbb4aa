import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { align, formatAlignment, parseAlignment, parseSequences, score } from '#exalign/index';
import { exalign, scratch } from '../helpers/cli.js';
import { hardFamily, SMALL_FAMILY } from './families.js';

const rowsOf = (...rows) => rows.map((letters, i) => ({ name: 'abc'[i], letters }));
const figuresOf = (stdout) =>
  Object.fromEntries(
    stdout
      .trim()
      .split('\n')
      .map((line) => line.split('\t')),
  );

/** A poor alignment: every gap is at the end. */
function leftJustified(family) {
  const sequences = parseSequences(family);
  const width = Math.max(...sequences.map(({ letters }) => letters.length));
  return formatAlignment(sequences.map((each) => ({ ...each, letters: each.letters.padEnd(width, '-') })));
}

test('a score adds up matrix entries, gaps and end gaps', async () => {
  const penalties = { gapOpen: 10, gapExtend: 1, endGapOpen: 2, endGapExtend: 0.5 };
  const result = await score(rowsOf('WKVLEF', 'W--Ie-'), { matrix: 'BLOSUM62', ...penalties });
  expect(result).toMatchObject({ score: 3.5, columnScores: [11, -11, -1, 2, 5, -2.5], type: 'protein' });
});

describe('against a reference', () => {
  const alignment = rowsOf('MKVE', 'MKVE', 'MK-E');

  test('SP counts pairs and TC columns, with rows found by name', async () => {
    const reference = rowsOf('MKVE', 'MKVE', 'M-KE').reverse();
    expect(await score(alignment, { reference })).toMatchObject({ sp: 8 / 10, tc: 3 / 4 });
  });

  test('only upper case counts, unless there is none', async () => {
    expect(await score(alignment, { reference: rowsOf('MkvE', 'MkvE', 'M-kE') })).toMatchObject({
      sp: 1,
      tc: 1,
    });
    expect(await score(alignment, { reference: rowsOf('mkve', 'mkve', 'm-ke') })).toMatchObject({ sp: 0.8 });
  });

  test.each([
    [[{ name: 'z', letters: 'MKVE' }], /"z" is not in the alignment/],
    [rowsOf('MKV'), /4 letters, but 3/],
    [rowsOf('MKIE'), /differs from the reference at letter 3/],
  ])('%j is refused', async (reference, message) => {
    await expect(score(alignment, { reference })).rejects.toThrow(message);
  });

  test('the command takes the core from XML', async () => {
    const sequence = ({ name, letters }) =>
      `<sequence><seq-name>${name}</seq-name><seq-data>${letters}</seq-data></sequence>`;
    const core = '<colsco-name>coreblock</colsco-name><colsco-data>1 -1 1 -1</colsco-data>';
    const cwd = scratch({
      'ref.xml': `<m>${rowsOf('MKVE', 'MKVE', 'M-KE').map(sequence).join('')}${core}</m>`,
    });
    const args = ['score', '--reference', 'ref.xml', '--stats', 'stats.json'];
    const { stdout } = await exalign(args, { cwd, input: formatAlignment(alignment, { format: 'clustal' }) });
    const expected = (await score(alignment)).score;
    expect(stdout).toBe(`score\t${expected}\nsp\t0.6667\ntc\t0.5000\n`);
    expect(JSON.parse(readFileSync(join(cwd, 'stats.json')))).toMatchObject({
      score: expected,
      sp: 4 / 6,
      tc: 0.5,
    });
  });
});

describe('--certify', () => {
  test('says how far below the optimum an alignment is, and writes the optimum', async () => {
    const cwd = scratch({ 'poor.fa': leftJustified(SMALL_FAMILY) });
    const given = (await score(parseAlignment(leftJustified(SMALL_FAMILY)))).score;
    const optimum = (await align(parseSequences(SMALL_FAMILY))).score;

    const poor = await exalign(['score', 'poor.fa', '--certify', '-o', 'best.aln'], { cwd });
    expect(poor.stderr).toContain(`score ${given}, exactly ${optimum - given} below the optimum`);
    expect(figuresOf(poor.stdout)).toMatchObject({
      score: `${given}`,
      status: 'bounded',
      bound: `${optimum}`,
    });

    const best = await exalign(['score', 'best.aln', '--certify'], { cwd });
    expect(best.stderr).toContain(`score ${optimum}, proven optimal`);
    expect(figuresOf(best.stdout).status).toBe('optimal');
  });

  test('takes columns of gaps alone, as cut-out rows leave them', async () => {
    const { stderr } = await exalign(['score', '--certify'], { input: '>a\n-MK-VLE-\n>b\n-MK-VLE-\n' });
    expect(stderr).toContain('proven optimal');
  });

  test('gives a range when it is stopped before the proof', async () => {
    const args = ['score', '--certify', '--prove', '--time-limit', '0.3s'];
    const { status, stderr } = await exalign(args, { input: leftJustified(hardFamily()) });
    expect(status).toBe(3);
    expect(stderr).toMatch(/at most [\d.]+ below the optimum \(stopped by the time limit\)/);
  });
});

test.each([
  [[], SMALL_FAMILY, /line 5: .*not an alignment/],
  [['-o', 'out'], '>a\nMKV\n', /needs --certify/],
])('score %j refuses %j', async (args, input, message) => {
  const { status, stderr } = await exalign(['score', ...args], { input });
  expect(status).toBe(2);
  expect(stderr).toMatch(message);
});
