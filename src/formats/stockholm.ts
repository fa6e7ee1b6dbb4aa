import { GAP, type Sequence } from '../sequence.js';
import { BlockReader, labelsOf, type Style } from './blocks.js';
import { checkEqualLengths, type Contents } from './entries.js';
import { FormatError, isRemark, linesOf, type Text } from './lines.js';

export const STOCKHOLM_HEADER = /^# ?STOCKHOLM \d/i;

export function readStockholm(text: Text): Contents {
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
  return { entries, hasMore, dots: 'gap' };
}

/** HMMER's code for a probability: its nearest tenth as a digit, and `*` from 0.95 up. */
const probabilityCode = (chance: number): string => (chance >= 0.95 ? '*' : String(Math.round(chance * 10)));

export function* writeStockholm(rows: readonly Sequence[], { paint, confidence }: Style): Generator<string> {
  const labels = labelsOf(rows, 2, confidence ? 'cons '.length : 0);
  const codes = confidence && Array.from(confidence, probabilityCode).join('');
  // Where there is markup, the rows are indented to start in its column.
  const indent = codes ? ' '.repeat('#=GR PP '.length) : '';
  yield '# STOCKHOLM 1.0';
  for (const [i, { description }] of rows.entries())
    if (description) yield `#=GS ${labels[i]}DE ${description}`;
  yield '';
  for (const [i, { letters }] of rows.entries()) {
    yield labels[i] + indent + paint(letters);
    if (codes)
      yield `#=GR ${labels[i]}PP ${Array.from(codes, (code, x) => (letters[x] === GAP ? '.' : code)).join('')}`;
  }
  if (codes) yield '#=GC PP_cons'.padEnd([...labels[0]].length + indent.length - 1) + ` ${codes}`;
  yield '//';
}
