// Finds how each coding sequence divides into codons: first by its own stops, and where that leaves doubt, by
// aligning it with a relative that is read more surely.
import { countBits, lowestBit } from '../../bits.js';
import { GAP } from '../../sequence.js';
import { padByGuide } from './frameshifts.js';
import { longestBetween, mostOpenFrame, padEnds, readingOf, wordsOf, type Reading } from './reading.js';

/** Each has one bit of a whole number. */
const MOST_VOTERS = 32;
/** Where every record has frameshifts, a mended one is a better guide in the next round. */
const MOST_ROUNDS = 4;

/** How far a reading is to be trusted, from most to least. */
const [SURE, UNUSUAL, OUTVOTED] = [0, 1, 2];

/** Round the start of an outvoted word: the word itself, and a few codons that no word covers. */
const DOUBTED_LETTERS = { before: 15, after: 30 };
const INNER_GAP = /[^-]-+[^-]/;

interface Gene {
  letters: string;
  reading: Reading;
  doubt: number;
  /** A row of a given alignment, which guides the others. */
  isFixed: boolean;
  /** What it was last aligned with. If that was only a part of its guide, the whole may serve later. */
  followed?: Reading;
}

/** A sample of the genes, and which of them have each word of amino acids. */
class Voters {
  private readonly genes: Gene[];
  private readonly masks = new Map<number, number>();

  /** `genes` have the longest core first. Of many, the shorter half are likely to be fragments. */
  constructor(genes: readonly Gene[]) {
    const count = Math.min(MOST_VOTERS, genes.length);
    const step = Math.max(1, genes.length / 2 / count);
    this.genes = Array.from({ length: count }, (_, n) => genes[Math.floor(n * step)]);
    this.genes.forEach(({ reading: { aminoAcids, core, openFrames } }, voter) => {
      const words = wordsOf(aminoAcids);
      for (const frame of new Set([0, ...openFrames])) {
        for (let x = core.start + frame; x < core.end; x += 3) {
          if (words[x] >= 0) this.masks.set(words[x], this.having(words[x]) | (1 << voter));
        }
      }
    });
  }

  /** The codons at which more of them read a word in another frame. One vote could be chance. */
  outvoted({ aminoAcids }: Reading): number[] {
    const words = wordsOf(aminoAcids);
    const votesAt = (x: number): number => countBits(this.having(words[x]));
    const codons: number[] = [];
    for (let x = 0; x < words.length; x += 3) {
      const against = Math.max(votesAt(x + 1), votesAt(x + 2));
      if (against > 1 && against > votesAt(x)) codons.push(x);
    }
    return codons;
  }

  /** A core may run on past a frameshift to the next stop. That part would mislead. */
  agreedPart(reading: Reading): Reading {
    const cuts = this.outvoted(reading).flatMap((x) => [
      x - DOUBTED_LETTERS.before,
      x + DOUBTED_LETTERS.after,
    ]);
    return {
      ...reading,
      core: longestBetween(
        cuts.sort((a, b) => a - b),
        reading.core,
      ),
    };
  }

  /** Of the voters among `trusted`, the one that shares the most words, in any frame. */
  nearest({ aminoAcids }: Reading, trusted: ReadonlySet<Gene>): Gene | undefined {
    const shared = new Int32Array(MOST_VOTERS);
    for (const word of wordsOf(aminoAcids)) {
      for (let mask = this.having(word); mask !== 0; mask &= mask - 1) shared[lowestBit(mask)]++;
    }
    const [voter] = [...this.genes.keys()]
      .filter((n) => trusted.has(this.genes[n]))
      .sort((a, b) => shared[b] - shared[a]);
    return this.genes[voter];
  }

  private having(word: number): number {
    return this.masks.get(word) ?? 0;
  }
}

function doubtOf({ reading, isFixed }: Gene, voters: Voters): number {
  if (isFixed) return SURE;
  if (voters.outvoted(reading).length > 0) return OUTVOTED;
  return reading.openFrames.join() === '0' && !reading.padded.includes(GAP) ? SURE : UNUSUAL;
}

/** The letters decide ties, so that the order of the records does not matter. */
const byCore = (a: Gene, b: Gene): number =>
  +b.isFixed - +a.isFixed ||
  b.reading.knownCodons - a.reading.knownCodons ||
  (a.letters < b.letters ? -1 : +(a.letters > b.letters));

/** Each doubted gene follows one that is trusted more. Says whether any reading changed. */
function readAgain(genes: readonly Gene[], geneticCode: number, isFirstRound: boolean): boolean {
  const ranked = genes.toSorted(byCore);
  const voters = new Voters(ranked);
  for (const gene of ranked) gene.doubt = doubtOf(gene, voters);
  const trusted = new Set<Gene>();
  let isChanged = false;
  for (const gene of ranked.sort((a, b) => a.doubt - b.doubt)) {
    const { letters, reading, doubt } = gene;
    const isFaulty = doubt === OUTVOTED || !reading.openFrames.includes(0) || INNER_GAP.test(reading.padded);
    const guide = doubt !== SURE && (isFirstRound || isFaulty) && voters.nearest(reading, trusted);
    trusted.add(gene);
    if (!guide || guide.reading === gene.followed) continue;
    gene.followed = guide.doubt === OUTVOTED ? voters.agreedPart(guide.reading) : guide.reading;
    const padded = padByGuide(letters, gene.followed, geneticCode);
    if (padded === undefined) continue;
    // A sure guide outweighs a few votes, which among distant genes may be chance.
    if (guide.doubt === SURE) gene.doubt = UNUSUAL;
    if (padded !== reading.padded) [gene.reading, isChanged] = [readingOf(padded, geneticCode), true];
  }
  return isChanged;
}

/**
 * Pads each sequence with gaps to whole codons, at its ends and at its frameshifts. `fixed` are relatives that are
 * padded already.
 */
export function padToCodons(
  sequences: readonly string[],
  geneticCode: number,
  fixed: readonly string[] = [],
): string[] {
  const geneOf = (letters: string, padded: string, isFixed: boolean): Gene => ({
    letters,
    reading: readingOf(padded, geneticCode),
    doubt: SURE,
    isFixed,
  });
  const genes = new Map<string, Gene>();
  const given = sequences.map((letters) => {
    const gene =
      genes.get(letters) ?? geneOf(letters, padEnds(letters, mostOpenFrame(letters, geneticCode)), false);
    genes.set(letters, gene);
    return gene;
  });
  const all = [...genes.values(), ...[...new Set(fixed)].map((padded) => geneOf(padded, padded, true))];
  for (let round = 0; round < MOST_ROUNDS; round++) if (!readAgain(all, geneticCode, round === 0)) break;
  return given.map(({ reading }) => reading.padded);
}
