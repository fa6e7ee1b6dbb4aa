// npm run train [-- --types protein,dna --sizes quick,deep,wide --without none,0,1,2 --to DIR]
// Trains the models in models/, the same on every run. With a fold, it trains those that leave that fold out.
import { mkdirSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { modelBytes, type Models } from '#exalign/msa/model/model';
import type { SequenceType } from '#exalign/sequence';
import { lessonOf, realigned, type Lesson } from './train/corpus.js';
import { modelFile } from './train/files.js';
import { fit, type Recipe } from './train/fit.js';
import { readFolds } from './train/folds.js';

const PROTEIN = { type: 'protein', longStay: 0.99 } as const;
const DNA = { type: 'dna', longStay: 0.998 } as const;

/** Without stand-ins, which nucleotides lack, a wider network does no better on other families. */
const RECIPES: Record<SequenceType, Models<Recipe>> = {
  protein: {
    quick: {
      shape: { ...PROTEIN, channels: 16, dilations: [1], dimensions: 24 },
      stepsPerFamily: 0.8,
      dropout: 0,
      decay: 0.1,
      nearCopies: 0.25,
    },
    deep: {
      shape: { ...PROTEIN, channels: 32, dilations: [1, 2, 4], dimensions: 32 },
      stepsPerFamily: 2.4,
      dropout: 0.2,
      decay: 0.3,
      nearCopies: 0.05,
    },
    wide: {
      shape: { ...PROTEIN, channels: 48, dilations: [1, 2, 4, 1], dimensions: 40 },
      stepsPerFamily: 4,
      dropout: 0.2,
      decay: 0.3,
      nearCopies: 0.05,
      standIns: 0.4,
    },
  },
  dna: {
    quick: {
      shape: { ...DNA, channels: 16, dilations: [1], dimensions: 8 },
      stepsPerFamily: 1.5,
      dropout: 0,
      decay: 0.1,
      nearCopies: 0.3,
    },
    deep: {
      shape: { ...DNA, channels: 32, dilations: [1, 2, 4], dimensions: 16, readsPairing: true },
      stepsPerFamily: 2.5,
      dropout: 0.03,
      decay: 0.1,
      nearCopies: 0.12,
    },
  },
};

/** Most references hold few of their family's sequences, so a first rough model aligns the rest. */
async function lessonsByFold(type: SequenceType): Promise<Lesson[][]> {
  const folds = readFolds(type).map((fold) => fold.map((family) => lessonOf(family, type)));
  const starter = fit({ ...RECIPES[type].quick, stepsPerFamily: 0.2 }, folds.flat());
  for (const fold of folds)
    for (const [n, lesson] of fold.entries()) fold[n] = await realigned(lesson, starter);
  return folds;
}

const { values } = parseArgs({
  options: {
    types: { type: 'string', default: 'protein,dna' },
    sizes: { type: 'string', default: 'quick,deep,wide' },
    without: { type: 'string', default: 'none' },
    to: { type: 'string', default: 'models' },
  },
});
mkdirSync(values.to, { recursive: true });
for (const type of values.types.split(',') as SequenceType[]) {
  const folds = await lessonsByFold(type);
  for (const left of values.without.split(',').map((fold) => (fold === 'none' ? undefined : Number(fold)))) {
    const lessons = folds.filter((_, fold) => fold !== left).flat();
    for (const size of values.sizes.split(',') as (keyof Models)[]) {
      const recipe = RECIPES[type][size];
      if (!recipe) continue;
      const file = modelFile(values.to, type, size, left);
      writeFileSync(file, modelBytes(fit(recipe, lessons)));
      console.log(`${file}: ${Math.round(process.cpuUsage().user / 1e6)} CPU seconds so far`);
    }
  }
}
