import type { Sequence } from '../sequence.js';
import { BlockReader, labelsOf, type Style } from './blocks.js';
import { checkEqualLengths, type Contents } from './entries.js';
import { FormatError, isRemark, linesOf } from './lines.js';

export const STOCKHOLM_HEADER = /^# ?STOCKHOLM \d/i;

export function readStockholm(text: string): Contents {
  const blocks = new BlockReader();
  const descriptions = new Map<string, string>();
  let part: 'title' | 'alignment' | 'end' = 'title';
  let hasMore = false;
  let lastLine = 0;
  for (const line of linesOf(text)) {
    lastLine = line.number;
    if (part === 'title') {
      if (STOCKHOLM_HEADER.test(line.text)) part = 'alignment';
    } else if (part === 'end') {
      if ((hasMore = STOCKHOLM_HEADER.test(line.text))) break;
    } else if (line.text === '//') {
      part = 'end';
    } else if (line.text.startsWith('#') || isRemark(line)) {
      blocks.skip(line);
      const [, name, words] = /^#=GS\s+(\S+)\s+DE\s+(.*)/.exec(line.text) ?? [];
      if (name) descriptions.set(name, descriptions.has(name) ? `${descriptions.get(name)} ${words}` : words);
    } else {
      blocks.addRow(line);
    }
  }
  if (part !== 'end') throw new FormatError("the file is cut short: Stockholm ends with '//'", lastLine);
  const entries = [...blocks.entries.values()];
  for (const entry of entries) entry.description = descriptions.get(entry.name);
  checkEqualLengths(entries, 'a row is cut short, missing or has a duplicate name');
  return { entries, hasMore };
}

export function writeStockholm(rows: readonly Sequence[], { paint }: Style): string[] {
  const labels = labelsOf(rows, 2);
  return [
    '# STOCKHOLM 1.0',
    ...rows.flatMap(({ description }, i) => (description ? [`#=GS ${labels[i]}DE ${description}`] : [])),
    '',
    ...rows.map(({ letters }, i) => labels[i] + paint(letters)),
    '//',
  ];
}
