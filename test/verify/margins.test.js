import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { align } from '#exalign/index';
import { RUNTIME_BYTES } from '#exalign/runtime/memory';
import { evolveFamily } from '../../scripts/bench/evolve.js';
import { browse } from '../helpers/browser.js';
import { exalign, scratch } from '../helpers/cli.js';
import { named, seeded } from '../msa/proof/families.js';
import { advance, columnScore, movesFrom, startOf } from '../msa/proof/oracle.js';
import { proveWithFindings, underListedScores, underMatrix } from './problems.js';

/** The best score among the alignments that lack a column, and how many of them have it. */
function exhaust(strings, scoring, banned) {
  const known = new Map();
  function toGo(positions, last) {
    const key = `${positions} ${last}`;
    if (known.has(key)) return known.get(key);
    const moves = movesFrom(strings, positions);
    let best = moves.length === 0 ? { score: 0, count: 1 } : { score: -Infinity, count: 0 };
    for (const move of moves) {
      if (banned?.every((x, i) => x === ((move >> i) & 1 ? positions[i] : -1))) continue;
      const rest = toGo(advance(positions, move), move);
      const score = columnScore(strings, scoring, positions, last, move) + rest.score;
      if (score >= best.score) best = { score, count: rest.count + (score === best.score ? best.count : 0) };
    }
    known.set(key, best);
    return best;
  }
  return toGo(startOf(strings), 0);
}

function expectExhaustive({ strings, scoring }, { rows, margins, unique }) {
  const { score, count } = exhaust(strings, scoring);
  const lettersOf = (column) =>
    rows.map((row) => (row[column] === '-' ? -1 : row.slice(0, column).replaceAll('-', '').length));
  const expected = [...rows[0]].map(
    (_, column) => score - exhaust(strings, scoring, lettersOf(column)).score,
  );
  expect({ margins, unique }).toEqual({
    margins: expected.map((margin) => ({ margin, exact: true })),
    unique: count === 1,
  });
}

test.for([
  ['a matrix', () => underMatrix([2, 3, 3, 4], { 2: 12, 3: 6, 4: 3 }), 60],
  ['listed scores', underListedScores, 6],
])('under %s margins and uniqueness are those of an exhaustive search', async ([, problems, runs]) => {
  const kinds = new Set();
  const holds = async (problem) => {
    const found = await proveWithFindings(problem, { margins: true });
    expectExhaustive(problem, found);
    kinds.add(found.unique);
  };
  await fc.assert(fc.asyncProperty(problems(), holds), seeded(runs));
  expect(kinds.size).toBe(2);
});

test('the margins of pieces agree with those of the whole', async () => {
  const family = evolveFamily({ type: 'dna', count: 4, length: 300, divergence: 0.25 });
  const options = { preset: 'dna', threads: 1, margins: true };
  const whole = await align(family, options);
  const stages = new Set();
  const onProgress = ({ stage }) => stages.add(stage);
  const cut = await align(family, {
    ...options,
    incumbent: whole.alignment,
    onProgress,
    tuning: { pieceCells: 4e5 },
  });
  expect([stages.has('pieces'), cut.unique]).toEqual([true, whole.unique]);
  const cap = Math.min(
    ...[...cut.margins, ...whole.margins].filter(({ exact }) => !exact).map(({ margin }) => margin),
  );
  const capped = ({ margins }) => margins.map(({ margin }) => Math.min(margin, cap));
  expect(capped(cut)).toEqual(capped(whole));
  expect(new Set(capped(cut)).size).toBeGreaterThan(3);
});

test('the report draws the margins, and marks the tied columns', async (context) => {
  // Either A of the first may face the gap.
  const cwd = scratch({ 'in.fa': '>a\nMKWAAWCQ\n>b\nMKWAWCQ\n' });
  const { page, troubles } = await browse(context);
  await exalign(['in.fa', '--margins', 'margins.tsv', '--report', 'report.html'], { cwd });
  await page.goto(pathToFileURL(join(cwd, 'report.html')).href);
  const marks = await page.getAttribute('.tracks svg:nth-child(2) .alerts', 'd');
  expect([marks.match(/M\d/g), troubles]).toEqual([['M3', 'M4'], []]);
  expect(await page.innerText('body')).toContain('2 of the 8 columns are tied');
});

test('margins keep to the memory that they are given, and then say that they are not known', async () => {
  const [problem] = fc.sample(underMatrix([4]), { seed: 1, numRuns: 1 });
  const warnings = [];
  const onWarning = (warning) => warnings.push(warning);
  const request = { margins: true, memoryBytes: RUNTIME_BYTES + 1000, onWarning };
  const { margins, unique } = await proveWithFindings(problem, request);
  expect([unique, ...new Set(margins.map(({ exact }) => exact))]).toEqual([undefined, false]);
  expect(warnings).toEqual([expect.stringMatching(/not known: .* memory/)]);
});

test('a run without a proof has no margins and no certificate, and says so', async () => {
  const warnings = [];
  const family = named(['HEAGAWGHEE', 'PAWHEAE', 'WWGHAEK']);
  const options = { margins: true, certificate: true, signal: AbortSignal.abort() };
  const result = await align(family, { ...options, onWarning: (warning) => warnings.push(warning) });
  expect([result.status, result.margins, result.certificate]).toEqual(['bounded', undefined, undefined]);
  expect(warnings).toEqual(['no certificate and no margins, since the alignment is not proven optimal']);
});
