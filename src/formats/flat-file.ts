// The records of GenBank and GenPept, and of EMBL and UniProt: tagged lines, then residues up to '//'.
import { append, checkCount, type Contents, type Entry } from './entries.js';
import { FormatError, LineReader, quote, type Line, type Text } from './lines.js';

interface Dialect {
  start: RegExp;
  /** The line above the residues. */
  residuesStart: RegExp;
  tag: RegExp;
  /** From the fields above the residues, by their tags. */
  label(fields: Partial<Record<string, string>>): { name?: string; description?: string };
}

/** Editors of plasmids fill an unknown field with one of these. */
const PLACEHOLDER = /^(\.|<?unknown|XXX$)/i;

/** EMBOSS gives a version to any name, but it means something only after one of these. */
const ACCESSION_NUMBER = /^[A-Z]{1,6}\d{5,}$/;

/** The first word of a field, unless it stands for none. */
function identifierIn(field = ''): string | undefined {
  const [word] = field.split(/[\s;]/);
  return word && !PLACEHOLDER.test(word) ? word : undefined;
}

export const GENBANK: Dialect = {
  start: /^LOCUS\s.*\d\s*(bp|aa)\b/i,
  residuesStart: /^ORIGIN(\s{2}|$)/i,
  // A line without a tag goes on with the field above it.
  tag: /^[A-Z]{5,}(?=\s{2}|\t|$)|^LOCUS/i,
  label: ({ VERSION, ACCESSION, LOCUS, DEFINITION }) => ({
    name: identifierIn(VERSION) ?? identifierIn(ACCESSION) ?? identifierIn(LOCUS),
    description: DEFINITION?.replace(/\.$/, ''),
  }),
};

export const EMBL: Dialect = {
  start: /^ID\s+\S.*(;|\b(BP|AA)\.$)/i,
  residuesStart: /^SQ(\s|$)/i,
  tag: /^[A-Z]{2}\b/i,
  label({ AC, ID = '', SV, DE }) {
    const own = identifierIn(ID);
    const accession = identifierIn(AC) ?? (ACCESSION_NUMBER.test(own ?? '') ? own : undefined);
    const version = /;\s+SV\s+(\d+);/i.exec(ID)?.[1];
    // Until 2006 the accession and its version had a line of their own.
    const name = accession && version ? `${accession}.${version}` : (identifierIn(SV) ?? accession ?? own);
    return { name, description: DE === '.' ? undefined : DE };
  },
};

/** A record is named by its accession and version, else by its first line. Case means nothing here. */
export function readFlatFile(text: Text, dialect: Dialect): Contents {
  const lines = new LineReader(text);
  const entries: Entry[] = [];
  for (let line; (line = lines.next());) {
    if (dialect.start.test(line.text))
      checkCount(entries.push(readRecord(line, lines, dialect)), line.number);
    else if (dialect.residuesStart.test(line.text) || line.text.startsWith('>')) {
      throw new FormatError(`${quote(line.text)} is outside any record`, line.number);
    }
  }
  return { entries };
}

function readRecord(first: Line, lines: LineReader, dialect: Dialect): Entry {
  const fields: Partial<Record<string, string>> = {};
  let line: Line | undefined = first;
  for (
    let tag = '';
    line && line.text !== '//' && !dialect.residuesStart.test(line.text);
    line = lines.next()
  ) {
    const newTag = dialect.tag.exec(line.text)?.[0] ?? '';
    tag = newTag.toUpperCase() || tag;
    const words = line.text.slice(newTag.length).trim();
    fields[tag] = fields[tag] ? `${fields[tag]} ${words}` : words;
  }
  const { name = '', description } = dialect.label(fields);
  const entry: Entry = { name, description, letters: '', line: first.number };
  const refusal = (cause: string): FormatError =>
    new FormatError(`the record ${quote(name)} ${cause}`, first.number);
  if (line?.text === '//') throw refusal('holds no sequence; download it with its sequence');
  while ((line = lines.next()) && line.text !== '//') {
    if (dialect.start.test(line.text)) throw refusal("does not end with '//'");
    append(entry, line);
  }
  // People trim the last '//', and edit a sequence but not its stated length. Both at once is a cut file.
  const stated = Number(/(?<!\d)(\d+)\s(bp|aa)\b/i.exec(first.text)?.[1]);
  if (!line && entry.letters.length !== stated) throw refusal("is cut short: it does not end with '//'");
  return { ...entry, letters: entry.letters.toUpperCase() };
}
