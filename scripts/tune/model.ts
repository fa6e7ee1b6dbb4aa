// tsx scripts/tune/model.ts protein|dna: trains models/TYPE.json on the tuning families.
// With --validate it writes no model, but aligns each family by a model that never saw it or its kin.
import { writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { Meter } from '#exalign/runtime/meter';
import { findIncumbent } from '#exalign/msa/progressive/incumbent';
import type { Layout } from '#exalign/msa/layout';
import type { Model } from '#exalign/msa/model/model';
import { posteriorObjective } from '#exalign/msa/model/posteriors';
import { PRESETS } from '#exalign/msa/scoring/presets';
import { pointsOfPenalties } from '#exalign/msa/scoring/resolve';
import {
  printAccuracy,
  selectFamilies,
  SELECTION_OPTIONS,
  trialsOfPeers,
  type Trial,
} from '../bench/trials.js';
import { PROTEIN_SETS, readFamilies, RNA_SET, type Family } from './families.js';
import { foldsOf } from './folds.js';
import { train, type Recipe } from './training.js';

const FOLDS = 3;

const RECIPES: Record<string, Recipe & { sets: string[] }> = {
  protein: {
    sets: PROTEIN_SETS,
    shape: {
      alphabet: [...'ARNDCQEGHILKMFPSTWYV'],
      usualIdentity: 0.35,
      reach: 7,
      features: 8,
      units: 32,
      traits: 16,
    },
    matrix: 'BLOSUM62',
    natsPerScore: 0.25,
    stepsPerFamily: 3.28,
    members: 2,
  },
  // A handful of RNA families cannot teach a network, so this model sees no neighbours.
  dna: {
    sets: [RNA_SET],
    shape: {
      alphabet: ['A', 'C', 'G', 'TU'],
      usualIdentity: 0.6,
      reach: 0,
      features: 0,
      units: 0,
      traits: 0,
    },
    matrix: 'DNA',
    natsPerScore: 0.2,
    stepsPerFamily: 7.15,
    members: 1,
  },
};

function modelJson(model: Model): string {
  const rounded = (_: string, value: unknown): unknown =>
    value instanceof Float32Array ? Array.from(value, (weight) => Number(weight.toFixed(4))) : value;
  return `${JSON.stringify(model, rounded)}\n`;
}

async function alignBy(model: Model, { sequences }: Family): Promise<Layout> {
  const letters = sequences.map((sequence) => sequence.letters);
  return findIncumbent(
    (await posteriorObjective(model, letters, pointsOfPenalties(PRESETS.accurate), new Meter()))!,
  );
}

async function heldOutTrials(recipe: Recipe, families: Family[], tested: Family[]): Promise<Trial[]> {
  const trials: Trial[] = [];
  for (const fold of foldsOf(families, FOLDS)) {
    const model = train(
      recipe,
      families.filter((family) => !fold.includes(family)),
    );
    for (const family of tested.filter(({ file }) => fold.some((held) => held.file === file))) {
      trials.push({ aligner: 'accurate, held out', family, layout: await alignBy(model, family) });
    }
  }
  return trials;
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { ...SELECTION_OPTIONS, validate: { type: 'boolean' } },
});
const [type] = positionals;
if (!Object.hasOwn(RECIPES, type)) throw new Error('Name protein or dna.');
const recipe = RECIPES[type];
const families = recipe.sets.flatMap((set) => readFamilies(set));
if (values.validate) {
  const tested = selectFamilies(recipe.sets, values);
  printAccuracy([
    ...(await heldOutTrials(recipe, families, tested)),
    ...(await trialsOfPeers(tested, values)),
  ]);
} else {
  writeFileSync(new URL(`../../models/${type}.json`, import.meta.url), modelJson(train(recipe, families)));
}
