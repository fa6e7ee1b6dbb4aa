import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseNewick } from '#exalign/formats/newick';
import { align } from '#exalign/msa/align';
import { ALPHABETS } from '#exalign/msa/records/alphabet';
import { codesOf, familyOf } from '#exalign/msa/records/family';
import { resolveScoring } from '#exalign/msa/objectives/resolve';
import { withTeam } from '#exalign/msa/team';
import { closenessTable } from '#exalign/msa/tree/closeness';
import { groupsOfNearCopies } from '#exalign/msa/tree/near-copies';
import { guideTreeUnder, splitsOf } from '#exalign/msa/tree/similarity';
import { spanningTree, spanTable } from '#exalign/msa/tree/spanning-tree';
import { Meter } from '#exalign/runtime/meter';
import { evolveFamily } from '../../../scripts/bench/evolve.js';
import { lineage } from '../model/evolved.js';
import { flushLeft, named, SEEDED } from '../objectives.js';

const total = (edges) => edges.reduce((sum, { closeness }) => sum + closeness, 0);

test('a pair is as close in any company, across the ends of words', () =>
  fc.assert(
    fc.property(
      fc.array(fc.uint8Array({ minLength: 4, maxLength: 100, max: 19, size: 'max' }), {
        minLength: 2,
        maxLength: 9,
      }),
      (rows) => {
        const table = closenessTable(ALPHABETS.protein, rows, rows, 0);
        rows.forEach((row, i) => {
          expect(table[i * rows.length + i]).toBeCloseTo(1, 5);
          expect(table[i]).toBeCloseTo(closenessTable(ALPHABETS.protein, [rows[0]], [row], 0)[0], 5);
        });
      },
    ),
    SEEDED,
  ));

test.each([
  ['protein', 200],
  ['dna', 300],
  ['dna', 20000],
])('closeness of %s falls with divergence, at length %i', (type, length) => {
  const closeness = [0, 0.05, 0.2, 0.4, 50].map((divergence) => {
    const family = familyOf(
      ALPHABETS[type],
      evolveFamily({ type, count: 2, length, divergence }).map(({ letters }) => letters),
    );
    return closenessTable(family.alphabet, [codesOf(family, 0), codesOf(family, 1)])[1];
  });
  expect(closeness.slice(0, 4)).toEqual(closeness.slice(0, 4).toSorted((a, b) => b - a));
  expect([closeness[0] > 0.99, closeness[1] > 0.75, closeness[4] < 0.1]).toEqual([true, true, true]);
});

test('every edge of a spanning tree is the closest across its cut', () =>
  fc.assert(
    fc.property(fc.array(fc.integer({ min: 0, max: 50 }), { minLength: 2, maxLength: 12 }), (points) => {
      const table = points.flatMap((a) => points.map((b) => -Math.abs(a - b)));
      // On a line, the shortest tree joins neighbours.
      expect(total(spanTable(table, [...points.keys()]))).toBeCloseTo(
        Math.min(...points) - Math.max(...points),
      );
    }),
    SEEDED,
  ));

test('the tree from seeds spans a large family, and is nearly the minimum', async () => {
  const letters = evolveFamily({ type: 'protein', count: 1500, length: 60, divergence: 1.5 }).map(
    (each) => each.letters,
  );
  const family = familyOf(ALPHABETS.protein, letters);
  const edges = await withTeam({ threads: 1 }, (team) => spanningTree(family, team));
  const members = [...letters.keys()];
  const exact = spanTable(
    closenessTable(
      family.alphabet,
      members.map((i) => codesOf(family, i)),
    ),
    members,
  );
  expect(edges.length).toBe(1499);
  expect(total(edges) / total(exact)).toBeGreaterThan(0.95);
});

test('near copies are grouped, but not distant relatives, nor reads that only overlap', () => {
  const { fresh, descend } = lineage('protein', 1);
  const root = fresh(200);
  const ancestors = Array.from({ length: 25 }, () => descend(root, 2, 0.5)[0]);
  const copies = ancestors.flatMap((ancestor) => descend(ancestor, 8, 0.02));
  const groups = groupsOfNearCopies(familyOf(ALPHABETS.protein, copies));
  expect(groups).toEqual(
    Array.from({ length: 25 }, (_, n) => [0, 1, 2, 3, 4, 5, 6, 7].map((i) => 8 * n + i)),
  );

  const genome = lineage('dna', 1).fresh(5000);
  const reads = Array.from({ length: 120 }, (_, n) => genome.slice(40 * n, 40 * n + 200));
  expect(groupsOfNearCopies(familyOf(ALPHABETS.dna, reads))).toHaveLength(120);
});

const leavesOf = (node) => (node.children.length === 0 ? [node.name] : node.children.flatMap(leavesOf));
const depthsOf = (node) =>
  (node.children.length === 0 ? [0] : node.children.flatMap(depthsOf)).map(
    (depth) => depth + (node.length ?? 0),
  );

test('the guide tree comes out with the true clades, and goes back in', async () => {
  const family = evolveFamily({ type: 'protein', count: 32, length: 300, divergence: 0.8 });
  family.push({ name: "s1's copy", letters: family[0].letters });
  const { tree } = await align(family, { returnTree: true, threads: 1 });
  const root = parseNewick(tree);
  const half = root.children.map(leavesOf).find((names) => names.includes('s1'));
  expect(half.sort()).toEqual([...family.slice(0, 16), family[32]].map(({ name }) => name).sort());
  for (const depth of depthsOf(root)) expect(depth).toBeCloseTo(depthsOf(root)[0], 6);
  const { alignment } = await align(family, { tree, threads: 1 });
  expect(alignment.map(({ letters }) => letters.replaceAll('-', ''))).toEqual(
    family.map(({ letters }) => letters),
  );
});

test.each([
  ['(a,b);', /"c" is not in the tree/],
  ['(a,b,c,d);', /leaf "d" is not among/],
  ['(a,b,(c,a));', /"a" more than once/],
])('the tree %s is refused', async (tree, message) => {
  const family = named(['MKV', 'MKI', 'MRV']).map((sequence, i) => ({ ...sequence, name: 'abc'[i] }));
  await expect(align(family, { tree })).rejects.toThrow(message);
});

test('under a score, each of a large family can be realigned alone, even among copies', async () => {
  const family = evolveFamily({ type: 'protein', count: 400, length: 20, divergence: 1 });
  const sequences = [...family, ...family.map(() => family[0])];
  const { objective } = await resolveScoring(sequences, { preset: 'pam250' });
  const splits = splitsOf(await guideTreeUnder(objective, flushLeft(objective.lengths), new Meter()));
  expect(splits).toHaveLength(2 * sequences.length - 3);
  expect(new Set(splits.filter(({ length }) => length === 1).flat()).size).toBeGreaterThanOrEqual(
    sequences.length - 1,
  );
});
