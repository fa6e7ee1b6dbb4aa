import { InputError } from '../errors.js';
import type { Sequence, SequenceType } from '../sequence.js';
import type { Style } from './blocks.js';
import { writeClustal } from './clustal.js';
import { writeFasta } from './fasta.js';
import { quote } from './lines.js';
import { writeMsf } from './msf.js';
import type { OutputFormat } from './names.js';
import { writePhylip } from './phylip.js';
import { writeStockholm } from './stockholm.js';

const WRITERS: Record<OutputFormat, (rows: readonly Sequence[], style: Style) => string[]> = {
  fasta: writeFasta,
  clustal: writeClustal,
  msf: writeMsf,
  stockholm: writeStockholm,
  phylip: writePhylip,
};

export interface FormatOptions {
  /** FASTA by default. */
  format?: OutputFormat;
  /** Sets MSF's header and Clustal's conservation marks. By default, rows of A, C, G, T, U and N are `dna`. */
  type?: SequenceType;
}

/** The text of an alignment file. FASTA also takes sequences that are not aligned. */
export function formatAlignment(rows: readonly Sequence[], options: FormatOptions = {}): string {
  const { format = 'fasta' } = options;
  const type = options.type ?? (rows.some(({ letters }) => /[^ACGTUN-]/i.test(letters)) ? 'protein' : 'dna');
  return formatInStyle(rows, format, { type, paint: (residues) => residues });
}

export function formatInStyle(rows: readonly Sequence[], format: OutputFormat, style: Style): string {
  if (!Object.hasOwn(WRITERS, format)) {
    throw new InputError(`unknown format "${format}"; choose from ${Object.keys(WRITERS).join(', ')}`);
  }
  if (rows.length === 0) throw new InputError('there are no sequences to write');
  if (format !== 'fasta' && rows.some(({ letters }) => letters.length !== rows[0].letters.length)) {
    throw new InputError(`${format} needs rows of equal length`);
  }
  checkWritable(rows, format);
  return `${WRITERS[format](rows, style).join('\n')}\n`;
}

/** Refuses what readers of the format would silently drop or misread. */
export function checkWritable(sequences: readonly Sequence[], format: OutputFormat): void {
  const names = new Set<string>();
  for (const { name, description = '', letters } of sequences) {
    const refuse = (cause: string): never => {
      throw new InputError(`cannot write ${quote(name)} as ${format}: ${cause}`);
    };
    if (!/^\S+$/.test(name)) refuse('a name is one word');
    if (names.has(name)) refuse('duplicate name');
    if (/[\r\n]/.test(description)) refuse('a description is one line');
    if (/[^A-Za-z*-]/.test(letters)) refuse("a row holds only letters, '*' and '-'");
    if (format !== 'fasta' && /^([#;>]|\/\/)/.test(name))
      refuse('its start reads as markup; rename it or use FASTA');
    names.add(name);
  }
}
