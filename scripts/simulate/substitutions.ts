// How letters replace each other in proteins, in plain nucleotides and in genes.
import { allCodons, AMINO_ACID_PERCENTS } from '#exalign/msa/model/codon-table';
import { translate } from '#exalign/msa/records/genetic-codes';
import { loadMatrix } from '#exalign/msa/scoring/matrix';
import type { Dice } from './dice.js';

export interface Substitutions {
  /** Insertions and deletions are multiples of so many letters. */
  unit: number;
  /** New letters, as an insertion brings them. */
  fresh(units: number): string[];
  /** Tries for one change at x, at a site that tolerates change at this rate. The mean rate is 1. */
  change(letters: string[], x: number, rate: number): void;
  /** How often a site of this rate is tried, per unit of time. */
  tries(rate: number): number;
}

const AMINO_ACIDS = Object.keys(AMINO_ACID_PERCENTS);
const BASES = [...'ACGT'];
const CODONS = allCodons();
/** Each with the score of one bit. */
const MATRICES = [
  { matrix: loadMatrix('BLOSUM62'), perBit: 2 },
  { matrix: loadMatrix('BLOSUM62'), perBit: 2 },
  { matrix: loadMatrix('PAM250'), perBit: 3 },
];

/** How readily two amino acids replace each other. A matrix is for long times, so its odds are sharpened. */
function exchangeOf(dice: Dice, sharpness: number): (from: string, to: string) => number {
  const { matrix, perBit } = dice.oneOf(MATRICES);
  const { letters, scores } = matrix;
  return (from, to) => 2 ** ((sharpness * scores[letters.indexOf(from)][letters.indexOf(to)]) / perBit);
}

/** A Markov chain whose mean rate is 1. */
function byLetter(
  dice: Dice,
  alphabet: string[],
  shares: number[],
  exchange: (from: string, to: string) => number,
): Substitutions {
  const rates = alphabet.map((from) =>
    alphabet.map((to, n) => (from === to ? 0 : shares[n] * exchange(from, to))),
  );
  const totals = rates.map((row) => row.reduce((sum, rate) => sum + rate));
  const mean =
    totals.reduce((sum, total, n) => sum + total * shares[n], 0) / shares.reduce((sum, share) => sum + share);
  const most = Math.max(...totals);
  return {
    unit: 1,
    fresh: (length) => Array.from({ length }, () => alphabet[dice.weighted(shares)]),
    tries: (rate) => (rate * most) / mean,
    change(letters, x) {
      const from = alphabet.indexOf(letters[x]);
      if (from >= 0 && dice.chance(totals[from] / most)) letters[x] = alphabet[dice.weighted(rates[from])];
    },
  };
}

export function proteinSubstitutions(dice: Dice): Substitutions {
  const shares = AMINO_ACIDS.map((letter) => AMINO_ACID_PERCENTS[letter] * Math.exp(0.2 * dice.normal()));
  return byLetter(dice, AMINO_ACIDS, shares, exchangeOf(dice, dice.between(1.3, 2.2)));
}

function baseShares(dice: Dice): number[] {
  const gc = 0.48 + 0.08 * dice.normal();
  return [1 - gc, gc, gc, 1 - gc].map((share) => share * Math.exp(0.1 * dice.normal()));
}

/** Hasegawa, Kishino and Yano (1985). */
export function nucleotideSubstitutions(dice: Dice, shares = baseShares(dice)): Substitutions {
  const transitions = dice.magnitude(1, 8);
  return byLetter(dice, BASES, shares, (from, to) =>
    'AG'.includes(from) === 'AG'.includes(to) ? transitions : 1,
  );
}

export interface CodonSubstitutions extends Substitutions {
  /** A gene for a protein, with this family's choice among synonyms. */
  encode(protein: string): string[];
}

/** Nucleotides mutate, and selection lets few of the changes to the protein pass, and no stop. */
export function codonSubstitutions(dice: Dice): CodonSubstitutions {
  const shares = baseShares(dice);
  const mutations = nucleotideSubstitutions(dice, shares);
  const translation = translate(CODONS.join(''), dice.chance(0.9) ? 1 : dice.oneOf([2, 4, 5]));
  const aminoAcidOf = new Map(CODONS.map((codon, n) => [codon, translation[n]]));
  const bias = dice.between(0, 0.7);
  const usage = CODONS.map((codon, n) =>
    translation[n] === '*' ? 0 : shares[BASES.indexOf(codon[2])] ** 2 * Math.exp(bias * dice.normal()),
  );
  const exchange = exchangeOf(dice, dice.chance(0.3) ? 0 : 1);
  const tolerance = dice.magnitude(0.05, 0.8);
  const anyCodon = (): string => CODONS[dice.weighted(usage)];
  const codonFor = (aminoAcid: string): string =>
    AMINO_ACIDS.includes(aminoAcid)
      ? CODONS[dice.weighted(usage.map((share, n) => share * +(translation[n] === aminoAcid)))]
      : anyCodon();
  return {
    unit: 3,
    encode: (protein) => [...protein].flatMap((aminoAcid) => [...codonFor(aminoAcid)]),
    fresh: (length) => Array.from({ length }, anyCodon).flatMap((codon) => [...codon]),
    tries: () => mutations.tries(1) / (0.4 + 0.6 * tolerance),
    change(letters, x, rate) {
      const start = x - (x % 3);
      const spelled = (): string | undefined =>
        aminoAcidOf.get(letters[start] + letters[start + 1] + letters[start + 2]);
      const [letter, before] = [letters[x], spelled()];
      mutations.change(letters, x, 1);
      const after = spelled();
      if (before === after || !before || !after || before === '*') return;
      if (after === '*' || !dice.chance(tolerance * rate * exchange(before, after))) letters[x] = letter;
    },
  };
}
