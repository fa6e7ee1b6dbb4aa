// The character matrix of a NEXUS file (Maddison, Swofford and Maddison 1997).
import { distinctNames, type Sequence, type SequenceType } from '../sequence.js';
import { labelsOf, type Style } from './blocks.js';
import { append, checkCount, type Contents, type Entry } from './entries.js';
import { FormatError, linesOf, quote, quoteWord, unquoteWord, type Line, type Text } from './lines.js';
import { settingIn, symbolTranslator } from './settings.js';

export const NEXUS_HEADER = /^#NEXUS\b/i;

const NEEDS_QUOTES = /[^\w.|]|^\d+$/;
const ROW = /^(?:"([^"]*)"|('(?:[^']|'')*'|\S+))\s*(.*)/s;

/** The IUPAC code of a set of bases, by bits: A 1, C 2, G 4 and T 8. */
const AMBIGUITY_CODES = '?ACMGRSVTWYHKDBN';

/** What IQ-TREE refuses unless it is declared, in each case. It knows the ambiguity codes of RNA only with T. */
const EQUATES: Record<SequenceType | 'rna', Record<string, string>> = {
  rna: { Y: '{CU}', K: '{GU}', W: '{AU}', B: '{CGU}', D: '{AGU}', H: '{ACU}', N: '{ACGU}', X: '{ACGU}' },
  dna: { U: 'T' },
  protein: { O: '?' },
};

/** Lines without their comments, which nest. A semicolon ends a command, and comes as a line of its own. */
function* commandLines(text: Text): Generator<Line> {
  let depth = 0;
  for (const { number, text: raw } of linesOf(text)) {
    let kept = '';
    const tokens = /(?<![^\s=(,])(?:'(?:[^']|'')*'|"[^"]*")|[^[\];'"]+|./y;
    for (let token; (token = tokens.exec(raw));) {
      let [part] = token;
      // Within a comment, a quote hides nothing.
      if (depth > 0 && /^['"]/.test(part)) [part, tokens.lastIndex] = ['', token.index + 1];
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
  let matrix: Contents | undefined;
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
    else if (name === 'MATRIX' && matrix) return { ...matrix, hasMore: true };
    else if (name === 'MATRIX') matrix = readMatrix(command, settings);
    command = [];
  }
  if (matrix) return matrix;
  if (!/^MATRIX/i.test(command[0]?.text ?? ''))
    throw new FormatError('this NEXUS file has no DATA or CHARACTERS matrix');
  throw new FormatError("the matrix is cut short: it does not end with ';'", command[0].number);
}

function readMatrix([first, ...others]: Line[], settings: string): Contents {
  const setting = (key: string): string | undefined => settingIn(settings, key);
  const isSet = (key: string): boolean => /^y/i.test(setting(key) ?? '');
  for (const key of ['transpose', 'nolabels', 'tokens']) {
    if (isSet(key))
      throw new FormatError(`a NEXUS matrix with ${key.toUpperCase()} is not read`, first.number);
  }
  const [count, width] = [Number(setting('ntax')), Number(setting('nchar'))];
  const [gap, missing, match, type = ''] = ['gap', 'missing', 'matchchar', 'datatype'].map(setting);
  if (!(width > 0)) throw new FormatError('the matrix has no DIMENSIONS with NCHAR', first.number);
  const translate = symbolTranslator({ gap, missing, match });
  const lines = [{ ...first, text: first.text.slice('MATRIX'.length).trim() }, ...others].filter(
    ({ text }) => text,
  );
  // Otherwise only NCHAR tells a name from the rest of a row.
  const hasNameOnEachLine = isSet('interleave') || lines.length === count;
  const wrongWidth = ({ name, letters }: Entry, line: number): FormatError =>
    new FormatError(`${quote(name)} has ${letters.length} columns, but NCHAR is ${width}`, line);

  const entries = new Map<string, Entry>();
  let entry: Entry | undefined;
  for (const line of lines) {
    let residues = line.text;
    const goesOn = entry && !hasNameOnEachLine && entry.letters.length < width;
    if (!entry || !goesOn) {
      const [, doubleQuoted, word, rest] = ROW.exec(line.text)!;
      const name = (doubleQuoted ?? unquoteWord(word)).trim().replace(/\s+/g, '_');
      entry = entries.get(name) ?? { name, letters: '', line: line.number };
      if (entry.letters.length >= width)
        throw new FormatError(`duplicate name ${quote(name)}, or NCHAR is too small`, line.number);
      checkCount(entries.set(name, entry).size, line.number);
      residues = rest;
    }
    residues = residues.replace(/[{(]([a-z,\s]+)[})]/gi, (_, set: string) => codeOfSet(set, type));
    residues = translate(residues.replace(/\s+/g, ''));
    if (goesOn && entry.letters && /[\d_'"|]/.test(residues)) throw wrongWidth(entry, entry.line);
    // Spaces are gone, so a digit is no position number but a state of some other kind of data.
    if (/\d/.test(residues))
      throw new FormatError(`stray digit in the row ${quote(entry.name)}`, line.number);
    append(entry, { ...line, text: residues });
    if (entry.letters.length > width) throw wrongWidth(entry, line.number);
  }
  for (const each of entries.values()) if (each.letters.length < width) throw wrongWidth(each, each.line);
  if (count && count !== entries.size)
    throw new FormatError(`${entries.size} rows, but NTAX is ${count}`, first.number);
  return { entries: [...entries.values()], ...(match && { dots: 'match' }) };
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
  const equates = Object.entries(EQUATES[datatype]).flatMap(([symbol, meaning]) =>
    [symbol, symbol.toLowerCase()]
      .filter((letter) => holds(new RegExp(letter)))
      .map((letter) => `${letter}=${meaning}`),
  );
  yield '#NEXUS\n\nbegin data;';
  yield `  dimensions ntax=${rows.length} nchar=${rows[0].letters.length};`;
  yield `  format datatype=${datatype} missing=? gap=-${equates.length > 0 ? ` equate="${equates.join(' ')}"` : ''};`;
  yield '  matrix';
  for (const [i, { letters }] of rows.entries()) yield labels[i] + paint(letters);
  yield '  ;\nend;';
}
