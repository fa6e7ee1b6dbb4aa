import { sharedBuffer } from '../../runtime/team.js';
import { encode, type Alphabet } from './alphabet.js';

/** Sequences as codes, end to end in memory that threads share. */
export interface Family {
  alphabet: Alphabet;
  size: number;
  codes: Uint8Array;
  /** Where each sequence starts, and last the number of letters. */
  starts: Uint32Array;
}

export const codesOf = ({ codes, starts }: Family, i: number): Uint8Array =>
  codes.subarray(starts[i], starts[i + 1]);

export const lengthOf = ({ starts }: Family, i: number): number => starts[i + 1] - starts[i];

export const meanLength = ({ starts, size }: Family): number => starts[size] / size;

function emptyFamily(alphabet: Alphabet, sequences: readonly { length: number }[]): Family {
  const size = sequences.length;
  const starts = new Uint32Array(sharedBuffer(4 * (size + 1)));
  sequences.forEach(({ length }, i) => (starts[i + 1] = starts[i] + length));
  return { alphabet, size, starts, codes: new Uint8Array(sharedBuffer(starts[size])) };
}

export function familyOf(alphabet: Alphabet, sequences: readonly string[]): Family {
  const family = emptyFamily(alphabet, sequences);
  sequences.forEach((letters, i) => encode(alphabet, letters, codesOf(family, i)));
  return family;
}

export function familyOfCodes(alphabet: Alphabet, sequences: readonly Uint8Array[]): Family {
  const family = emptyFamily(alphabet, sequences);
  sequences.forEach((codes, i) => codesOf(family, i).set(codes));
  return family;
}

/** The longest first, then by the alphabet. Work done in this order does not depend on that of the records. */
const byLengthAndLetters = (a: string, b: string): number => b.length - a.length || (a < b ? -1 : +(a > b));

export interface Distinct {
  /** In upper case and in a fixed order. */
  sequences: string[];
  /** Which of them each given sequence is. */
  indices: Int32Array;
  /** The given sequences' numbers in that same order. */
  order: number[];
}

export function distinctSequences(given: readonly string[]): Distinct {
  const upperCase = given.map((letters) => letters.toUpperCase());
  const order = upperCase.map((_, i) => i).sort((i, j) => byLengthAndLetters(upperCase[i], upperCase[j]));
  const sequences: string[] = [];
  const indices = new Int32Array(given.length);
  for (const i of order) {
    if (upperCase[i] !== sequences.at(-1)) sequences.push(upperCase[i]);
    indices[i] = sequences.length - 1;
  }
  return { sequences, indices, order };
}
