import fc from 'fast-check';
import { expect, test } from 'vitest';
import { profilePoints } from '#exalign/msa/scoring/column-scores';
import { findIncumbent } from '#exalign/msa/progressive/incumbent';
import { refineLayout } from '#exalign/msa/refine/refine';
import { layoutPoints } from '#exalign/msa/scoring/sum-of-pairs';
import { allLayouts, anyObjective, eitherForm, flushLeft, isValidLayout, SEEDED } from '../objectives.js';

const check = (objectives, property) => fc.assert(fc.asyncProperty(eitherForm(objectives), property), SEEDED);

test('two sequences are aligned as well as by exhaustive search', () =>
  check(anyObjective(2, 2, 5), async (objective) => {
    const best = Math.max(...[...allLayouts(objective.lengths)].map((all) => layoutPoints(objective, all)));
    expect(layoutPoints(objective, await findIncumbent(objective))).toBe(best);
  }));

test('any family gets a valid layout, which profiles score as pairs of rows do', () =>
  check(anyObjective(1, 9, 30), async (objective) => {
    const layout = await findIncumbent(objective);
    expect(isValidLayout(layout, objective.lengths)).toBe(true);
    expect(profilePoints(objective, layout)).toBe(layoutPoints(objective, layout));
  }));

test('refinement gains, or gives the same layout back', () =>
  check(anyObjective(1, 6, 20), async (objective) => {
    const start = flushLeft(objective.lengths);
    const refined = await refineLayout(objective, start, { extraWork: 1.4e5 });
    expect(isValidLayout(refined, objective.lengths)).toBe(true);
    expect(refined === start || layoutPoints(objective, refined) > layoutPoints(objective, start)).toBe(true);
  }));

test('an aborted run gives no first layout, and leaves a given one as it is', () =>
  check(anyObjective(1, 9, 30), async (objective) => {
    const [start, signal] = [flushLeft(objective.lengths), AbortSignal.abort()];
    expect(await findIncumbent(objective, { signal })).toBeUndefined();
    expect(await refineLayout(objective, start, { signal })).toBe(start);
  }));
