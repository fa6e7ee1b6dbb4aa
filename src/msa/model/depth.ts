// Where the deep models are worth their time. The one for nucleotides knows how RNA folds, and on genes and on long
// sequences the quick one does as well.
import type { Models } from './model.js';
import { DEEP_COLUMNS } from './network.js';
import { readingOf, type Side } from './side.js';

/** Longer RNAs are folded only in parts. */
export const LONGEST_FOLDED = 600;
/**
 * Short RNAs often have an open frame by chance, but seldom so many more columns in it than outside. Tuned on
 * real exons and on Rfam's fold 0.
 */
const GENE_SURPLUS = 60;
/** So many sides are enough to tell. */
const SIDES_READ = 4;

function geneSurplusOf({ quick }: Models, side: Side): number {
  const { length } = side.codes;
  const { genes } = readingOf(quick, side, [0, length]);
  return 2 * genes!.chances.reduce((sum, chance) => sum + chance, 0) - length;
}

const longestOf = (sides: readonly Side[]): number => Math.max(...sides.map(({ codes }) => codes.length));

export function looksLikeGenes(models: Models, sides: readonly Side[]): boolean {
  const some = sides.slice(0, SIDES_READ);
  return some.reduce((sum, side) => sum + geneSurplusOf(models, side), 0) >= GENE_SURPLUS * some.length;
}

/** Whether these may be short structural RNAs. */
export function mayFold(models: Models, sides: readonly Side[]): boolean {
  return (
    models.quick.shape.readsFrames === true &&
    longestOf(sides) <= LONGEST_FOLDED &&
    !looksLikeGenes(models, sides)
  );
}

export function needsDepth(sides: readonly Side[], folds: boolean): boolean {
  return sides[0].profile.alphabet.type === 'dna' ? folds : longestOf(sides) <= DEEP_COLUMNS;
}
