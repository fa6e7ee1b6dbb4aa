import type { SequenceType } from '../../sequence.js';
import { letterIndex, type Consensus } from './consensus.js';
import { PALETTES, type ResidueClass } from './palette.js';

export interface Scheme {
  name: string;
  /** Backgrounds under black text. */
  legend: readonly { label: string; colour: string }[];
  /** The place in the legend of a `letterIndex` in a column, or -1. */
  classOf(letter: number, column: number): number;
}

/** Okabe and Ito (2008) chose these to stay distinct under every common colour blindness. */
const OKABE_ITO: Record<SequenceType, string[]> = {
  protein: ['#56b4e9', '#d55e00', '#cc79a7', '#009e73', '#bbbbbb', '#e69f00', '#f0e442'],
  dna: ['#009e73', '#56b4e9', '#f0e442', '#d55e00'],
};

/** The groups and hues of Jalview's scheme of this name. */
const ZAPPO: ResidueClass[] = [
  { label: 'aliphatic', letters: 'ILVAM', colour: '#ffafaf' },
  { label: 'aromatic', letters: 'FWY', colour: '#ffc800' },
  { label: 'positive', letters: 'KRH', colour: '#9696ff' },
  { label: 'negative', letters: 'DE', colour: '#ff5a5a' },
  { label: 'hydrophilic', letters: 'STNQ', colour: '#6eff6e' },
  { label: 'proline, glycine', letters: 'PG', colour: '#ff78ff' },
  { label: 'cysteine', letters: 'C', colour: '#ffff50' },
];

/** Taylor (1997) sets the amino acids round the colour wheel in this order, from red. */
const TAYLOR = Array.from('DSTGPCAVILMFYWHRKNQE', (letter, i) => ({
  label: letter,
  letters: letter,
  colour: `hsl(${i <= 10 ? 12 * i : 24 * i - 120}, 100%, 74%)`,
}));

/** By the hydropathy of Kyte and Doolittle (1982). */
const HYDROPHOBICITY: ResidueClass[] = [
  { label: 'very hydrophobic', letters: 'IVL', colour: '#ef8a62' },
  { label: 'hydrophobic', letters: 'FCMA', colour: '#fdcdb2' },
  { label: 'neutral', letters: 'GTSWYP', colour: '#e4e4e4' },
  { label: 'hydrophilic', letters: 'HEQDNKR', colour: '#92c5de' },
];

const PURINES: ResidueClass[] = [
  { label: 'purine', letters: 'AGR', colour: '#fdb863' },
  { label: 'pyrimidine', letters: 'CTUY', colour: '#b2abd2' },
];

const IDENTITY = [
  { least: 0.8, label: 'in over 80% of rows', colour: '#7f9df0' },
  { least: 0.6, label: 'over 60%', colour: '#aabdf5' },
  { least: 0.4, label: 'over 40%', colour: '#d7e0fb' },
];

/** The first is the default. */
export function schemesFor(type: SequenceType, consensus: Consensus): Scheme[] {
  const safe = PALETTES[type].map((group, i) => ({ ...group, colour: OKABE_ITO[type][i] }));
  const palettes: Record<string, readonly ResidueClass[]> =
    type === 'protein'
      ? { Clustal: PALETTES.protein, Zappo: ZAPPO, Taylor: TAYLOR, Hydrophobicity: HYDROPHOBICITY }
      : { Nucleotide: PALETTES.dna, 'Purine, pyrimidine': PURINES };
  return [
    ...Object.entries({ ...palettes, 'Colour-blind safe': safe }).map(([name, all]) => byLetter(name, all)),
    {
      name: 'Identity',
      legend: IDENTITY,
      classOf: (letter, column) =>
        letter === consensus.letters[column]
          ? IDENTITY.findIndex(({ least }) => consensus.shares[column] > least)
          : -1,
    },
    byLetter('None', []),
  ];
}

/** The colour behind a row's letter, if it has one. */
export function colourOf(scheme: Scheme, letters: string, column: number): string | undefined {
  const index = scheme.classOf(letterIndex(letters.charCodeAt(column)), column);
  return index < 0 ? undefined : scheme.legend[index].colour;
}

function byLetter(name: string, legend: readonly ResidueClass[]): Scheme {
  const classes: number[] = [];
  legend.forEach(({ letters }, index) => {
    for (const letter of letters) classes[letterIndex(letter.charCodeAt(0))] = index;
  });
  return { name, legend, classOf: (letter) => classes[letter] ?? -1 };
}
