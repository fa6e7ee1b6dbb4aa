import { fixedRandom } from '#exalign/random';
import type { Sequence, SequenceType } from '#exalign/sequence';

export interface FamilyPlan {
  type: SequenceType;
  count: number;
  length: number;
  /** The changes per letter between two sequences on opposite sides of the tree. */
  divergence: number;
}

const ALPHABETS = { protein: 'ARNDCQEGHILKMFPSTWYV', dna: 'ACGT' };
/** The share of changes that insert or delete, and the most letters that they do so with. */
const INDEL_SHARE = 0.06;
const LONGEST_INDEL = 6;

/** The leaves of a balanced tree of random changes. The same plan always gives the same family. */
export function evolveFamily({ type, count, length, divergence }: FamilyPlan): Sequence[] {
  const random = fixedRandom();
  const below = (limit: number): number => Math.floor(random() * limit);
  const word = (size: number): string =>
    Array.from({ length: size }, () => ALPHABETS[type][below(ALPHABETS[type].length)]).join('');
  const rate = divergence / (2 * Math.ceil(Math.log2(count)));

  function mutated(parent: string): string {
    let child = '';
    for (let x = 0; x < parent.length; x++) {
      if (random() >= rate) child += parent[x];
      else if (random() >= INDEL_SHARE) child += word(2).replaceAll(parent[x], '')[0] ?? parent[x];
      else if (random() < 0.5) child += parent[x] + word(1 + below(LONGEST_INDEL));
      else x += below(LONGEST_INDEL);
    }
    return child;
  }

  function leaves(ancestor: string, size: number): string[] {
    if (size === 1) return [ancestor];
    return [size >> 1, size - (size >> 1)].flatMap((half) => leaves(mutated(ancestor), half));
  }

  return leaves(word(length), count).map((letters, i) => ({ name: `s${i + 1}`, letters }));
}
