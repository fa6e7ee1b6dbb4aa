import { DisjointSets } from '#exalign/msa/tree/spanning-tree';
import type { SequenceType } from '#exalign/sequence';
import { readSet, SETS, thinned, type Benchmark } from '../tune/families.js';

export const FOLDS = 3;
/** Families are homologous if any of their sequences share a stretch this long, of so many different letters. */
const SHARED_STRETCH = { protein: { length: 12, variety: 8 }, dna: { length: 24, variety: 4 } };
/** So many of a family's sequences are searched. */
const SEARCHED = 100;

/** Groups families into clans of homologues, the largest first. The sets reuse each other's proteins. */
function clansOf(families: readonly Benchmark[], type: SequenceType): Benchmark[][] {
  const { length, variety } = SHARED_STRETCH[type];
  const sets = new DisjointSets(families.length);
  const owners = new Map<string, number>();
  families.forEach((family, f) => {
    for (const sequence of thinned(family, SEARCHED).sequences) {
      const letters = sequence.letters.toUpperCase().replaceAll('U', 'T');
      for (let x = 0; x + length <= letters.length; x++) {
        // A sample of the stretches, chosen by their letters, keeps the index small.
        if ((letters.charCodeAt(x) + 3 * letters.charCodeAt(x + 5)) % 4 !== 0) continue;
        const stretch = letters.slice(x, x + length);
        const owner = owners.get(stretch);
        if (owner === undefined) owners.set(stretch, f);
        else if (sets.rootOf(owner) !== sets.rootOf(f) && new Set(stretch).size >= variety)
          sets.link(f, owner);
      }
    }
  });
  const clans = families.map((): Benchmark[] => []);
  families.forEach((family, f) => clans[sets.rootOf(f)].push(family));
  return clans.sort((a, b) => b.length - a.length);
}

/** All the families of one type, in folds that keep homologues together. */
export function readFolds(type: SequenceType): Benchmark[][] {
  const folds = Array.from({ length: FOLDS }, (): Benchmark[] => []);
  const families = SETS[type].flatMap((set) => readSet(set));
  for (const clan of clansOf(families, type)) {
    folds.reduce((smallest, fold) => (fold.length < smallest.length ? fold : smallest)).push(...clan);
  }
  return folds;
}
