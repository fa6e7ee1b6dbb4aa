// Coding sequences as they come: cut within a codon, with frameshifts and stops, or under another genetic code.
import { InputError } from '../../errors.js';
import { distinctNames, GAP, type Place, type Sequence, type SequenceType } from '../../sequence.js';
import { translate } from '../records/genetic-codes.js';
import { listNames } from '../records/messages.js';
import { evenSample } from '../records/sample.js';
import { padToCodons } from './frames.js';
import { innerStops, lengthOf, mostOpenFrame, padEnds, readingOf } from './reading.js';

export interface CodonOptions {
  /** Align coding DNA through its translation, so that gaps come in whole codons. The score is the proteins'. */
  codon?: boolean;
  /** The number of one of NCBI's translation tables, for `codon`. 1 by default. */
  geneticCode?: number;
  onWarning?: (message: string) => void;
}

/** What a result has under `codon`. A place is that of a codon's first letter. */
export interface CodonFindings {
  geneticCode: number;
  frameshifts: Place[];
  innerStops: Place[];
}

export interface Translation {
  proteins: Sequence[];
  /** Each record's letters, with gaps that fill up its broken codons. */
  padded: string[];
  findings: CodonFindings;
}

/** The codes in wide use. Most others have the stops of one of these. */
const COMMON_CODES = new Map([
  [1, 'standard'],
  [2, 'vertebrate mitochondria'],
  [3, 'yeast mitochondria'],
  [4, 'Mycoplasma, mould mitochondria'],
  [5, 'invertebrate mitochondria'],
  [6, 'ciliates'],
]);
const RECORDS_TO_TELL_CODES = 25;
/** The share of a record that is open under the right code. The rest may be flanks. */
const WHOLE_GENE = 0.8;
const MOST_PLACES_TOLD = 5;

export function checkCodonOptions({ codon, geneticCode }: CodonOptions, type: SequenceType): void {
  if (geneticCode !== undefined && !codon) throw new InputError('a genetic code is of use only with --codon');
  if (codon && type !== 'dna') throw new InputError('--codon is for coding DNA or RNA, but this is protein');
}

/**
 * The codes under which most records lose most of their stops. One stop each may be a selenocysteine, and stops in
 * the flanks of a gene do not cut it short.
 */
export function betterCodes(sequences: readonly string[], geneticCode: number): number[] {
  const sample = evenSample(sequences.toSorted(), RECORDS_TO_TELL_CODES);
  const isMost = (some: readonly unknown[]): boolean => 2 * some.length > sample.length;
  const fitOf = (padded: string, code: number): { padded: string; stops: number; open: number } => {
    const { aminoAcids, core } = readingOf(padded, code);
    return { padded, stops: innerStops(aminoAcids)[0].length, open: lengthOf(core) / padded.length };
  };
  const stopped = sample
    .map((letters) => fitOf(padEnds(letters, mostOpenFrame(letters, geneticCode)), geneticCode))
    .filter(({ stops, open }) => stops >= 2 && open < WHOLE_GENE);
  if (!isMost(stopped)) return [];
  return [...COMMON_CODES.keys()].filter((code) =>
    isMost(
      stopped.filter((given) => {
        const { stops, open } = fitOf(given.padded, code);
        return 4 * stops <= given.stops && open >= WHOLE_GENE;
      }),
    ),
  );
}

type Faults = Record<'frameshifts' | 'innerStops', number[]>;

function faultsOf(padded: string, protein: string): Faults {
  const faults: Faults = { frameshifts: [], innerStops: [] };
  const lastWholeCodon = protein.length - (padded.endsWith(GAP) ? 2 : 1);
  let pads = 0;
  for (const { 0: aminoAcid, index: n } of protein.matchAll(/[X*]/g)) {
    const position = 3 * n - pads + 1;
    const missing = padded.slice(3 * n, 3 * n + 3).split(GAP).length - 1;
    if (aminoAcid === '*' && n < lastWholeCodon) faults.innerStops.push(position);
    if (missing > 0 && n > 0 && n < protein.length - 1) faults.frameshifts.push(position);
    pads += missing;
  }
  return faults;
}

function describePositions(positions: readonly number[]): string {
  const more = positions.length - MOST_PLACES_TOLD;
  const told = positions.slice(0, MOST_PLACES_TOLD).join(', ') + (more > 0 ? ` and ${more} more` : '');
  return ` at letter${positions.length > 1 ? 's' : ''} ${told}`;
}

/**
 * Finds each record's codons, and warns of what is unusual in them. `records` have no gaps. `fixed` are relatives,
 * padded to whole codons.
 */
export function translateAll(
  records: readonly Sequence[],
  { geneticCode = 1, onWarning }: CodonOptions,
  fixed?: readonly string[],
): Translation {
  const sequences = records.map(({ letters }) => letters);
  const better = betterCodes(sequences, geneticCode);
  if (better.length > 0) {
    const codes = better.map((code) => `${code} (${COMMON_CODES.get(code)})`).join(' or ');
    onWarning?.(`genetic code ${codes} fits far better than ${geneticCode}; name it with --genetic-code`);
  }
  // The false stops of a wrong code would hide the frames.
  const padded = padToCodons(sequences, better[0] ?? geneticCode, fixed);
  const proteins = records.map((record, i) => ({ ...record, letters: translate(padded[i], geneticCode) }));

  const names = distinctNames(records);
  const genes = names.map((name, i) => ({
    name,
    padded: padded[i],
    ...faultsOf(padded[i], proteins[i].letters),
  }));
  const cut = genes.filter(({ padded }) => padded.startsWith(GAP) || padded.endsWith(GAP));
  if (cut.length > 0) onWarning?.(`starts or ends within a codon: ${listNames(cut)}`);
  const placesOf = (kind: keyof Faults, words: string): Place[] => {
    const faulty = genes.filter((gene) => gene[kind].length > 0);
    if (faulty.length > 0)
      onWarning?.(`${words}: ${listNames(faulty, (gene) => describePositions(gene[kind]))}`);
    return faulty.flatMap((gene) => gene[kind].map((position) => ({ name: gene.name, position })));
  };
  const findings = {
    geneticCode,
    frameshifts: placesOf('frameshifts', 'a frameshift'),
    innerStops: placesOf('innerStops', `an inner stop under genetic code ${geneticCode}`),
  };
  return { proteins, padded, findings };
}
