import { expect, test } from 'vitest';
import { align, score } from 'exalign';
import { modelBytes } from '#exalign/msa/model/model';
import { simulateFamily } from '../../../scripts/simulate/families.js';
import { lessonOf } from '../../../scripts/train/corpus.js';
import { fit } from '../../../scripts/train/fit.js';
import { simulatedFamilies } from '../../../scripts/train/made-up.js';
import { RECIPES } from '../../../scripts/train/recipes.js';
import { lineage, named } from './evolved.js';

const ANCESTORS = {
  protein: [lineage('protein', 1).fresh(300)],
  dna: [lineage('dna', 1).fresh(500)],
};

test.for(['protein', 'dna'])('a seed gives one %s family, whose rows are of one length', (type) => {
  const families = [1, 2, 3, 4, 5, 6, 1].map((seed) => simulateFamily(type, seed, ANCESTORS));
  expect(families[6]).toEqual(families[0]);
  expect(new Set(families.map(String)).size).toBe(6);
  for (const rows of families) expect(new Set(rows.map(({ length }) => length)).size).toBe(1);
});

test('simulated genes lose and gain whole codons', () => {
  const { fresh, descend } = lineage('gene', 2);
  const lengths = descend(fresh(200), 12, 0.3, 0.2).map((row) => row.replaceAll('-', '').length);
  expect(new Set(lengths).size).toBeGreaterThan(3);
  expect(lengths.filter((length) => length % 3)).toEqual([]);
});

test('training gives the same bytes every time, and a model that aligns better than it began', async () => {
  const seeds = Array.from({ length: 20 }, (_, n) => n + 1);
  const lessons = simulatedFamilies('protein', seeds, ANCESTORS).map((family) => lessonOf(family, 'protein'));
  const trainedFor = (steps) => fit({ ...RECIPES.protein.quick, steps, simulated: 1 }, lessons);
  const trained = trainedFor(60);
  expect(modelBytes(trainedFor(60))).toEqual(modelBytes(trained));

  const { fresh, descend } = lineage('protein', 3);
  const truth = named(descend(fresh(200), 8, 0.8, 0.08));
  const spWith = async (model) => {
    const { alignment } = await align(truth, {
      models: { quick: model, deep: model },
      proof: false,
      threads: 1,
    });
    return (await score(alignment, { reference: truth })).sp;
  };
  expect(await spWith(trained)).toBeGreaterThan((await spWith(trainedFor(0))) + 0.02);
});
