import type { Models } from '#exalign/msa/model/model';
import type { SequenceType } from '#exalign/sequence';
import type { Recipe } from './fit.js';

const PROTEIN = { type: 'protein', longStay: 0.99, readsIndels: true } as const;
const DNA = { type: 'dna', longStay: 0.998, readsIndels: true, readsFrames: true } as const;

/** Without stand-ins, which nucleotides lack, a wider network does no better on other families. */
export const RECIPES: Record<SequenceType, Models<Recipe>> = {
  protein: {
    quick: {
      shape: { ...PROTEIN, channels: 16, dilations: [1], dimensions: 24 },
      steps: 2200,
      simulated: 0.5,
      dropout: 0,
      decay: 0.1,
    },
    deep: {
      shape: { ...PROTEIN, channels: 32, dilations: [1, 2, 4], dimensions: 32 },
      steps: 6000,
      simulated: 0.3,
      dropout: 0.15,
      decay: 0.3,
    },
    wide: {
      shape: { ...PROTEIN, channels: 48, dilations: [1, 2, 4, 1], dimensions: 40, readsTraits: true },
      steps: 10000,
      simulated: 0.3,
      dropout: 0.15,
      decay: 0.3,
      standIns: 0.4,
    },
  },
  dna: {
    quick: {
      shape: { ...DNA, channels: 16, dilations: [1], dimensions: 16 },
      steps: 2200,
      simulated: 0.7,
      dropout: 0,
      decay: 0.1,
    },
    deep: {
      shape: { ...DNA, channels: 32, dilations: [1, 2, 4], dimensions: 24, readsPairing: true },
      steps: 4500,
      simulated: 0.45,
      dropout: 0.03,
      decay: 0.1,
    },
  },
};
