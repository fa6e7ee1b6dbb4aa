import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import assert from 'node:assert/strict';
import { rescore } from './oracle.js';

export const seeded = (numRuns) => ({
  seed: Number(process.env.SEED ?? 20),
  numRuns: numRuns * (process.env.RUNS ?? 1),
});

export const named = (strings) => strings.map((letters, i) => ({ name: `s${i}`, letters }));

function readMatrix(name) {
  const text = readFileSync(new URL(`../../../matrices/${name}`, import.meta.url), 'utf8');
  const [header, ...rows] = text
    .split('\n')
    .filter((line) => /^[^#]/.test(line))
    .map((line) => line.trim().split(/\s+/));
  const entries = Object.fromEntries(
    rows.map(([a, ...row]) => [a, Object.fromEntries(header.map((b, at) => [b, Number(row[at])]))]),
  );
  return (a, b) => entries[a][b];
}

const MATRICES = Object.fromEntries(['PAM250', 'BLOSUM62'].map((name) => [name, readMatrix(name)]));

export const scoringOf = (options) => ({ ...options, match: MATRICES[options.matrix] });

const penalty = (max) =>
  fc.oneof({ weight: 4, arbitrary: fc.nat(2 * max).map((points) => points / 2) }, fc.constant(0));

const anyScoringOptions = fc.record({
  type: fc.constant('protein'),
  matrix: fc.constantFrom(...Object.keys(MATRICES)),
  gapOpen: penalty(12),
  gapExtend: penalty(4),
  endGapOpen: penalty(12),
  endGapExtend: penalty(4),
});

/** The longest sequences that the oracle handles quickly, by count. */
const MAX_LENGTH = { 2: 40, 3: 14, 4: 7, 5: 4, 6: 2 };

/** Few letters make many ties. */
export function anyFamily(counts = [2, 3, 4, 4, 5, 5, 6], maxLength = MAX_LENGTH) {
  return fc
    .tuple(fc.constantFrom(...counts), fc.constantFrom('A', 'AW', 'ACDW', 'ACDEGHIKLWY'))
    .chain(([count, alphabet]) => {
      const letters = fc.string({
        unit: fc.constantFrom(...alphabet),
        minLength: 1,
        maxLength: maxLength[count],
        size: 'max',
      });
      return fc.record({
        strings: fc.array(letters, { minLength: count, maxLength: count }),
        options: anyScoringOptions,
      });
    });
}

/** Distant relatives of one ancestor, with insertions and deletions. */
export function relatives(seed, count, length) {
  const alphabet = 'ACDEFGHIKLMNPQRSTVWY';
  const random = (bound) => ((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) >>> 8) % bound;
  const letters = (howMany) => Array.from({ length: howMany }, () => alphabet[random(20)]).join('');
  const ancestor = letters(length);
  const mutate = (letter) =>
    random(12) === 0 ? letters(random(2) * random(7)) : random(10) < 7 ? letters(1) : letter;
  return Array.from({ length: count }, () => letters(1) + [...ancestor].map(mutate).join(''));
}

/** The rows spell the input and have the stated score, and the bound holds. */
export function expectHonest(result, strings, options, optimum) {
  const rows = result.alignment.map(({ letters }) => letters);
  assert.deepEqual(
    rows.map((row) => row.replaceAll('-', '')),
    strings,
  );
  assert.equal(new Set(rows.map((row) => row.length)).size, 1);
  assert.equal(rescore(rows, scoringOf(options)) - result.score, 0);
  assert.ok(result.bound >= optimum, `the bound ${result.bound} is below the optimum ${optimum}`);
  assert.equal(result.status, result.score === result.bound ? 'optimal' : 'bounded');
}
