import fc from 'fast-check';
import { expect, test } from 'vitest';
import { mergeAlong } from '#exalign/msa/profile/merge';
import { chainOf, heaviestStretches } from '#exalign/msa/profile/stretches';
import { SEEDED } from '../objectives.js';

const SIZE = 6;
const anyTable = fc.array(fc.integer({ min: -8, max: 8 }), { minLength: SIZE ** 2, maxLength: SIZE ** 2 });

function stretchesOf(table, ...costs) {
  const cells = [...table.keys()].filter((cell) => table[cell] > 0);
  const places = Int32Array.from(cells.flatMap((cell) => [Math.floor(cell / SIZE), cell % SIZE, 0]));
  const probabilities = new Float32Array(places.buffer);
  cells.forEach((cell, n) => (probabilities[3 * n + 2] = table[cell]));
  return heaviestStretches({ count: cells.length, places, probabilities }, SIZE, ...costs);
}

test('the heaviest chain weighs what a whole table finds, and a merge keeps it', () =>
  fc.assert(
    fc.property(anyTable, (table) => {
      const best = (x, y) =>
        x === SIZE || y === SIZE
          ? 0
          : Math.max(best(x + 1, y), best(x, y + 1), table[x * SIZE + y] + best(x + 1, y + 1));
      const chain = chainOf(stretchesOf(table));
      const { width, first, second } = mergeAlong(stretchesOf(table), SIZE, SIZE);
      let weight = 0;
      for (let n = 0; n < chain.length; n += 2) {
        weight += table[chain[n] * SIZE + chain[n + 1]];
        expect(first[chain[n]]).toBe(second[chain[n + 1]]);
      }
      expect(weight).toBe(best(0, 0));
      for (const places of [first, second])
        expect(places.every((place, n) => n === 0 || place > places[n - 1])).toBe(true);
      expect(new Set([...first, ...second]).size).toBe(width);
    }),
    SEEDED,
  ));

test('with costs for breaks and frameshifts, the chain is the best of all chains', () =>
  fc.assert(
    fc.property(anyTable, fc.nat(3), fc.nat(5), (table, breakCost, shiftCost) => {
      const costOf = ([x, y], [nextX, nextY]) =>
        nextX === x + 1 && nextY === y + 1 ? 0 : breakCost + ((nextX - x - nextY + y) % 3 ? shiftCost : 0);
      const cells = [...table.keys()]
        .filter((n) => table[n] > 0)
        .map((n) => [Math.floor(n / SIZE), n % SIZE]);
      const weightAt = ([x, y]) => table[x * SIZE + y];
      const bestFrom = (cell) =>
        weightAt(cell) +
        Math.max(
          0,
          ...cells
            .filter(([x, y]) => x > cell[0] && y > cell[1])
            .map((next) => bestFrom(next) - costOf(cell, next)),
        );
      const shifts = { costs: new Float32Array(SIZE).fill(shiftCost / 2) };
      const chain = chainOf(stretchesOf(table, breakCost, [shifts, shifts]));
      const links = Array.from({ length: chain.length / 2 }, (_, n) => [chain[2 * n], chain[2 * n + 1]]);
      const weight = links.reduce(
        (sum, link, n) => sum + weightAt(link) - (n ? costOf(links[n - 1], link) : 0),
        0,
      );
      expect(weight).toBe(Math.max(0, ...cells.map(bestFrom)));
    }),
    SEEDED,
  ));
