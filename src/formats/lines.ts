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

/** The lines that are not blank, one at a time, so that an oversized file is refused early. */
export function* linesOf(text: string): Generator<Line> {
  // A file converted to CRLF twice has two CRs to a line.
  const lineEnd = /\r{0,2}\n|\r/g;
  for (let start = 0, number = 1; start < text.length; number++) {
    const end = lineEnd.test(text) ? lineEnd.lastIndex : text.length;
    const trimmed = text.slice(start, end).trim();
    if (trimmed) yield { number, text: trimmed };
    start = end;
  }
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
