import { InputError } from '../../errors.js';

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

/** Translates from the first letter on. A stop gives `*`, and a codon that is ambiguous or cut short X. */
export function translatorFor(geneticCode: number): (letters: string) => string {
  if (!Object.hasOwn(DIFFERENCES, geneticCode)) {
    throw new InputError(
      `unknown genetic code ${geneticCode}; NCBI's are ${Object.keys(DIFFERENCES).join(', ')}`,
    );
  }
  const codonAt = (n: number): string => BASES[n >> 4] + BASES[(n >> 2) & 3] + BASES[n & 3];
  const aminoAcids = new Map(Array.from(STANDARD, (aminoAcid, n) => [codonAt(n), aminoAcid]));
  for (const [, codon, aminoAcid] of DIFFERENCES[geneticCode].matchAll(/(\w+)=(.)/g))
    aminoAcids.set(codon, aminoAcid);
  return (letters) =>
    letters
      .toUpperCase()
      .replaceAll('U', 'T')
      .replace(/.{1,3}/g, (codon) => aminoAcids.get(codon) ?? 'X');
}
