import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ALPHABETS, encode } from '#exalign/msa/records/alphabet';
import { loadModels } from '#exalign/msa/model/model';
import { gatesAt, matchesOf, read } from '#exalign/msa/model/network';
import { forEachMatch, PairTable } from '#exalign/msa/model/pair-table';
import { bandThrough } from '#exalign/msa/profile/band';
import { consensusOfSequence } from '#exalign/msa/profile/profile';
import { evolveFamily } from '../../../scripts/bench/evolve.js';
import { anyStrings, SEEDED } from '../objectives.js';

const MODEL = loadModels('protein').deep;
const GATES = { ...gatesAt(MODEL, 0.2), openings: [1, 1] };

function reading(letters, model = MODEL) {
  const alphabet = ALPHABETS[model.shape.type];
  return read(model, consensusOfSequence(alphabet, encode(alphabet, letters)));
}

/** The kernel's plain twin: every path through the table, with its weight and the names of what it uses. */
function* allPaths(sides, passed = [0, 0], last = 'match', weight = 1, uses = []) {
  const hasMore = sides.map(({ width }, side) => passed[side] < width);
  if (!hasMore[0] && !hasMore[1]) yield { weight, uses };
  if (hasMore[0] && hasMore[1]) {
    const [x, y] = passed;
    const size = GATES.dimensions.length;
    const logOdds = GATES.dimensions.reduce(
      (sum, gate, n) => sum + gate * sides[0].embeddings[x * size + n] * sides[1].embeddings[y * size + n],
      0,
    );
    yield* allPaths(sides, [x + 1, y + 1], 'match', weight * Math.exp(logOdds), [...uses, `match ${x} ${y}`]);
  }
  for (const side of [0, 1].filter((each) => hasMore[each])) {
    for (const kind of [0, 1].filter((each) => last !== `${side} ${1 - each}`)) {
      const next = passed.with(side, passed[side] + 1);
      const [letter, site] = [8 * next[side] + kind, 8 * next[1 - side] + kind];
      const going = [
        [side, letter + 2],
        [1 - side, site + 6],
      ];
      const paid = last === `${side} ${kind}` ? going : [...going, [side, letter], [1 - side, site + 4]];
      const factor = paid.reduce((product, [whose, n]) => product * sides[whose].gaps[n], 1);
      yield* allPaths(sides, next, `${side} ${kind}`, weight * factor, [
        ...uses,
        ...paid.map((gap) => `gap ${gap.join(' ')}`),
      ]);
    }
  }
}

test('match probabilities and gap uses equal the sums over every path', () =>
  fc.assert(
    fc.property(anyStrings(2, 2, 4), (strings) => {
      const sides = strings.map((letters) => reading(letters));
      const paths = [...allPaths(sides)];
      const total = paths.reduce((sum, { weight }) => sum + weight, 0);
      const errors = {};
      const add = (name, amount) => (errors[name] = (errors[name] ?? 0) + amount);
      for (const { weight, uses } of paths) for (const name of uses) add(name, weight / total);

      const table = new PairTable(...sides, GATES, { least: 1e-5, countsGaps: true });
      forEachMatch(table.matches(), (x, y, probability) => add(`match ${x} ${y}`, -probability));
      table.gapUses.forEach((uses, side) => uses.forEach((use, n) => add(`gap ${side} ${n}`, -use)));
      expect(Math.max(...Object.values(errors).map(Math.abs))).toBeLessThan(1e-3);
    }),
    { ...SEEDED, numRuns: 40 },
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
