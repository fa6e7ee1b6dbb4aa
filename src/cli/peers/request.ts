import type { OutputFormat } from '../../formats/names.js';
import type { SequenceType } from '../../sequence.js';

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
  /** Trees are read and written with MAFFT's numbers for the sequences. */
  numbersTrees?: boolean;
  /** Standard output where there is no path. */
  outputs: { path?: string; format: OutputFormat }[];
  /** An output that exists is an error. */
  keepsOldFiles?: boolean;
  letterCase?: 'upper' | 'lower for nucleotides';
  lineWidth?: number;
  /** Names are cut to this length outside FASTA. */
  nameLength?: number;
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
}
