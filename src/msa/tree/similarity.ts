import type { Layout } from '../layout.js';
import { ownersOf, sureness } from '../scoring/sparse-scores.js';
import type { MatrixObjective } from '../scoring/matrix-objective.js';
import type { SparseObjective } from '../scoring/sparse-objective.js';
import type { ColumnObjective } from '../scoring/column-scores.js';

/** Fixes one sequence, and then tells how close any other is to it. Only the order of values matters. */
export type Similarity = (i: number) => (j: number) => number;

const WORD_SLOTS = 1 << 18;

/** The hashes of a sequence's distinct words. */
function kmersOf(codes: Uint8Array, length: number): Int32Array {
  const words = new Set<number>();
  for (let start = 0; start + length <= codes.length; start++) {
    let hash = 0;
    for (let x = start; x < start + length; x++) hash = (Math.imul(hash, 37) + codes[x]) | 0;
    words.add(hash & (WORD_SLOTS - 1));
  }
  return Int32Array.from(words);
}

/** The share of short words in common. Words are long enough that most are absent from any one sequence. */
function wordSimilarity({ codes, lengths }: MatrixObjective): Similarity {
  const seen = new Uint8Array(256);
  for (const letters of codes) for (let x = 0; x < letters.length; x++) seen[letters[x]] = 1;
  const alphabet = seen.reduce((sum, flag) => sum + flag, 0) > 16 ? 16 : 4;
  const meanLength = lengths.reduce((sum, length) => sum + length, 0) / lengths.length;
  const wordLength = Math.ceil(Math.log2(8 * meanLength + 2) / Math.log2(alphabet));
  const words = codes.map((letters) => kmersOf(letters, wordLength));
  const owners = new Int32Array(WORD_SLOTS).fill(-1);
  return (i) => {
    for (const word of words[i]) owners[word] = i;
    return (j) => {
      const others = words[j];
      let shared = 0;
      for (let w = 0; w < others.length; w++) shared += Number(owners[others[w]] === i);
      return shared / Math.max(1, (words[i].length + others.length) / 2);
    };
  };
}

/** The match points that two rows of a layout earn, per letter. */
export function layoutSimilarity(objective: MatrixObjective, layout: Layout): Similarity {
  const { codes, points, lengths } = objective;
  const codeByColumn = new Int16Array(layout.width);
  return (i) => {
    codeByColumn.fill(-1);
    layout.columns[i].forEach((column, x) => (codeByColumn[column] = codes[i][x]));
    return (j) => {
      const [columns, others] = [layout.columns[j], codes[j]];
      let sum = 0;
      for (let y = 0; y < others.length; y++) {
        const code = codeByColumn[columns[y]];
        if (code >= 0) sum += points[code][others[y]];
      }
      return sum / Math.max(1, Math.min(lengths[i], lengths[j]));
    };
  };
}

function linkSimilarity({ links, first }: SparseObjective): Similarity {
  const owners = ownersOf(first);
  return (i) => {
    const row = sureness(links, first, owners, i);
    return (j) => row[j];
  };
}

export function unalignedSimilarity(objective: ColumnObjective): Similarity {
  return 'links' in objective ? linkSimilarity(objective) : wordSimilarity(objective);
}
