import type { SequenceType } from '#exalign/sequence';
import { lessonOf, measured, realigned, type Lesson } from './corpus.js';
import { fit } from './fit.js';
import { readFolds } from './folds.js';
import { readAncestors, simulatedFamilies, translatedFamilies } from './made-up.js';
import { RECIPES } from './recipes.js';

const SIMULATED_FAMILIES = 3000;
const TRANSLATED_FAMILIES = 250;
const STARTER_STEPS = 400;
/** One simulated family in so many is realigned. The profiles of the others are cut from the true alignment. */
const REALIGNED_EVERY = 3;

/**
 * The lessons of each fold, and last those that are made up. Most references hold few of their family's sequences,
 * so a first rough model aligns the rest.
 */
export async function curriculumOf(type: SequenceType): Promise<Lesson[][]> {
  const seeds = Array.from({ length: SIMULATED_FAMILIES }, (_, n) => n + 1);
  const madeUp = simulatedFamilies(type, seeds, readAncestors());
  if (type === 'dna') madeUp.push(...translatedFamilies(TRANSLATED_FAMILIES));
  const groups = [...readFolds(type), madeUp].map((group) => group.map((family) => lessonOf(family, type)));
  const starter = fit({ ...RECIPES[type].quick, steps: STARTER_STEPS }, groups.flat());
  for (const group of groups) {
    const step = group === groups.at(-1) ? REALIGNED_EVERY : 1;
    for (let n = 0; n < group.length; n += step) group[n] = await realigned(group[n], starter);
  }
  return RECIPES[type].wide?.shape.readsTraits
    ? groups.map((group) => group.map((lesson) => measured(lesson, starter)))
    : groups;
}
