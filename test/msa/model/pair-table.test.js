import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ALPHABETS, encode } from '#exalign/msa/records/alphabet';
import { loadModels } from '#exalign/msa/model/model';
import { matchesOf, read, VALUE_STEP } from '#exalign/msa/model/network';
import { forEachMatch, gapWeightsIn, PairTable } from '#exalign/msa/model/pair-table';
import { bandThrough } from '#exalign/msa/profile/band';
import { consensusOfSequence } from '#exalign/msa/profile/profile';
import { fixedRandom } from '#exalign/random';
import { evolveFamily } from '../../../scripts/bench/evolve.js';
import { SEEDED } from '../objectives.js';

const MODEL = loadModels('protein').deep;

function reading(letters, model = MODEL) {
  const alphabet = ALPHABETS[model.shape.type];
  return read(model, consensusOfSequence(alphabet, encode(alphabet, letters)));
}

/** The kernel's plain twin: every path through the table, with its weight and the names of what it uses. */
function* allPaths(sides, gates, passed = [0, 0], last = {}, weight = 1, uses = []) {
  const left = sides.map(({ width }, side) => width - passed[side]);
  if (left[0] + left[1] === 0) yield { weight, uses };
  if (left[0] > 0 && left[1] > 0) {
    const [x, y] = passed;
    const size = gates.length;
    const dot = gates.reduce(
      (sum, gate, n) => sum + gate * sides[0].embeddings[x * size + n] * sides[1].embeddings[y * size + n],
      0,
    );
    yield* allPaths(sides, gates, [x + 1, y + 1], {}, weight * Math.exp(dot * VALUE_STEP ** 2), [
      ...uses,
      `match ${x} ${y}`,
    ]);
  }
  const size = gapWeightsIn(sides[0]);
  for (const side of [0, 1]) {
    // Where each kind's weights begin, and the letters of its step.
    for (const [kind, step] of [
      [0, 1],
      [1, 1],
      [8, 3],
      [9, 3],
    ]) {
      if (kind >= size || step > left[side] || (last.side === side && last.kind !== kind)) continue;
      const next = passed.with(side, passed[side] + step);
      const [letter, site] = [size * next[side] + kind, size * next[1 - side] + kind];
      const going = [
        [side, letter + 2],
        [1 - side, site + 6],
      ];
      const paid = last.side === side ? going : [...going, [side, letter], [1 - side, site + 4]];
      const factor = paid.reduce((product, [whose, n]) => product * sides[whose].gaps[n], 1);
      if (factor > 0)
        yield* allPaths(sides, gates, next, { side, kind }, weight * factor, [
          ...uses,
          ...paid.map((gap) => `gap ${gap.join(' ')}`),
        ]);
    }
  }
}

/** Any weights, so that every kind of gap is used. A long gap's `extend` is always 1. */
function anyReading(width, sets, random) {
  return {
    width,
    embeddings: Int16Array.from({ length: 8 * width }, () => (random() - 0.5) / VALUE_STEP),
    gaps: Float32Array.from({ length: 8 * sets * (width + 1) }, (_, n) =>
      n % 8 === 3 ? 1 : 0.1 + 0.9 * random(),
    ),
  };
}

const GATES = { dimensions: new Float32Array(8).fill(1), openings: [1, 1] };

function errorTally() {
  const errors = {};
  return {
    add: (name, amount) => (errors[name] = (errors[name] ?? 0) + amount),
    largest: () => Math.max(...Object.values(errors).map(Math.abs)),
  };
}

test.for([
  [1, 3, 4],
  [1, 1, 9],
  [2, 3, 4],
  [2, 2, 7],
  [2, 7, 2],
  [2, 1, 10],
])(
  'with %i sets of gaps, the probabilities and gap uses of %i by %i letters equal the sums over every path',
  ([sets, ...widths]) => {
    const random = fixedRandom(widths[1]);
    const sides = widths.map((width) => anyReading(width, sets, random));
    const paths = [...allPaths(sides, GATES.dimensions)];
    const total = paths.reduce((sum, { weight }) => sum + weight, 0);
    const { add, largest } = errorTally();
    for (const { weight, uses } of paths) for (const name of uses) add(name, weight / total);

    const table = new PairTable(...sides, GATES, { least: 1e-5, countsGaps: true });
    forEachMatch(table.matchesIn32Bits(), (x, y, probability) => add(`match ${x} ${y}`, -probability));
    table.gapUses.forEach((uses, side) => uses.forEach((use, n) => add(`gap ${side} ${n}`, -use)));
    expect(largest()).toBeLessThan(1e-3);
  },
);

test('the sums in 32 and in 64 bits agree, in any band of whole vectors', () =>
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 2 }),
      fc.integer({ min: 1, max: 70 }),
      fc.integer({ min: 1, max: 70 }),
      fc.nat(70),
      (sets, rows, columns, reach) => {
        const random = fixedRandom(rows * columns);
        const sides = [rows, columns].map((width) => anyReading(width, sets, random));
        const { from, to } = bandThrough([], rows, columns, 2, reach);
        const band = {
          from: from.map((y) => y & ~3),
          to: to.map((y) => Math.min(columns + 1, (y + 3) & ~3)),
        };
        const table = new PairTable(...sides, GATES, { least: 1e-4, band });
        const { add, largest } = errorTally();
        forEachMatch(table.matchesIn32Bits(), (x, y, probability) => add(`${x} ${y}`, probability));
        forEachMatch(table.matchesIn64Bits(), (x, y, probability) => add(`${x} ${y}`, -probability));
        expect(largest()).toBeLessThan(1e-3);
      },
    ),
    { ...SEEDED, numRuns: 60 },
  ));

test.each(['protein', 'dna'])('swapped %s domains neither overflow nor lose the longer one', (type) => {
  const model = loadModels(type).deep;
  const [{ letters }] = evolveFamily({ type, count: 1, length: 1600, divergence: 0 });
  const sides = [letters, letters.slice(700) + letters.slice(0, 700)].map((own) => reading(own, model));
  const byLetter = new Float64Array(letters.length);
  let onLongerDomain = 0;
  forEachMatch(matchesOf(model, ...sides, 0.5), (x, y, probability) => {
    byLetter[x] += probability;
    if (x - y === 700) onLongerDomain += probability;
  });
  expect(Math.max(...byLetter)).toBeLessThan(1.001);
  expect(onLongerDomain).toBeGreaterThan(800);
});

test('a band around the alignment gives the probabilities of the whole table', () => {
  const sides = evolveFamily({ type: 'protein', count: 2, length: 200, divergence: 0.3 }).map(({ letters }) =>
    reading(letters),
  );
  const errors = new Map();
  const add = (sign) => (x, y, probability) =>
    errors.set(`${x} ${y}`, (errors.get(`${x} ${y}`) ?? 0) + sign * probability);
  forEachMatch(matchesOf(MODEL, ...sides, 0.6), add(1));
  forEachMatch(
    matchesOf(MODEL, ...sides, 0.6, bandThrough([], sides[0].width, sides[1].width, 4, 30)),
    add(-1),
  );
  expect(errors.size).toBeGreaterThan(150);
  expect(Math.max(...[...errors.values()].map(Math.abs))).toBeLessThan(1e-3);
});
