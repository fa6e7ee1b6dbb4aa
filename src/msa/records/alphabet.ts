import type { SequenceType } from '../../sequence.js';
import { scratchKernels } from '../scratch.js';

interface Kernels {
  translateBytes(bytes: number, length: number, table: number): void;
}

/** The kernel is ten times as quick for each letter, but takes as long as some hundreds of them to call. */
const LEAST_KERNEL_LETTERS = 2000;

/** The letters that the model and the guide tree tell apart. The code after them stands for any other. */
export interface Alphabet {
  type: SequenceType;
  size: number;
  /** By character code. */
  codes: Uint8Array;
  /** The chance that letters of unrelated sequences are the same. */
  chance: number;
}

function alphabetOf(type: SequenceType, letters: string[], chance: number): Alphabet {
  const codes = new Uint8Array(128).fill(letters.length);
  letters.forEach((alike, code) => {
    for (const letter of alike + alike.toLowerCase()) codes[letter.charCodeAt(0)] = code;
  });
  return { type, size: letters.length, codes, chance };
}

export const ALPHABETS: Record<SequenceType, Alphabet> = {
  protein: alphabetOf('protein', [...'ARNDCQEGHILKMFPSTWYV'], 0.065),
  dna: alphabetOf('dna', ['A', 'C', 'G', 'TU'], 0.26),
};

export function encode(
  { codes }: Pick<Alphabet, 'codes'>,
  letters: string,
  into: Uint8Array = new Uint8Array(letters.length),
): Uint8Array {
  const { length } = letters;
  if (length < LEAST_KERNEL_LETTERS) {
    for (let x = 0; x < length; x++) into[x] = codes[letters.charCodeAt(x)];
    return into;
  }
  const scratch = scratchKernels<Kernels>();
  const at = scratch.reserve({ table: codes.length, bytes: length });
  const bytes = new Uint8Array(scratch.buffer, at.bytes, length);
  new Uint8Array(scratch.buffer, at.table).set(codes);
  new TextEncoder().encodeInto(letters, bytes);
  scratch.kernels.translateBytes(at.bytes, length, at.table);
  into.set(bytes);
  return into;
}

/** The shortest k-mer that unrelated letters match less than once in so many tries. */
export const rareKmerLength = ({ chance }: Alphabet, tries: number): number =>
  Math.ceil(Math.log(Math.max(tries, 2)) / -Math.log(chance));
