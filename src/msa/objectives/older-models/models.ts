// The models that `accurate` had in earlier releases, by the names of the presets that keep them.
import { InputError } from '../../../errors.js';
import type { MatchModel } from '../match-model.js';
import { firstReleasePosteriors } from './accurate-1/posteriors.js';
import { secondReleasePosteriors } from './accurate-2/posteriors.js';

/** Keeps a pair's whole table within what WebAssembly can address. */
const MAX_WHOLE_CELLS = 3e8;

export const OLDER_MODELS: Readonly<Record<string, MatchModel>> = {
  'accurate-1': {
    posteriors: (sequences, { type }, { meter }) => firstReleasePosteriors(type, sequences, meter),
    takesEverySequence: true,
    cellsOf(longest, next) {
      if (longest * next <= MAX_WHOLE_CELLS) return longest * next;
      throw new InputError(
        `the accurate-1 preset takes pairs of up to about ${Math.floor(Math.sqrt(MAX_WHOLE_CELLS) / 1000)},000 letters each, ` +
          `not ${longest} and ${next}; choose another preset`,
      );
    },
  },
  'accurate-2': {
    posteriors: (sequences, { type }, { meter }) => secondReleasePosteriors(type, sequences, meter),
  },
};
