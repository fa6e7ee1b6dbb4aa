// What every reader shares: the rules for names and residues.
import { GAP, NOT_IN_A_ROW, type Sequence } from '../sequence.js';
import type { DotMeaning } from './dots.js';
import { MAX_COLUMNS, MAX_LETTERS, MAX_SEQUENCES } from './limits.js';
import { FormatError, quote, splitFirstWord, type Line } from './lines.js';

/** A sequence as read, with its gaps and dots, and the line that names it. */
export interface Entry extends Sequence {
  /** In FASTA, all that follows the `>`, with its own spacing. */
  header?: string;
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
  /** What held no sequence and was left out, such as a tree. */
  skipped?: string[];
  /** A row may lack the gaps that face other rows' lower-case insertions, as in A3M. */
  mayOmitInsertGaps?: boolean;
  /** What a dot stands for, where the format or the file says so. */
  dots?: DotMeaning | 'residue';
  /** A dot that is not plainly the first row's letter is too doubtful to be taken for a gap. */
  refusesGapDots?: boolean;
}

const POSITION_NUMBERS = /(?<!\S)\d+(?!\S)/g;
const STRAY = /[^A-Za-z*?!.~\s-]/u;

/** Starts the entry of a header such as "name and its description". */
export function entryOfHeader(text: string, line: number): Entry {
  // A slice would keep the whole piece of the file in memory. This makes a copy.
  const header = ` ${text}`.slice(1);
  const [name, description] = splitFirstWord(header.trim());
  return { name, description, header, letters: '', line };
}

/** Letters, gaps and dots, without spaces and position numbers. */
export function residuesOf({ number, text }: Line, hint = () => ''): string {
  if (!NOT_IN_A_ROW.test(text)) return text;
  const unnumbered = text.replace(POSITION_NUMBERS, (digits) => ' '.repeat(digits.length));
  const stray = STRAY.exec(unnumbered);
  if (stray) {
    const { 0: character, index } = stray;
    const message = `stray character ${describe(character)} in ${quote(text, index)}${hint()}`;
    throw new FormatError(message, number, { text, index });
  }
  // Unlike a replacement, a join gives one flat string: a row with many gaps would take 30 times the memory.
  return unnumbered.split(/\s+/).join('').split('~').join(GAP);
}

function describe(character: string): string {
  if (/[!-~]/.test(character)) return `'${character}'`;
  const code = `U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0')}`;
  return /\p{C}/u.test(character) ? code : `'${character}' (${code})`;
}

export function checkCount(count: number, line: number): void {
  if (count > MAX_SEQUENCES) throw new FormatError(`more sequences than the limit of ${MAX_SEQUENCES}`, line);
}

function checkLength({ name, letters, line }: Entry): void {
  if (letters.length <= MAX_LETTERS) return;
  if (letters.length > MAX_COLUMNS) throw tooLong(name, `${MAX_COLUMNS} columns`, line);
  let count = 0;
  for (const [run] of letters.matchAll(/[^.-]+/g)) {
    if ((count += run.length) > MAX_LETTERS) throw tooLong(name, `${MAX_LETTERS} letters`, line);
  }
}

const tooLong = (name: string, limit: string, line: number): FormatError =>
  new FormatError(`${quote(name)} is longer than the limit of ${limit}`, line);

/** `read` gives the line's residues. A row that passes the limits is refused long before it fills the memory. */
export function append(entry: Entry, line: Line, read: (line: Line) => string = residuesOf): void {
  if (line.text.length > 2 * MAX_COLUMNS) throw tooLong(entry.name, `${MAX_COLUMNS} columns`, entry.line);
  const stepsBefore = Math.floor(entry.letters.length / MAX_LETTERS);
  entry.letters += read(line);
  if (Math.floor(entry.letters.length / MAX_LETTERS) > stepsBefore) checkLength(entry);
}

export function duplicateName(name: string, first: number, again: number): FormatError {
  return new FormatError(
    `duplicate name ${quote(name)}, first used on line ${first}; rename or remove one`,
    again,
  );
}

export function checkEntry(entry: Entry, isLenient = false): void {
  const { name, letters, line } = entry;
  checkLength(entry);
  const index = name.search(/\p{Cc}/u);
  if (index >= 0)
    throw new FormatError(`stray character ${describe(name[index])} in a name`, line, { text: name, index });
  if (isLenient) return;
  if (name === '') throw new FormatError('a sequence has no name', line);
  if (!/[a-z?]/i.test(letters))
    throw new FormatError(`the sequence ${quote(name)} is empty; remove it, or give it letters`, line);
}

export function checkEqualLengths(entries: readonly Entry[], meaning: string): void {
  const [first] = entries;
  const odd = entries.find(({ letters }) => letters.length !== first.letters.length);
  if (!odd) return;
  const widthOf = ({ name, letters }: Entry): string => `${quote(name)} has ${letters.length} columns`;
  throw new FormatError(`${widthOf(odd)} but ${widthOf(first)}: ${meaning}`, odd.line);
}
