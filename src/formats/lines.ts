export interface Line {
  /** From 1. */
  number: number;
  /** Trimmed, and never empty. */
  text: string;
}

/** A fault in a file's content. The reader's caller adds the file's name. */
export class FormatError extends Error {
  constructor(
    message: string,
    public line?: number,
    /** Where one character is at fault: a part of the line, and the character's place in that. */
    readonly stray?: { text: string; index: number },
  ) {
    super(message);
  }
}

/** A file's text in pieces of whole lines that end in LF, since no single string can hold a large one. */
export type Text = readonly string[];

let lineFeeds = '';

/** A slice of one shared string, which takes no memory. */
export function emptyLines(count: number): string {
  if (count > lineFeeds.length) lineFeeds = '\n'.repeat(count);
  return lineFeeds.slice(0, count);
}

/** Comparing strings is many times as quick as searching one. */
export const isEmptyLines = (text: string): boolean =>
  text.startsWith('\n\n') && text === emptyLines(text.length);

export const isBlank = (text: string): boolean => isEmptyLines(text) || !/\S/.test(text);

const EMPTY_LINES = /\n*/y;

/** Where the empty lines from `start` end. A loop would take seconds for a file that has little else. */
function skipEmptyLines(text: string, start: number): number {
  if (text[start] !== '\n') return start;
  EMPTY_LINES.lastIndex = start;
  EMPTY_LINES.test(text);
  return EMPTY_LINES.lastIndex;
}

export function countLines(text: string): number {
  let count = 0;
  for (let start = text.indexOf('\n'), end; start >= 0; start = text.indexOf('\n', end)) {
    end = skipEmptyLines(text, start);
    count += end - start;
  }
  return count;
}

/** Gives the lines that are not blank, one at a time, so that a faulty file is refused early. */
export class LineReader {
  /** The last line given, with its spaces. */
  untrimmed = '';
  private piece = 0;
  private start = 0;
  private number = 0;

  constructor(private readonly pieces: Text) {}

  next(): Line | undefined {
    for (; this.piece < this.pieces.length; this.piece++, this.start = 0) {
      const piece = this.pieces[this.piece];
      while (this.start < piece.length) {
        const start = skipEmptyLines(piece, this.start);
        const end = piece.indexOf('\n', start);
        this.number += start - this.start;
        this.start = end < 0 ? piece.length : end + 1;
        if (start === piece.length) break;
        this.untrimmed = piece.slice(start, end < 0 ? undefined : end);
        this.number++;
        const text = this.untrimmed.trim();
        if (text) return { number: this.number, text };
      }
    }
  }

  /** The lines up to the next `marker` or the piece's end, joined, if that gives a match of `pattern`. */
  takeJoined(marker: string, pattern: RegExp): string | undefined {
    const piece = this.pieces[this.piece];
    const next = piece.indexOf(marker, this.start);
    const lines = piece.slice(this.start, next < 0 ? undefined : next);
    const joined = lines.replaceAll('\n', '');
    if (!lines.endsWith('\n') || !pattern.test(joined)) return undefined;
    this.start += lines.length;
    this.number += lines.length - joined.length;
    return joined;
  }
}

export function* linesOf(text: Text): Generator<Line> {
  const reader = new LineReader(text);
  for (let line; (line = reader.next());) yield line;
}

/** Where rows start with their names, `#a` may be one, so a comment's marker stands apart. */
export function isRemark({ text }: Line): boolean {
  return /^[#;]+(\s|$)/.test(text);
}

export function splitFirstWord(text: string): [word: string, rest: string] {
  const end = text.search(/\s/);
  return end < 0 ? [text, ''] : [text.slice(0, end), text.slice(end).trim()];
}

/** Users' text, short enough for a one-line message. What is left of it includes the place `focus`. */
export function quote(text: string, focus = 0): string {
  if (text.length <= 60) return `"${text}"`;
  if (focus < 50) return `"${text.slice(0, 57)}..."`;
  return `"...${text.length - focus <= 30 ? text.slice(-57) : `${text.slice(focus - 27, focus + 27)}...`}"`;
}

/** NEXUS and Newick put an awkward name in single quotes, and double those within it. */
export function quoteWord(word: string, needsQuotes: RegExp): string {
  return needsQuotes.test(word) ? `'${word.replaceAll("'", "''")}'` : word;
}

export function unquoteWord(word: string): string {
  return word.startsWith("'") ? word.slice(1, -1).replaceAll("''", "'") : word;
}
