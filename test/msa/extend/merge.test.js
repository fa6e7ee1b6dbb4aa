import fc from 'fast-check';
import { expect, test } from 'vitest';
import { heaviestChain, mergeAlong } from '#exalign/msa/profile/merge';
import { SEEDED } from '../objectives.js';

const SIZE = 6;
const anyTable = fc.array(fc.integer({ min: -8, max: 8 }), { minLength: SIZE ** 2, maxLength: SIZE ** 2 });

function chainOf(table) {
  const cells = [...table.keys()].filter((cell) => table[cell] > 0);
  const places = Int32Array.from(cells.flatMap((cell) => [Math.floor(cell / SIZE), cell % SIZE, 0]));
  const probabilities = new Float32Array(places.buffer);
  cells.forEach((cell, n) => (probabilities[3 * n + 2] = table[cell]));
  return heaviestChain({ count: cells.length, places, probabilities }, SIZE);
}

test('the heaviest chain weighs what a whole table finds, and a merge keeps it', () =>
  fc.assert(
    fc.property(anyTable, (table) => {
      const best = (x, y) =>
        x === SIZE || y === SIZE
          ? 0
          : Math.max(best(x + 1, y), best(x, y + 1), table[x * SIZE + y] + best(x + 1, y + 1));
      const chain = chainOf(table);
      const { width, first, second } = mergeAlong(chain, SIZE, SIZE);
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
