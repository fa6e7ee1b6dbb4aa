import type { Family } from './families.js';

/** Families that have a stretch of this many letters in common are kin. */
const WORD_LENGTH = 30;

/** Splits families into folds, keeping kin together, as the benchmarks reuse each other's proteins. */
export function foldsOf(families: readonly Family[], count: number): Family[][] {
  const parents = families.map((_, f) => f);
  const rootOf = (f: number): number => (parents[f] === f ? f : (parents[f] = rootOf(parents[f])));
  const owners = new Map<string, number>();
  families.forEach(({ sequences }, f) => {
    for (const { letters } of sequences) {
      for (let x = 0; x + WORD_LENGTH <= letters.length; x++) {
        const word = letters.slice(x, x + WORD_LENGTH).toUpperCase();
        const owner = owners.get(word);
        if (owner === undefined) owners.set(word, f);
        else parents[rootOf(f)] = rootOf(owner);
      }
    }
  });
  const clans = families.map((_, root) => families.filter((_, f) => rootOf(f) === root));
  const folds = Array.from({ length: count }, (): Family[] => []);
  for (const clan of clans.sort((a, b) => b.length - a.length)) {
    folds.reduce((smallest, fold) => (fold.length < smallest.length ? fold : smallest)).push(...clan);
  }
  return folds;
}
