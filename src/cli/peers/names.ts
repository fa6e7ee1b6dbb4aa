// The stand-ins name each record by its whole header. Trees and most formats have room for less.
import { splitFirstWord } from '../../formats/lines.js';
import type { OutputFormat } from '../../formats/names.js';
import { listNames } from '../../msa/records/messages.js';
import { distinctNames, type Sequence } from '../../sequence.js';
import { numberedName } from './mafft-files.js';
import type { Request, Say } from './request.js';

/** All three programs write strict PHYLIP. */
const PHYLIP_NAME_LENGTH = 10;

export function withShortName(record: Sequence): Sequence {
  const [name, description] = splitFirstWord(record.name.trim());
  return { ...record, name, description };
}

export function leafNames(records: readonly Sequence[], { leaves }: Request): string[] {
  if (leaves === 'numbers') return records.map((_, i) => String(i + 1));
  return leaves === 'numbered names' ? records.map(numberedName) : distinctNames(records.map(withShortName));
}

/** Like the other programs, this writes names that clash once they are cut. */
export function withNamesFor(
  format: OutputFormat,
  rows: readonly Sequence[],
  { nameLength, cutsHeadersForPhylip }: Request,
  say: Say,
): readonly Sequence[] {
  if (format === 'fasta') return rows;
  const length = nameLength ?? (format === 'phylip' ? PHYLIP_NAME_LENGTH : Infinity);
  const named = rows.map((row) => {
    const whole =
      format === 'phylip' && cutsHeadersForPhylip
        ? { ...row, name: row.name.replace(/[()[\]:;,\t]/g, '_') }
        : withShortName(row);
    return { ...whole, name: [...whole.name].slice(0, length).join('') };
  });
  const seen = new Set<string>();
  const repeated = named.filter(({ name }) => seen.size === seen.add(name).size);
  if (repeated.length > 0) say(`the ${format} output has more than one row named ${listNames(repeated)}`);
  return named;
}
