// The guide tree for aligning under a score. A search's checkpoint is tied to the first
// alignment that it started from, so any change to these trees makes stored searches start again.
import type { LetterObjective } from '../scoring/objective.js';
import type { GuideTree } from './guide-tree.js';

export const FEW_SEQUENCES = 30;
const KMER_SLOTS = 1 << 18;
/** The share of the closest pair, beside the mean, in the similarity of two clusters. */
const CLOSEST_SHARE = 0.7;

function kmersOf(codes: Uint8Array, k: number): Set<number> {
  const kmers = new Set<number>();
  for (let start = 0; start + k <= codes.length; start++) {
    let hash = 0;
    for (let x = start; x < start + k; x++) hash = (Math.imul(hash, 37) + codes[x]) | 0;
    kmers.add(hash & (KMER_SLOTS - 1));
  }
  return kmers;
}

/** The share of k-mers in common. They are long enough that most are absent from any one sequence. */
export function kmerSimilarity({ codes, lengths }: LetterObjective): (i: number) => (j: number) => number {
  const alphabet = new Set(codes.flatMap((letters) => [...new Set(letters)])).size > 16 ? 16 : 4;
  const meanLength = lengths.reduce((sum, length) => sum + length, 0) / lengths.length;
  const k = Math.ceil(Math.log2(8 * meanLength + 2) / Math.log2(alphabet));
  const kmers = codes.map((letters) => kmersOf(letters, k));
  return (i) => (j) => {
    let shared = 0;
    for (const kmer of kmers[j]) if (kmers[i].has(kmer)) shared++;
    return shared / Math.max(1, (kmers[i].size + kmers[j].size) / 2);
  };
}

/** Joins the two closest clusters until one is left. It overwrites the square table of similarities. */
export function agglomerate(table: Float64Array, leaves: number): GuideTree {
  const merges: [number, number][] = [];
  const active = Array.from({ length: leaves }, (_, leaf) => leaf);
  const nodeOf = [...active];
  while (active.length > 1) {
    let [kept, absorbed] = active;
    for (const [place, b] of active.entries()) {
      for (let before = 0; before < place; before++) {
        const a = active[before];
        if (table[b * leaves + a] > table[absorbed * leaves + kept]) [kept, absorbed] = [a, b];
      }
    }
    merges.push([nodeOf[kept], nodeOf[absorbed]]);
    nodeOf[kept] = leaves + merges.length - 1;
    active.splice(active.indexOf(absorbed), 1);
    for (const other of active) {
      const [one, two] = [table[kept * leaves + other], table[absorbed * leaves + other]];
      table[kept * leaves + other] = table[other * leaves + kept] =
        CLOSEST_SHARE * Math.max(one, two) + ((1 - CLOSEST_SHARE) * (one + two)) / 2;
    }
  }
  return { leaves, merges };
}
