import type { Place } from './messages.js';

/** How a record goes on from the start of its first line, in the formats that keep each in one piece. */
const RECORDS = [
  /[^\S\n]*>.*(\n(?![^\S\n]*>).*)*\n?/y,
  /(LOCUS|ID)\s[^]*?\n\/\/.*\n?/y,
  /@.*\n.*\n\+.*\n.*\n?/y,
];

/**
 * What to select for a fault: its stray character or its whole record, which can be deleted with no harm to the
 * rest. For any other fault it is nothing, at the start of the line.
 */
export function culpritIn(text: string, { line, stray }: Place): [start: number, end: number] | undefined {
  const lines = text.split('\n');
  if (line === undefined || line > lines.length) return undefined;
  const start = lines.slice(0, line - 1).reduce((sum, { length }) => sum + length + 1, 0);
  if (stray) {
    // A name stands first in its header, and residues last in their line.
    const isHeader = lines[line - 1].startsWith('>');
    const offset = lines[line - 1][isHeader ? 'indexOf' : 'lastIndexOf'](stray.text);
    if (offset < 0) return [start, start];
    const at = start + offset + stray.index;
    return [at, at + String.fromCodePoint(text.codePointAt(at)!).length];
  }
  for (const record of RECORDS) {
    record.lastIndex = start;
    if (record.test(text)) return [start, record.lastIndex];
  }
  return [start, start];
}
