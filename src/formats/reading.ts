import { GAP, headerOf } from '../sequence.js';
import { isA3m } from './a3m.js';
import { DOT, guessDotMeaning, looksLikeStops, withoutDots, type DotMeaning } from './dots.js';
import { checkEntry, duplicateName, type Contents, type Entry } from './entries.js';
import { FormatError, quote } from './lines.js';

export interface Rules {
  /** Lets empty records, and missing or repeated headers through, as other aligners do. */
  lenient?: boolean;
  /** In FASTA, any symbol but a space is a residue and stays as it is, a dot too. */
  anySymbol?: boolean;
}

/** What holds for a file as a whole, whose records may come in several parts. */
export class Reading {
  private first?: string;
  private dots?: DotMeaning;
  private readonly headerLines = new Map<string, number>();
  private readonly copyCounts = new Map<string, number>();
  private readonly warnings = new Set<string>();

  /** A repeat is noticed of the first `rememberedHeaders` only. */
  constructor(
    private readonly rules: Rules,
    private readonly rememberedHeaders = Infinity,
  ) {}

  warn(warning: string): void {
    this.warnings.add(warning);
  }

  /** Checks the next part's entries, and leaves them with distinct headers and no dots. */
  accept(contents: Contents): void {
    const { entries, hasMore, skipped } = contents;
    if (hasMore) this.warn('holds several alignments; only the first is read');
    if (skipped?.length)
      this.warn(`holds annotation, which is left out: ${[...new Set(skipped)].join(', ')}`);
    if (entries.length === 0) return;
    this.first ??= entries[0].letters;
    if (contents.dots !== 'residue') this.settleDots(contents, this.first);
    let mayRepeat: boolean | undefined;
    for (const entry of entries) {
      checkEntry(entry, this.rules.lenient);
      if (this.rules.lenient) continue;
      // Records may share a name, as "Homo sapiens" and "Homo erectus" do, but not their whole header.
      const header = headerOf(entry);
      const firstLine = this.headerLines.get(header);
      if (firstLine === undefined) {
        if (this.headerLines.size < this.rememberedHeaders) this.headerLines.set(header, entry.line);
      } else if ((mayRepeat ??= Boolean(contents.mayOmitInsertGaps) && isA3m(entries, this.first))) {
        this.numberCopy(entry);
      } else throw duplicateName(header, firstLine, entry.line);
    }
  }

  /** Gives the warnings. */
  end(): Iterable<string> {
    if (this.first === undefined) throw new FormatError('the file is empty of sequences');
    return this.warnings;
  }

  private settleDots({ entries, dots: stated, refusesGapDots }: Contents, first: string): void {
    const dotted = entries.filter(({ letters }) => letters.includes(DOT));
    if (dotted.length === 0) return;
    const rows = dotted.map(({ letters }) => letters);
    this.dots ??= stated === 'gap' || stated === 'match' ? stated : guessDotMeaning(rows, first);
    if (this.dots === 'match' && first.includes(DOT)) {
      throw new FormatError(
        "'.' stands for the first row's letter, so that row can have none",
        dotted[0].line,
      );
    }
    if (!stated && this.dots === 'match') this.warn("has '.' for the first row's letter, which is filled in");
    else if (refusesGapDots && !first.includes(DOT)) {
      throw new FormatError(
        "'.' may be a gap or a copy of the first row; write '-' or the letter",
        dotted[0].line,
      );
    } else if (!stated && looksLikeStops(rows, first)) {
      this.warn(`has '.', which is taken for a gap like '${GAP}'; if it is a stop, write '*'`);
    }
    for (const entry of dotted) entry.letters = withoutDots(entry.letters, this.dots, first);
  }

  /** A search gives a header once for each place where that sequence is hit. */
  private numberCopy(entry: Entry): void {
    const header = headerOf(entry);
    if (this.copyCounts.size === 0)
      this.warn(`repeats headers such as ${quote(header)}; the repeats are numbered`);
    const count = (this.copyCounts.get(header) ?? 1) + 1;
    this.copyCounts.set(header, count);
    entry.description = `${entry.description ?? ''} (${count})`.trimStart();
    if (this.headerLines.has(headerOf(entry))) this.numberCopy(entry);
    else this.headerLines.set(headerOf(entry), entry.line);
  }
}
