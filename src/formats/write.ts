import { InputError } from '../errors.js';
import { distinctNames, NOT_IN_A_ROW, type Sequence, type SequenceType } from '../sequence.js';
import { markInsertions } from './a3m.js';
import type { Style } from './blocks.js';
import { writeClustal } from './clustal.js';
import { writeFasta } from './fasta.js';
import { checkColumns, writeSvg } from './figure/svg.js';
import { quote } from './lines.js';
import { writeMsf } from './msf.js';
import type { OutputFormat } from './names.js';
import { writeNexus } from './nexus.js';
import { writePhylip } from './phylip.js';
import { writeStockholm } from './stockholm.js';

/** Each gives one or more lines at a time, without the last line break. */
const WRITERS: Record<OutputFormat, (rows: readonly Sequence[], style: Style) => Iterable<string>> = {
  fasta: writeFasta,
  clustal: writeClustal,
  msf: writeMsf,
  stockholm: writeStockholm,
  phylip: writePhylip,
  nexus: writeNexus,
  a2m: (rows, style) => writeFasta(markInsertions(rows, '.'), style),
  // Many readers of A3M take a record for two lines.
  a3m: (rows, style) => writeFasta(markInsertions(rows, ''), { ...style, lineWidth: Infinity }),
  svg: writeSvg,
};

/** In the others, a row starts with one bare word. */
const TAKES_ANY_HEADER: readonly OutputFormat[] = ['fasta', 'a2m', 'a3m', 'nexus', 'svg'];

const PIECE_LENGTH = 1 << 18;

export interface FormatOptions {
  /** FASTA by default. */
  format?: OutputFormat;
  /** For the headers of MSF and NEXUS, and Clustal's marks. By default, rows of A, C, G, T, U and N are `dna`. */
  type?: SequenceType;
  /** Of each column, from 0 to 1. Stockholm holds it as PP lines, and `svg` draws it as a track. */
  confidence?: ArrayLike<number>;
  /** For `svg`: the columns to draw, counted from 1. All by default. */
  columns?: readonly [first: number, last: number];
}

/** The text of an alignment file. FASTA also takes sequences that are not aligned. */
export function formatAlignment(rows: readonly Sequence[], options: FormatOptions = {}): string {
  const { format = 'fasta', confidence, columns } = options;
  const type = options.type ?? (rows.some(({ letters }) => /[^ACGTUN?-]/i.test(letters)) ? 'protein' : 'dna');
  if (!Object.hasOwn(WRITERS, format)) {
    throw new InputError(`unknown format "${format}"; choose from ${Object.keys(WRITERS).join(', ')}`);
  }
  if (rows.length === 0) throw new InputError('there are no sequences to write');
  const width = rows[0].letters.length;
  if (format !== 'fasta' && rows.some(({ letters }) => letters.length !== width)) {
    throw new InputError(`${format} needs rows of equal length`);
  }
  if (
    confidence &&
    (confidence.length !== width || Array.from(confidence).some((p) => !(p >= 0 && p <= 1)))
  ) {
    throw new InputError(`confidence must be a number from 0 to 1 for each of the ${width} columns`);
  }
  if (columns && format !== 'svg')
    throw new InputError(`only svg can show a range of columns, not ${format}`);
  checkColumns(columns, width);
  // Nothing reads a figure back, so it can show any name.
  if (format !== 'svg') checkWritable(rows, format);
  return [...formatInPieces(rows, format, { type, confidence, columns, paint: (residues) => residues })].join(
    '',
  );
}

/** The same text piece by piece, so that it may be larger than a string can be. The rows are not checked. */
export function* formatInPieces(
  rows: readonly Sequence[],
  format: OutputFormat,
  style: Style,
): Generator<string> {
  let piece = '';
  for (const lines of WRITERS[format](rows, style)) {
    piece += `${lines}\n`;
    if (piece.length < PIECE_LENGTH) continue;
    yield piece;
    piece = '';
  }
  yield piece;
}

/** Refuses what readers of the format would silently drop or misread. */
export function checkWritable(sequences: readonly Sequence[], format: OutputFormat): void {
  for (const { name, description = '', letters } of sequences) {
    if (!/^\S+$/.test(name)) throw unwritable(name, format, 'a name is one word');
    if (/[\r\n]/.test(description)) throw unwritable(name, format, 'a description is one line');
    if (NOT_IN_A_ROW.test(letters)) throw unwritable(name, format, "a row holds only letters and '*?!-'");
  }
  checkHeaders(sequences, format);
}

/** All that a format can have against sequences from several files. */
export function checkHeaders(sequences: readonly Sequence[], format: OutputFormat): void {
  checkNames(sequences, format);
  if (TAKES_ANY_HEADER.includes(format)) checkDistinct(distinctNames(sequences), format);
}

/** All that a format can have against sequences that were read from a file. */
export function checkNames(sequences: readonly Sequence[], format: OutputFormat): void {
  if (TAKES_ANY_HEADER.includes(format)) return;
  const names = sequences.map(({ name }) => name);
  const markup = names.find((name) => /^([#;>]|\/\/)/.test(name));
  if (markup) throw unwritable(markup, format, 'its start reads as markup; rename it or use FASTA');
  checkDistinct(names, format, '; only the first word of a header is kept, so rename it or use FASTA');
}

function checkDistinct(names: readonly string[], format: OutputFormat, hint = ''): void {
  const seen = new Set<string>();
  const repeated = names.find((name) => seen.size === seen.add(name).size);
  if (repeated) throw unwritable(repeated, format, `duplicate name${hint}`);
}

function unwritable(name: string, format: OutputFormat, cause: string): InputError {
  return new InputError(`cannot write ${quote(name)} as ${format}: ${cause}`);
}
