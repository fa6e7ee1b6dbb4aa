import fc from 'fast-check';
import { expect, test } from 'vitest';
import { shareOut, sliceOf } from '#exalign/search/sorted/intervals';
import { Merger } from '#exalign/search/sorted/merge';
import { Outbox } from '#exalign/search/sorted/outbox';
import { findRecord } from '#exalign/search/sorted/run';
import { reserveArena } from '#exalign/search/storage/arena';
import { Store } from '#exalign/search/storage/store';
import { seededRandom } from '../graphs.js';

const FORMAT = { stateWords: 2, costWords: 1, edgeWords: 1, recordWords: 4 };

/** Sends `batches` of skewed records through an outbox. Returns the runs, and what merging them must give. */
function randomRuns({ seed, batches, size, bits }) {
  const random = seededRandom(seed);
  const store = new Store({ folders: [], prefix: 'a', session: 'b', arena: reserveArena(2 ** 23) });
  const outbox = new Outbox(store, FORMAT);
  const reduced = new Map();
  const runs = Array.from({ length: batches }, () => {
    for (let left = 1 + random(size); left > 0; left--) {
      const state = [~random(2 ** random(bits + 1)) >>> 0, random(2 ** bits)];
      const [cost, edges] = [random(9), 1 << random(9)];
      const at = outbox.add(0, 0, state, 0);
      outbox.words.set([cost, edges], at);
      const [, , leastCost = cost, allEdges = 0] = reduced.get(state.join()) ?? [];
      reduced.set(state.join(), [...state, Math.min(cost, leastCost), edges | allEdges]);
    }
    return outbox.take()[0].run;
  });
  return { store, runs, expected: [...reduced.values()].sort((a, b) => a[0] - b[0] || a[1] - b[1]) };
}

function mergeInShares(store, runs, count) {
  return shareOut([{ runs }], FORMAT, count).map(([{ interval }]) => {
    const merger = new Merger(store, FORMAT);
    const end = merger.merge(sliceOf(runs, FORMAT, interval));
    return { words: [...merger.words.subarray(0, end)], records: merger.records };
  });
}

test('the intervals of merged runs hold every state once and in order, and each can be found', () => {
  const shapes = fc.record({
    seed: fc.nat(),
    batches: fc.integer({ min: 1, max: 7 }),
    size: fc.constantFrom(1, 30, 2000),
    bits: fc.constantFrom(0, 3, 12, 32),
  });
  const property = fc.property(shapes, fc.integer({ min: 1, max: 9 }), (shape, count) => {
    const { store, runs, expected } = randomRuns(shape);
    const merged = mergeInShares(store, runs, count).flatMap(({ words }) => words);
    expect(merged.join()).toBe(expected.join());
    const isFound = (state) => runs.some((run) => findRecord(store, FORMAT, run, Uint32Array.from(state)));
    expect(expected.every((record) => isFound(record.slice(0, 2)))).toBe(true);
    expect(isFound([0, 2 ** 32 - 1])).toBe(false);
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test.each([
  { batches: 1, size: 80_000 },
  { batches: 40, size: 1500 },
])('sampling shares $batches runs evenly among four workers', (shape) => {
  const { store, runs } = randomRuns({ ...shape, seed: 2, bits: 32 });
  const sizes = mergeInShares(store, runs, 4).map(({ records }) => records);
  expect(Math.max(...sizes)).toBeLessThan((1.2 * sizes.reduce((sum, size) => sum + size)) / 4);
});
