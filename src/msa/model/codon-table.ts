// What assembly/frames.ts knows of each codon.
import { translate } from '../records/genetic-codes.js';

/** The share of each amino acid in proteins, in percent, as Swiss-Prot's statistics give it. */
export const AMINO_ACID_PERCENTS: Readonly<Record<string, number>> = {
  ...{ A: 8.3, R: 5.5, N: 4.1, D: 5.5, C: 1.4, Q: 3.9, E: 6.7, G: 7.1, H: 2.3, I: 5.9 },
  ...{ L: 9.7, K: 5.8, M: 2.4, F: 3.9, P: 4.7, S: 6.6, T: 5.4, W: 1.1, Y: 2.9, V: 6.9 },
};
/** Genes differ widely in what they use, so the usual shares count only half. */
const TRUST_IN_SHARES = 0.5;
/** Mitochondria and mycoplasmas read TGA as tryptophan. */
const STOP_ODDS: Record<string, number> = { TAA: 0.01, TAG: 0.01, TGA: 0.06 };
/** Hydrophobic, aromatic, basic, acidic or amide, small, and helix-breaking. */
const TRAITS = ['ILVMFC', 'FWYH', 'KRH', 'DENQ', 'AGSCT', 'PG'];
const ENTRY_SIZE = 2 + TRAITS.length;

/** From AAA, AAC and AAG to TTT. */
export const allCodons = (): string[] =>
  Array.from({ length: 64 }, (_, n) => 'ACGT'[n >> 4] + 'ACGT'[(n >> 2) & 3] + 'ACGT'[n & 3]);

let table: Float32Array | undefined;

/** For each codon: the log of its odds in a gene, its odds, and its amino acid's traits. Zeros for an unknown one follow. */
export function codonTable(): Float32Array {
  if (table) return table;
  const codons = allCodons();
  const aminoAcids = translate(codons.join(''), 1);
  table = new Float32Array(ENTRY_SIZE * (codons.length + 1));
  for (const [n, codon] of codons.entries()) {
    const aminoAcid = aminoAcids[n];
    const chance = (aminoAcids.split(aminoAcid).length - 1) / codons.length;
    const odds = STOP_ODDS[codon] ?? (AMINO_ACID_PERCENTS[aminoAcid] / 100 / chance) ** TRUST_IN_SHARES;
    table.set([Math.log(odds), odds, ...TRAITS.map((group) => +group.includes(aminoAcid))], n * ENTRY_SIZE);
  }
  return table;
}
