import { InputError } from '../../errors.js';
import type { Sequence, SequenceType } from '../../sequence.js';

/** Counts of letters. X masks either type, so it counts for nothing. */
interface Composition {
  total: number;
  /** A, C, G, T, U and N. */
  bases: number;
  /** Letters that are no IUPAC nucleotide code. They make up a third of a usual protein. */
  proteinOnly: number;
}

const IGNORED = 0;
const BASE = 1;
const AMBIGUITY = 2;
const PROTEIN_ONLY = 3;
const INOSINE = 4;

const KINDS = new Uint8Array(128);
for (const [letters, kind] of [
  ['ACGTUN', BASE],
  ['RYKMSWBDHV', AMBIGUITY],
  ['EFJLOPQZ', PROTEIN_ONLY],
  ['I', INOSINE],
] as const) {
  for (const letter of letters + letters.toLowerCase()) KINDS[letter.charCodeAt(0)] = kind;
}

/** A shorter sequence can look like the other type by chance. */
const TELLING_LENGTH = 16;

/** So many letters nearly always show a protein for what it is. */
const GLANCE_LENGTH = 32;

/** Of the start alone, where that settles the type: a million sequences take long to count. */
function compositionOf(letters: string): Composition {
  const start = countLetters(letters.slice(0, GLANCE_LENGTH));
  if (isSurelyProtein(start)) return start;
  // A search passes over a genome's bases several times as fast as a loop counts them.
  const others = letters.replace(/[ACGTUNacgtun]+/g, '');
  return countLetters(others, letters.length - others.length);
}

function countLetters(letters: string, moreBases = 0): Composition {
  const counts = [0, 0, 0, 0, 0];
  counts[BASE] = moreBases;
  for (let x = 0; x < letters.length; x++) counts[KINDS[letters.charCodeAt(x) & 0x7f]]++;
  const total = letters.length + moreBases - counts[IGNORED];
  // Among nothing but nucleotide codes, most of them bases, I is a primer's inosine and not isoleucine.
  const isPrimer = counts[PROTEIN_ONLY] === 0 && counts[BASE] >= 0.6 * total && total >= TELLING_LENGTH;
  return { total, bases: counts[BASE], proteinOnly: counts[PROTEIN_ONLY] + (isPrimer ? 0 : counts[INOSINE]) };
}

const couldBeNucleotide = ({ total, proteinOnly }: Composition): boolean => proteinOnly * 100 <= total;

const isSurelyProtein = ({ total, bases, proteinOnly }: Composition): boolean =>
  proteinOnly >= 2 && bases < 0.7 * total;

/** Repeats such as silk's GAGAGA are protein, so a telling nucleotide sequence shows three bases. */
const isSurelyNucleotide = ({ total, bases, proteinOnly }: Composition, letters: string): boolean =>
  total >= TELLING_LENGTH &&
  proteinOnly === 0 &&
  bases >= 0.9 * total &&
  [/a/i, /c/i, /g/i, /[tu]/i].filter((base) => base.test(letters)).length >= 3;

/** Tells protein from nucleotide, and refuses a mix. `expected` settles families that could be either. */
export function detectType(sequences: readonly Sequence[], expected?: SequenceType): SequenceType {
  const compositions = sequences.map(({ letters }) => compositionOf(letters));
  const protein = sequences.find((_, i) => isSurelyProtein(compositions[i]));
  const nucleotide =
    protein && sequences.find(({ letters }, i) => isSurelyNucleotide(compositions[i], letters));
  if (protein && nucleotide) {
    const odd = 2 * compositions.filter(isSurelyProtein).length < sequences.length ? protein : nucleotide;
    throw new InputError(
      `the input mixes protein ("${protein.name}") and nucleotide ("${nucleotide.name}") sequences; ` +
        `remove "${odd.name}", or if they are of one type, name it with --type`,
      { cause: odd },
    );
  }

  const family = { total: 0, bases: 0, proteinOnly: 0 };
  for (const { total, bases, proteinOnly } of compositions) {
    family.total += total;
    family.bases += bases;
    family.proteinOnly += proteinOnly;
  }
  if (protein || !couldBeNucleotide(family)) return 'protein';
  const leastShareOfBases = family.total >= 2 * TELLING_LENGTH ? 0.4 : 0.75;
  return expected ?? (family.bases >= leastShareOfBases * family.total ? 'dna' : 'protein');
}

/** A sequence that is plainly not of the type that the user named. */
export function findOtherType(sequences: readonly Sequence[], type: SequenceType): Sequence | undefined {
  const isOther = type === 'dna' ? isSurelyProtein : isSurelyNucleotide;
  return sequences.find(({ letters }) => isOther(compositionOf(letters), letters));
}
