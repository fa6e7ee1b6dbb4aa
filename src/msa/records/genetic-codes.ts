import { decodeAscii } from '#host';
import { InputError } from '../../errors.js';
import { ALPHABETS, encode } from './alphabet.js';

const BASES = 'TCAG';
/** By codon, from TTT, TTC and TTA to GGG. */
const STANDARD = 'FFLLSSSSYY**CC*WLLLLPPPPHHQQRRRRIIIMTTTTNNKKSSRRVVVVAAAADDEEGGGG';

/** How each of NCBI's translation tables differs from the standard code. */
const DIFFERENCES: Record<number, string> = {
  1: '',
  2: 'TGA=W ATA=M AGA=* AGG=*',
  3: 'TGA=W ATA=M CTT=T CTC=T CTA=T CTG=T',
  4: 'TGA=W',
  5: 'TGA=W ATA=M AGA=S AGG=S',
  6: 'TAA=Q TAG=Q',
  9: 'TGA=W AAA=N AGA=S AGG=S',
  10: 'TGA=C',
  11: '',
  12: 'CTG=S',
  13: 'TGA=W ATA=M AGA=G AGG=G',
  14: 'TAA=Y TGA=W AAA=N AGA=S AGG=S',
  15: 'TAG=Q',
  16: 'TAG=L',
  21: 'TGA=W ATA=M AAA=N AGA=S AGG=S',
  22: 'TCA=* TAG=L',
  23: 'TTA=*',
  24: 'TGA=W AGA=S AGG=K',
  25: 'TGA=G',
  26: 'CTG=A',
  27: 'TAA=Q TAG=Q TGA=W',
  28: 'TAA=Q TAG=Q TGA=W',
  29: 'TAA=Y TAG=Y',
  30: 'TAA=E TAG=E',
  31: 'TAA=E TAG=E TGA=W',
  32: 'TAG=W',
  33: 'TAA=Y TGA=W AGA=S AGG=K',
};

const UNKNOWN = 'X'.charCodeAt(0);

/** Codes of bases take three bits, since one more stands for any other letter. */
const codonAt = (bases: Uint8Array, x: number): number =>
  (bases[x] << 6) | (bases[x + 1] << 3) | bases[x + 2];

const tables = new Map<number, Uint8Array>();

function tableOf(geneticCode: number): Uint8Array {
  if (!Object.hasOwn(DIFFERENCES, geneticCode)) {
    throw new InputError(
      `unknown genetic code ${geneticCode}; NCBI's are ${Object.keys(DIFFERENCES).join(', ')}`,
    );
  }
  const table = new Uint8Array(1 << 9).fill(UNKNOWN);
  const assign = (codon: string, aminoAcid: string): void => {
    table[codonAt(encode(ALPHABETS.dna, codon), 0)] = aminoAcid.charCodeAt(0);
  };
  [...STANDARD].forEach((aminoAcid, n) =>
    assign(BASES[n >> 4] + BASES[(n >> 2) & 3] + BASES[n & 3], aminoAcid),
  );
  for (const [, codon, aminoAcid] of DIFFERENCES[geneticCode].matchAll(/(\w+)=(.)/g))
    assign(codon, aminoAcid);
  return table;
}

/**
 * Translates the codon at every `step` letters from the first, so a step of 1 gives all three frames. A stop gives
 * `*`, and a codon that is ambiguous or cut short X.
 */
export function translate(letters: string, geneticCode: number, step = 3): string {
  if (!tables.has(geneticCode)) tables.set(geneticCode, tableOf(geneticCode));
  const table = tables.get(geneticCode)!;
  const bases = encode(ALPHABETS.dna, letters);
  const protein = new Uint8Array(Math.ceil(letters.length / step)).fill(UNKNOWN);
  for (let x = 0, n = 0; x + 3 <= bases.length; x += step) protein[n++] = table[codonAt(bases, x)];
  return decodeAscii(protein);
}
