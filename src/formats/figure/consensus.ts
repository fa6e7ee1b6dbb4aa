import type { Sequence } from '../../sequence.js';

/** The low bits of a letter's code are the same in either case. */
const CASELESS = 32;
const CODE_OF_A = 'A'.charCodeAt(0);

/** From 1 for A to 26 for Z, in either case. 0 for a gap or another sign. */
export const letterIndex = (code: number): number => (code < CODE_OF_A ? 0 : code % CASELESS);

export interface Consensus {
  /** Each column's commonest letter, as a `letterIndex`. */
  letters: number[];
  /** The share of rows that hold it: the column's conservation. */
  shares: number[];
}

export function consensusOf(rows: readonly Sequence[]): Consensus {
  const width = rows[0].letters.length;
  const counts = new Uint32Array(width * CASELESS);
  for (const { letters } of rows) {
    for (let column = 0; column < width; column++) {
      counts[column * CASELESS + letterIndex(letters.charCodeAt(column))]++;
    }
  }
  const consensus: Consensus = { letters: [], shares: [] };
  for (let column = 0; column < width; column++) {
    const ofLetters = counts.subarray(column * CASELESS + 1, (column + 1) * CASELESS);
    const most = Math.max(...ofLetters);
    consensus.letters.push(1 + ofLetters.indexOf(most));
    consensus.shares.push(most / rows.length);
  }
  return consensus;
}
