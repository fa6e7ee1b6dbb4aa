// npm run train [-- --types protein,dna --sizes quick,deep,wide --without none,0,1,2 --to DIR]
// Trains the models in models/, the same on every run. With a fold, it trains those that leave that fold out.
import { mkdirSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { modelBytes, type Models } from '#exalign/msa/model/model';
import type { SequenceType } from '#exalign/sequence';
import { curriculumOf } from './train/curriculum.js';
import { modelFile } from './train/files.js';
import { fit } from './train/fit.js';
import { RECIPES } from './train/recipes.js';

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
  const folds = await curriculumOf(type);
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
