// UCSC's Multiple Alignment Format. Each block, from its 'a' line, is an alignment of its own.
import { GAP } from '../sequence.js';
import { append, checkCount, checkEqualLengths, type Contents, type Entry } from './entries.js';
import { FormatError, linesOf, quote, type Text } from './lines.js';

/** The source, the start, the number of letters, the strand, the source's length, and the row. */
const ROW = /^s\s+(\S+)\s+(\d+)\s+(\d+)\s+([+-])\s+\d+\s+(\S+)$/;

export const isMafLine = (text: string): boolean => /^##maf\b/i.test(text) || ROW.test(text);

export function readMaf(text: Text): Contents {
  const entries: Entry[] = [];
  const names = new Set<string>();
  for (const { number, text: line } of linesOf(text)) {
    if (/^a(\s|$)/.test(line) && entries.length > 0) {
      const cause =
        'this MAF file has several blocks, each an alignment of its own; give one, or join them as FASTA';
      throw new FormatError(cause, number);
    }
    if (!/^s\s/.test(line)) continue;
    const [, name, start, size, strand, row] = ROW.exec(line) ?? [];
    if (!row) throw new FormatError(`${quote(line)} lacks one of the seven fields of a MAF row`, number);
    const entry: Entry = { name, letters: '', line: number };
    // Paralogues come from one source.
    if (names.has(name)) entry.description = `${start} ${strand}`;
    names.add(name);
    append(entry, { number, text: row });
    const { length } = entry.letters.replaceAll(GAP, '').replaceAll('.', '');
    if (length !== Number(size))
      throw new FormatError(`the MAF row ${quote(name)} has ${length} of the stated ${size} letters`, number);
    checkCount(entries.push(entry), number);
  }
  checkEqualLengths(entries, 'a row is cut short');
  return { entries, dots: 'gap' };
}
