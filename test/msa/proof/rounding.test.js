import fc from 'fast-check';
import { expect, test } from 'vitest';
import { splice } from '#exalign/msa/bounds/triangles/splice';
import { starLayout } from '#exalign/msa/proof/star';
import { columnPoints } from '#exalign/msa/scoring/column-scores';
import { layoutPoints } from '#exalign/msa/scoring/sum-of-pairs';
import { fixedRandom } from '#exalign/random';
import { allLayouts, anyObjective, isValidLayout, SEEDED } from '../objectives.js';

/** The longest rising subsequence of the matches, by its definition. */
const mostInOrder = (matches, last = -1) =>
  Math.max(
    0,
    ...matches.map((match, x) => (match > last ? 1 + mostInOrder(matches.slice(x + 1), match) : 0)),
  );

test('a star is an alignment, and keeps as many of the matches as are in order', () => {
  const holds = (lengths, turn, draws) => {
    const centre = turn % lengths.length;
    const others = lengths.map((_, i) => i).filter((i) => i !== centre);
    const matches = others.map((i) =>
      Array.from({ length: lengths[centre] }, () => (draws.next().value % (lengths[i] + 1)) - 1),
    );
    const layout = starLayout(
      lengths,
      centre,
      matches.map((row) => Int32Array.from(row)),
    );
    expect(isValidLayout(layout, lengths)).toBe(true);
    const { columns } = layout;
    const kept = others.map(
      (i, at) => matches[at].filter((y, x) => columns[i][y] === columns[centre][x]).length,
    );
    expect(kept).toEqual(matches.map((row) => mostInOrder(row)));
  };
  const anyLengths = fc.array(fc.nat(8), { minLength: 3, maxLength: 5 });
  fc.assert(fc.property(anyLengths, fc.nat(), fc.infiniteStream(fc.nat(1000)), holds), SEEDED);
});

test('under opening penalties too, a splice earns what it says and is no worse than either source', () => {
  let better = 0;
  const holds = (objective) => {
    const layouts = [...allLayouts(objective.lengths)];
    const random = fixedRandom();
    for (let trial = 0; trial < 100; trial++) {
      const sources = [0, 1]
        .map(() => layouts[Math.floor(random() * layouts.length)])
        .map((layout) => ({ ...layout, points: columnPoints(objective, layout) }));
      const spliced = splice(...sources, { hasOpenings: true });
      expect(isValidLayout(spliced, objective.lengths)).toBe(true);
      const points = layoutPoints(objective, spliced);
      expect(spliced.points.reduce((sum, each) => sum + each, 0)).toBe(points);
      const gain = points - Math.max(...sources.map((each) => layoutPoints(objective, each)));
      expect(gain).toBeGreaterThanOrEqual(0);
      if (gain > 0) better++;
    }
  };
  fc.assert(fc.property(anyObjective(2, 2, 5), holds), SEEDED);
  expect(better).toBeGreaterThan(5);
});
