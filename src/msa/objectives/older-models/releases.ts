// How earlier releases read the same options. Their work directories resume only if a run reads them so too.
import type { ScoringOptions } from '../../scoring/options.js';

export interface Reading {
  preset?: string;
  /** The records stay in their given order, in place of one that depends only on their letters. */
  keepsOrder: boolean;
}

const isPreset = ({ preset }: ScoringOptions, name: string): boolean => String(preset).toLowerCase() === name;

/** The first release's posteriors depend a little on the order of the records, and so do its scores. */
export const keepsGivenOrder = (options: ScoringOptions): boolean => isPreset(options, 'accurate-1');

/** Newest first. The list is complete: from 0.3 on, a work directory holds its own scores. */
export function olderReadings(options: ScoringOptions): Reading[] {
  if (!isPreset(options, 'accurate')) return [{ preset: options.preset, keepsOrder: true }];
  return [
    { preset: 'accurate-2', keepsOrder: false },
    { preset: 'accurate-1', keepsOrder: true },
  ];
}
