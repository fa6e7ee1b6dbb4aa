// What a gap must win, in right matches expected, before an alignment is given it. Without such costs the most
// probable matches make islands of a few letters. They were tuned on simulated families, real genes and fold 0.
import { mayFold } from './depth.js';
import type { Genes } from './features.js';
import type { Models } from './model.js';
import { readingOf, type Side } from './side.js';

export const BREAK_COST = 0.6;
/** What each side adds for a gap that shifts the frame, where it surely is a gene. */
const SHIFT_COST = 20;
/** Other sequences have short open frames by chance, so the cost grows between these shares of gene round a column. */
const [CHANCE_SHARE, GENE_SHARE] = [0.6, 0.85];

/** By column. */
export function shiftCostsOf({ chances, shares }: Genes): Float32Array {
  const costs = new Float32Array(chances.length);
  for (let x = 0; x < costs.length; x++) {
    const trust = Math.min(1, Math.max(0, shares[x] - CHANCE_SHARE) / (GENE_SHARE - CHANCE_SHARE));
    const squared = chances[x] * chances[x];
    costs[x] = SHIFT_COST * trust * squared * squared;
  }
  return costs;
}

/** Those of each sequence, or none for proteins and RNAs. */
export function shiftCostsFor(models: Models, sides: readonly Side[]): Float32Array[] {
  if (!models.quick.shape.readsFrames || mayFold(models, sides)) return [];
  return sides.map((side) => shiftCostsOf(readingOf(models.quick, side, [0, side.codes.length]).genes!));
}
