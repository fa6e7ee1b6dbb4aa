// The character matrix of a NEXUS file (Maddison, Swofford and Maddison 1997).
import { distinctNames, GAP, type Sequence } from '../sequence.js';
import { labelsOf, type Style } from './blocks.js';
import { append, checkCount, type Contents, type Entry } from './entries.js';
import { FormatError, linesOf, quote, quoteWord, unquoteWord, type Line, type Text } from './lines.js';

export const NEXUS_HEADER = /^#NEXUS\b/i;

const NEEDS_QUOTES = /[^\w.|]|^\d+$/;
const ROW = /^('(?:[^']|'')*'|\S+)\s*(.*)/;

/** The IUPAC code of a set of bases, by bits: A 1, C 2, G 4 and T 8. */
const AMBIGUITY_CODES = '?ACMGRSVTWYHKDBN';

/** Lines without their comments, which nest. A semicolon ends a command, and comes as a line of its own. */
function* commandLines(text: Text): Generator<Line> {
  let depth = 0;
  for (const { number, text: raw } of linesOf(text)) {
    let kept = '';
    const tokens = /(?<![^\s=(,])'(?:[^']|'')*'|[^[\];']+|./y;
    for (let token; (token = tokens.exec(raw));) {
      let [part] = token;
      // Within a comment, a quote hides nothing.
      if (depth > 0 && part.startsWith("'")) [part, tokens.lastIndex] = ['', token.index + 1];
      if (part === '[') depth++;
      else if (depth > 0) depth -= Number(part === ']');
      else if (part !== ';') kept += part;
      else {
        if (kept.trim()) yield { number, text: kept.trim() };
        yield { number, text: ';' };
        kept = '';
      }
    }
    if (kept.trim()) yield { number, text: kept.trim() };
  }
}

export function readNexus(text: Text): Contents {
  let entries: Entry[] | undefined;
  let block = '';
  let settings = '';
  let command: Line[] = [];
  for (const line of commandLines(text)) {
    if (line.text !== ';') {
      if (!NEXUS_HEADER.test(line.text)) command.push(line);
      else command = [{ ...line, text: line.text.slice('#NEXUS'.length).trim() }].filter((rest) => rest.text);
      continue;
    }
    const name = /^[a-z]*/i.exec(command[0]?.text ?? '')![0].toUpperCase();
    const words = (): string => command.map((each) => each.text).join(' ');
    if (name === 'BEGIN') block = words();
    else if (!/^\S+\s+(TAXA|DATA|CHARACTERS)$/i.test(block)) block = '';
    else if (name === 'DIMENSIONS' || name === 'FORMAT') settings = `${words()} ${settings}`;
    else if (name === 'MATRIX' && entries) return { entries, hasMore: true };
    else if (name === 'MATRIX') entries = readMatrix(command, settings);
    command = [];
  }
  if (entries) return { entries };
  if (!/^MATRIX/i.test(command[0]?.text ?? ''))
    throw new FormatError('this NEXUS file has no DATA or CHARACTERS matrix');
  throw new FormatError("the matrix is cut short: it does not end with ';'", command[0].number);
}

function readMatrix([first, ...lines]: Line[], settings: string): Entry[] {
  const setting = (key: string): string | undefined => {
    const found = new RegExp(`\\b${key}\\b(?:\\s*=\\s*["']?([^\\s"']+))?`, 'i').exec(settings);
    return found ? (found[1] ?? 'yes') : undefined;
  };
  const isSet = (key: string): boolean => /^y/i.test(setting(key) ?? '');
  for (const key of ['transpose', 'nolabels', 'tokens']) {
    if (isSet(key))
      throw new FormatError(`a NEXUS matrix with ${key.toUpperCase()} is not read`, first.number);
  }
  const [count, width] = [Number(setting('ntax')), Number(setting('nchar'))];
  const [gap = GAP, sameAsFirst, type = ''] = ['gap', 'matchchar', 'datatype'].map(setting);
  if (!(width > 0)) throw new FormatError('the matrix has no DIMENSIONS with NCHAR', first.number);
  const isInterleaved = isSet('interleave');

  const entries = new Map<string, Entry>();
  let entry: Entry | undefined;
  for (const line of [{ ...first, text: first.text.slice('MATRIX'.length).trim() }, ...lines]) {
    let residues = line.text;
    if (residues === '') continue;
    if (!entry || isInterleaved || entry.letters.length >= width) {
      const [, word, rest] = ROW.exec(line.text)!;
      const name = unquoteWord(word).trim().replace(/\s+/g, '_');
      entry = entries.get(name) ?? { name, letters: '', line: line.number };
      if (entry.letters.length >= width) throw new FormatError(`duplicate name ${quote(name)}`, line.number);
      checkCount(entries.set(name, entry).size, line.number);
      residues = rest;
    }
    residues = residues.replace(/[{(]([a-z,\s]+)[})]/gi, (_, set: string) => codeOfSet(set, type));
    residues = residues.replace(/\s+/g, '').replaceAll(gap, GAP);
    if (sameAsFirst && residues.includes(sameAsFirst)) {
      const [{ letters: model }] = entries.values();
      const start = entry.letters.length;
      residues = Array.from(residues, (letter, x) =>
        letter === sameAsFirst ? model.charAt(start + x) : letter,
      ).join('');
    }
    // Spaces are gone, so a digit is no position number but a state of some other kind of data.
    if (/\d/.test(residues))
      throw new FormatError(`stray digit in the row ${quote(entry.name)}`, line.number);
    append(entry, { ...line, text: residues });
  }
  for (const { name, letters, line } of entries.values()) {
    if (letters.length !== width)
      throw new FormatError(`${quote(name)} has ${letters.length} of the stated ${width} columns`, line);
  }
  if (count && count !== entries.size)
    throw new FormatError(`${entries.size} of the stated ${count} rows`, first.number);
  return [...entries.values()];
}

/** One letter for a choice of several, such as {AG}. */
function codeOfSet(set: string, type: string): string {
  if (/^protein/i.test(type)) return 'X';
  const bits = [/a/i, /c/i, /g/i, /[tu]/i].reduce((sum, base, i) => sum + (base.test(set) ? 1 << i : 0), 0);
  return AMBIGUITY_CODES[bits];
}

export function* writeNexus(rows: readonly Sequence[], { type, paint }: Style): Generator<string> {
  const names = distinctNames(rows).map((name) => ({ name: quoteWord(name, NEEDS_QUOTES) }));
  const labels = labelsOf(names, 2);
  const holds = (letter: RegExp): boolean => rows.some(({ letters }) => letter.test(letters));
  const datatype = type === 'dna' && holds(/u/i) && !holds(/t/i) ? 'rna' : type;
  yield '#NEXUS\n\nbegin data;';
  yield `  dimensions ntax=${rows.length} nchar=${rows[0].letters.length};`;
  yield `  format datatype=${datatype} missing=? gap=-;`;
  yield '  matrix';
  for (const [i, { letters }] of rows.entries()) yield labels[i] + paint(letters);
  yield '  ;\nend;';
}
