import type { SequenceType } from '../../sequence.js';

/** In score units. */
export interface Penalties {
  gapOpen: number;
  gapExtend: number;
  endGapOpen: number;
  endGapExtend: number;
}

export interface Preset extends Penalties {
  /** A built-in matrix. Without one, matches score their posterior probability. */
  matrix?: string;
}

/** The penalties of `pam250`, `blosum62` and `dna` come from scripts/tune/penalties.ts. */
export const PRESETS: Readonly<Record<string, Preset>> = {
  pam250: { matrix: 'PAM250', gapOpen: 10, gapExtend: 1.5, endGapOpen: 8, endGapExtend: 1 },
  blosum62: { matrix: 'BLOSUM62', gapOpen: 8, gapExtend: 1.5, endGapOpen: 8, endGapExtend: 1 },
  dna: { matrix: 'DNA', gapOpen: 15, gapExtend: 2, endGapOpen: 10, endGapExtend: 1 },
  accurate: { gapOpen: 0, gapExtend: 0.5, endGapOpen: 0, endGapExtend: 0 },
  'accurate-1': { gapOpen: 0, gapExtend: 0.5, endGapOpen: 0, endGapExtend: 0 },
  'accurate-2': { gapOpen: 0, gapExtend: 0.5, endGapOpen: 0, endGapExtend: 0 },
  paper: { matrix: 'DAYHOFF', gapOpen: 40, gapExtend: 8, endGapOpen: 40, endGapExtend: 8 },
};

export const DEFAULT_PRESETS: Readonly<Record<SequenceType, string>> = { protein: 'pam250', dna: 'dna' };

export function describePenalties({ gapOpen, gapExtend, endGapOpen, endGapExtend }: Penalties): string {
  if (gapOpen + gapExtend + endGapOpen + endGapExtend === 0) return 'free gaps';
  return `gaps ${gapOpen} + ${gapExtend} per letter, end gaps ${endGapOpen} + ${endGapExtend} per letter`;
}
