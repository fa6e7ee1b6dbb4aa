import { stripesOf } from '../late-rows.js';
import { GAP, type Sequence } from '../sequence.js';
import { BlockReader, labelsOf, piecesOf, type Style } from './blocks.js';
import { checkCount, duplicateName, type Contents, type Entry } from './entries.js';
import { FormatError, isRemark, linesOf, quote, splitFirstWord, type Text } from './lines.js';

/** Biopython reads no other width. */
const BLOCK_WIDTH = 50;
const GROUP_WIDTH = 10;
const CHECKSUM_MODULUS = 10_000;

export function readMsf(text: Text): Contents {
  const blocks = new BlockReader();
  const statedLengths = new Map<Entry, number>();
  let statedWidth = Infinity;
  let inHeader = true;
  for (const line of linesOf(text)) {
    const [word, rest] = splitFirstWord(line.text);
    if (word === '//') {
      inHeader = false;
    } else if (inHeader && word.startsWith('Name:')) {
      const [name] = splitFirstWord(line.text.slice('Name:'.length).trim());
      const entry = declare(blocks, name === 'Len:' ? '' : name, line.number);
      statedLengths.set(entry, Number(/Len:\s*(\d+)/.exec(rest)?.[1] ?? 0));
    } else if (inHeader) {
      statedWidth = Number(/MSF:\s*(\d+)/.exec(line.text)?.[1] ?? statedWidth);
    } else if (/^[\d\s]+$/.test(line.text) || isRemark(line)) {
      blocks.skip(line);
    } else if (blocks.entries.has(word)) {
      blocks.addRow(line);
    } else {
      throw new FormatError(`the name ${quote(word)} is missing from the MSF header`, line.number);
    }
  }
  if (inHeader) throw new FormatError("the MSF header never ends: a '//' line is missing");

  // Programs get either stated length wrong, so only a row that is shorter than both counts as cut.
  for (const [{ name, letters, line }, stated] of statedLengths) {
    if (letters && letters.length < Math.min(stated, statedWidth)) {
      throw new FormatError(`${quote(name)} is cut short: ${letters.length} of ${stated} columns`, line);
    }
  }
  return { entries: [...blocks.entries.values()], omitsEndGaps: true, dots: 'gap' };
}

function declare({ entries }: BlockReader, name: string, line: number): Entry {
  if (name === '') throw new FormatError('a sequence has no name', line);
  if (entries.has(name)) throw duplicateName(name, entries.get(name)!.line, line);
  const entry = { name, letters: '', line };
  checkCount(entries.set(name, entry).size, line);
  return entry;
}

/** GCG's checksum of a row as it is written. */
function checksum(row: string): number {
  const upperCased = row.toUpperCase();
  let sum = 0;
  for (let i = 0; i < row.length; i++) sum += ((i % 57) + 1) * upperCased.charCodeAt(i);
  return sum % CHECKSUM_MODULUS;
}

export function* writeMsf(rows: readonly Sequence[], { type, paint }: Style): Generator<string> {
  const labels = labelsOf(rows, 2);
  const dotted = (letters: string): string => letters.replaceAll(GAP, '.');
  const checksums = rows.map(({ letters }) => checksum(dotted(letters)));
  const total = checksums.reduce((sum, each) => sum + each) % CHECKSUM_MODULUS;
  const width = rows[0].letters.length;
  // seqret, Biopython and ClustalW each depend on one of the blank lines, the last included.
  yield `!!${type === 'dna' ? 'NA' : 'AA'}_MULTIPLE_ALIGNMENT 1.0\n`;
  yield ` exalign.msf  MSF: ${width}  Type: ${type === 'dna' ? 'N' : 'P'}  Check: ${total}  ..\n`;
  for (const [i, label] of labels.entries())
    yield ` Name: ${label}Len: ${width}  Check: ${checksums[i]}  Weight: 1.00`;
  yield '\n//\n';
  for (const stripe of stripesOf(rows, BLOCK_WIDTH)) {
    for (let start = 0; start < stripe[0].letters.length; start += BLOCK_WIDTH) {
      for (const [i, { letters }] of stripe.entries()) {
        const groups = piecesOf(dotted(letters.slice(start, start + BLOCK_WIDTH)), GROUP_WIDTH);
        yield labels[i] + groups.map(paint).join(' ');
      }
      yield '';
    }
  }
}
