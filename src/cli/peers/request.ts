import type { OutputFormat } from '../../formats/names.js';
import type { SequenceType } from '../../sequence.js';
import type { Clustering } from './distance-trees.js';
import type { Distances } from './distances.js';

export type Say = (message: string) => void;

export interface Output {
  /** Standard output where there is none. */
  path?: string;
  format: OutputFormat;
  /** Clustal's first line. */
  title?: string;
}

/** What a command line of another aligner asks for, in terms that all of them share. */
export interface Request {
  /** A file of sequences to align, or to add to the `alignments`. */
  sequences?: string;
  /** Files of alignments whose columns stay. */
  alignments: string[];
  /** MAFFT's table of the groups among the `sequences` that are aligned already. */
  groups?: string;
  /** Put before the names of the alignments' rows. */
  alignedPrefix?: string;
  /** Added sequences come before the alignments' rows. */
  putsAddedFirst?: boolean;
  keepLength?: boolean;
  /** Columns of the alignments that hold only gaps are removed. */
  dropsGapColumns?: boolean;
  /** Which symbols that are no letters count as residues. The others are left out. */
  keptSymbols?: 'none' | 'punctuation' | 'all';
  /** An input without letters is no error. */
  takesEmptyInput?: boolean;
  /** Where the places of added letters go: all of them, or only those that `keepLength` drops. */
  map?: { path?: string; isCompact: boolean };
  /** Added sequences with a greater share of ambiguous letters are left out. */
  maxAmbiguous?: number;
  maxCount?: number;
  maxLength?: number;
  type?: SequenceType;
  adjustDirection?: boolean;
  order?: 'input' | 'tree';
  tree?: string;
  treesOut?: string[];
  /** MAFFT names a tree's leaves so, and reads a tree as a list of merges. */
  leaves?: 'numbered names' | 'numbers';
  /** The tree is made so from the rows of the input, if they are aligned. */
  clustering?: Clustering;
  distances?: Distances;
  /** Only a tree or distances are wanted. The `outputs` get the records as they came. */
  skipsAlignment?: boolean;
  outputs: Output[];
  /** An output that exists is an error. */
  keepsOldFiles?: boolean;
  letterCase?: 'upper' | 'lower for nucleotides';
  lineWidth?: number;
  /** Names are cut to this length outside FASTA. */
  nameLength?: number;
  /** A name in PHYLIP is the start of the whole header, not of its first word. */
  cutsHeadersForPhylip?: boolean;
  /** A header loses its outer spaces, and has one space after its first word. */
  tidiesHeaders?: boolean;
  countsResidues?: boolean;
  threads?: number;
  timeLimitSeconds?: number;
  quiet?: boolean;
  /** Messages go here too. */
  log?: { path: string; appends?: boolean };
}

/** Another aligner's command line. */
export interface Dialect {
  /** Gives a text to print in place of a request, for help or the version. */
  parse(args: readonly string[], onNote: (note: string) => void): Request | string;
  /** The descriptor on which that program prints such a text. */
  textFile: number;
  /** That program's name and version, as it spells them. */
  standsFor: string;
}
