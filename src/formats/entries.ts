// What every reader shares: the rules for names and residues.
import { GAP, headerOf, NOT_IN_A_ROW, type Sequence } from '../sequence.js';
import { MAX_LENGTH, MAX_SEQUENCES } from './limits.js';
import { FormatError, quote, splitFirstWord, type Line } from './lines.js';

/** A sequence as read, with its gaps and the line that names it. */
export interface Entry extends Sequence {
  line: number;
}

export interface Contents {
  entries: Entry[];
  /** The columns that a reference alignment marks as reliable. */
  core?: boolean[];
  /** A row may stop at its last letter. */
  omitsEndGaps?: boolean;
  /** The file goes on with further alignments. */
  hasMore?: boolean;
  /** The names of records that hold no sequence, and were left out. */
  skipped?: string[];
  /** A row may lack the gaps that face other rows' lower-case insertions, as in A3M. */
  mayOmitInsertGaps?: boolean;
}

const POSITION_NUMBERS = /(?<!\S)\d+(?!\S)/g;
const STRAY = /[^A-Za-z*?!.~\s-]/u;

/** Starts the entry of a header such as "name and its description". */
export function entryOfHeader(header: string, line: number): Entry {
  const [name, description] = splitFirstWord(header.trim());
  return { name, description, letters: '', line };
}

/** Letters and gaps, without spaces and position numbers. */
export function residuesOf({ number, text }: Line, hint = () => ''): string {
  if (!NOT_IN_A_ROW.test(text)) return text;
  const unnumbered = text.replace(POSITION_NUMBERS, '');
  const stray = STRAY.exec(unnumbered)?.[0];
  if (stray) throw new FormatError(`stray character ${describe(stray)} in ${quote(text)}${hint()}`, number);
  // Unlike a replacement, a join gives one flat string: a row with many dots would take 30 times the memory.
  return unnumbered.split(/\s+/).join('').split(/[.~]/).join(GAP);
}

function describe(character: string): string {
  if (/[!-~]/.test(character)) return `'${character}'`;
  const code = `U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0')}`;
  return /\p{C}/u.test(character) ? code : `'${character}' (${code})`;
}

export function checkCount(count: number, line: number): void {
  if (count > MAX_SEQUENCES) throw new FormatError(`more sequences than the limit of ${MAX_SEQUENCES}`, line);
}

export function checkLength(length: number, { name, line }: Entry): void {
  if (length <= MAX_LENGTH) return;
  throw new FormatError(`${quote(name)} is longer than the limit of ${MAX_LENGTH} letters`, line);
}

export function append(entry: Entry, line: Line): void {
  // A line too long to be within the limit is refused before it is copied.
  checkLength(line.text.length / 2, entry);
  entry.letters += residuesOf(line);
  checkLength(entry.letters.length, entry);
}

export function duplicateName(name: string, first: number, again: number): FormatError {
  return new FormatError(`duplicate name ${quote(name)}, first used on line ${first}`, again);
}

/** Records may share a name, as "Homo sapiens" and "Homo erectus" do, but not their whole header. */
export function checkEntries(entries: readonly Entry[], isLenient = false): void {
  if (entries.length === 0) throw new FormatError('the file is empty of sequences');
  const firstLines = new Map<string, number>();
  const mayRepeat = new Set(entries.map(({ name }) => name)).size < entries.length;
  for (const entry of entries) {
    const { name, letters, line } = entry;
    if (name === '') throw new FormatError('a sequence has no name', line);
    const control = /\p{Cc}/u.exec(name)?.[0];
    if (control) throw new FormatError(`stray character ${describe(control)} in a name`, line);
    if (isLenient) continue;
    if (mayRepeat) {
      const header = headerOf(entry);
      if (firstLines.has(header)) throw duplicateName(header, firstLines.get(header)!, line);
      firstLines.set(header, line);
    }
    if (!/[a-z?]/i.test(letters)) throw new FormatError(`the sequence ${quote(name)} is empty`, line);
  }
}

export function checkEqualLengths(entries: readonly Entry[], meaning: string): void {
  const [first] = entries;
  const odd = entries.find(({ letters }) => letters.length !== first.letters.length);
  if (!odd) return;
  const widthOf = ({ name, letters }: Entry): string => `${quote(name)} has ${letters.length} columns`;
  throw new FormatError(`${widthOf(odd)} but ${widthOf(first)}: ${meaning}`, odd.line);
}
