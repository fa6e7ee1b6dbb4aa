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
    readonly line?: number,
  ) {
    super(message);
  }
}

/** A file's text in pieces of whole lines, since no single string can hold a large one. */
export type Text = readonly string[];

/** A file converted to CRLF twice has two CRs to a line. */
const LINE_END = /\r{0,2}\n|\r/g;

/** Gives the lines that are not blank, one at a time, so that a faulty file is refused early. */
export class LineReader {
  private piece = 0;
  private start = 0;
  private number = 0;

  constructor(private readonly pieces: Text) {}

  next(): Line | undefined {
    for (; this.piece < this.pieces.length; this.piece++, this.start = 0) {
      const piece = this.pieces[this.piece];
      while (this.start < piece.length) {
        LINE_END.lastIndex = this.start;
        const end = LINE_END.test(piece) ? LINE_END.lastIndex : piece.length;
        const text = piece.slice(this.start, end).trim();
        this.start = end;
        this.number++;
        if (text) return { number: this.number, text };
      }
    }
  }

  /** The next lines joined, if the sticky `pattern` matches here. It must match whole lines that end in LF. */
  takeJoined(pattern: RegExp): string | undefined {
    const piece = this.pieces[this.piece];
    pattern.lastIndex = this.start;
    if (!pattern.test(piece)) return undefined;
    const lines = piece.slice(this.start, pattern.lastIndex - 1).split('\n');
    this.start = pattern.lastIndex;
    this.number += lines.length;
    return lines.join('');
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

/** Users' text, short enough for a one-line message. */
export function quote(text: string): string {
  return `"${text.length > 60 ? `${text.slice(0, 57)}...` : text}"`;
}

/** NEXUS and Newick put an awkward name in single quotes, and double those within it. */
export function quoteWord(word: string, needsQuotes: RegExp): string {
  return needsQuotes.test(word) ? `'${word.replaceAll("'", "''")}'` : word;
}

export function unquoteWord(word: string): string {
  return word.startsWith("'") ? word.slice(1, -1).replaceAll("''", "'") : word;
}
