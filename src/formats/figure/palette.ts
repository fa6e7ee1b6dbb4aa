import type { SequenceType } from '../../sequence.js';

export interface ResidueClass {
  label: string;
  letters: string;
  /** A background under black text. */
  colour: string;
}

/** Proteins are grouped as in Clustal X. */
export const PALETTES: Readonly<Record<SequenceType, readonly ResidueClass[]>> = {
  protein: [
    { label: 'hydrophobic', letters: 'ACFILMVW', colour: '#a9c8f5' },
    { label: 'positive', letters: 'KR', colour: '#f5a9a0' },
    { label: 'negative', letters: 'DE', colour: '#dcb0ea' },
    { label: 'polar', letters: 'NQST', colour: '#aee0a8' },
    { label: 'aromatic', letters: 'HY', colour: '#9fe0df' },
    { label: 'glycine', letters: 'G', colour: '#f8c98f' },
    { label: 'proline', letters: 'P', colour: '#efe78a' },
  ],
  dna: [
    { label: 'A', letters: 'A', colour: '#aee0a8' },
    { label: 'C', letters: 'C', colour: '#a9c8f5' },
    { label: 'G', letters: 'G', colour: '#f8c98f' },
    { label: 'T or U', letters: 'TU', colour: '#f5a9a0' },
  ],
};

/** Makes a function that passes each run of letters of one class, with the class's index, through `wrap`. */
export function colourRuns(
  type: SequenceType,
  wrap: (run: string, index: number) => string,
): (residues: string) => string {
  const classes = PALETTES[type];
  const runs = new RegExp(classes.map(({ letters }) => `[${letters}]+`).join('|'), 'gi');
  const indexOf = (run: string): number =>
    classes.findIndex(({ letters }) => letters.includes(run[0].toUpperCase()));
  return (residues) => residues.replace(runs, (run) => wrap(run, indexOf(run)));
}
