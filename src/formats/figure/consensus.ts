import type { Sequence } from '../../sequence.js';

/** The low bits of a letter's code are the same in either case. */
export const LETTER_INDICES = 32;
const CODE_OF_A = 'A'.charCodeAt(0);

/** From 1 for A to 26 for Z, in either case. 0 for a gap or another sign. */
export const letterIndex = (code: number): number => (code < CODE_OF_A ? 0 : code % LETTER_INDICES);

export interface Consensus {
  /** Each column's commonest letter, as a `letterIndex`. */
  letters: number[];
  /** The share of rows that hold it: the column's conservation. */
  shares: number[];
}

/** How often each `letterIndex` occurs, column after column. */
export function letterCounts(rows: readonly Sequence[]): Uint32Array {
  const width = rows[0].letters.length;
  const counts = new Uint32Array(width * LETTER_INDICES);
  for (const { letters } of rows) {
    for (let column = 0; column < width; column++) {
      counts[column * LETTER_INDICES + letterIndex(letters.charCodeAt(column))]++;
    }
  }
  return counts;
}

export function consensusOf(rows: readonly Sequence[]): Consensus {
  const width = rows[0].letters.length;
  const counts = letterCounts(rows);
  const consensus: Consensus = { letters: [], shares: [] };
  for (let column = 0; column < width; column++) {
    const ofLetters = counts.subarray(column * LETTER_INDICES + 1, (column + 1) * LETTER_INDICES);
    const most = Math.max(...ofLetters);
    consensus.letters.push(1 + ofLetters.indexOf(most));
    consensus.shares.push(most / rows.length);
  }
  return consensus;
}
