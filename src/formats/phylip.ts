// A PHYLIP file does not say which dialect it is in, so each is tried against the sizes in its header.
import type { Sequence } from '../sequence.js';
import { labelsOf, type Style } from './blocks.js';
import { append, checkCount, type Contents, type Entry } from './entries.js';
import { MAX_LENGTH } from './limits.js';
import { FormatError, isRemark, linesOf, quote, splitFirstWord, type Line, type Text } from './lines.js';

export const PHYLIP_HEADER = /^(\d+)\s+(\d+)(\s+[A-Z]{1,3})?$/;

const STRICT_NAME_WIDTH = 10;

interface Matrix {
  headerLine: number;
  count: number;
  width: number;
  lines: Line[];
  hasMore: boolean;
}

type SplitName = (text: string) => [name: string, residues: string];

const splitStrict: SplitName = (text) => [text.slice(0, STRICT_NAME_WIDTH), text.slice(STRICT_NAME_WIDTH)];

export function readPhylip(text: Text): Contents {
  const matrix = matrixOf(text);
  const { count, lines, headerLine, hasMore } = matrix;
  const faults: FormatError[] = [];
  const [interleaved, sequential] = [true, false].map((isInterleaved) => {
    for (const splitName of [splitFirstWord, splitStrict]) {
      try {
        return readDialect(matrix, isInterleaved, splitName);
      } catch (error) {
        if (!(error instanceof FormatError)) throw error;
        faults.push(error);
      }
    }
  });
  const entries = interleaved ?? sequential;
  // The dialect that got furthest is the likeliest.
  if (!entries) throw faults.reduce((best, fault) => (fault.line! > best.line! ? fault : best));
  const disagree = sequential?.some(({ letters }, i) => letters !== entries[i].letters);
  if (disagree && lines[count].number === lines[count - 1].number + 1) {
    throw new FormatError('this PHYLIP file reads as both interleaved and sequential; use FASTA', headerLine);
  }
  return { entries, hasMore };
}

function matrixOf(text: Text): Matrix {
  let matrix: Matrix | undefined;
  for (const line of linesOf(text)) {
    const sizes = PHYLIP_HEADER.exec(line.text);
    if (!matrix && sizes) {
      matrix = { headerLine: line.number, count: +sizes[1], width: +sizes[2], lines: [], hasMore: false };
      checkCount(matrix.count, line.number);
      if (matrix.width > MAX_LENGTH) {
        throw new FormatError(`the rows are longer than the limit of ${MAX_LENGTH} letters`, line.number);
      }
    } else if (matrix && sizes && !sizes[3] && +sizes[1] === matrix.count) {
      return { ...matrix, hasMore: true };
    } else if (!isRemark(line)) {
      matrix?.lines.push(line);
    }
  }
  return matrix!;
}

function readDialect(matrix: Matrix, isInterleaved: boolean, splitName: SplitName): Entry[] {
  const { count, width, lines, headerLine } = matrix;
  const entries: Entry[] = [];
  let firstRowHasDots = false;
  lines.forEach((line, index) => {
    let entry: Entry | undefined = isInterleaved ? entries[index % count] : entries.at(-1);
    let residues = line.text;
    if (!entry || (!isInterleaved && entry.letters.length === width)) {
      if (entries.length === count) throw new FormatError(`more than the stated ${count} rows`, line.number);
      const [name, rest] = splitName(line.text);
      // A digit here belongs to the name in another dialect, and must not pass for a position number.
      if (/^\s*\d/.test(rest)) throw new FormatError(`stray digit after ${quote(name)}`, line.number);
      entry = { name: name.trim().replace(/\s+/g, '_'), letters: '', line: line.number };
      entries.push(entry);
      residues = rest;
    }
    if (residues.includes('.') && !(firstRowHasDots ||= entry === entries[0])) {
      throw new FormatError(
        "'.' may be a gap or a copy of the first row; write '-' or the letter",
        line.number,
      );
    }
    append(entry, { ...line, text: residues });
    if (entry.letters.length > width) {
      throw new FormatError(`${quote(entry.name)} has more than the stated ${width} columns`, line.number);
    }
  });
  const lastLine = lines.at(-1)?.number ?? headerLine;
  const short = entries.find(({ letters }) => letters.length < width);
  if (short) {
    const cause = short.letters ? `has ${short.letters.length} of the stated ${width} columns` : 'is empty';
    throw new FormatError(`${quote(short.name)} ${cause}`, short.line);
  }
  if (entries.length < count)
    throw new FormatError(`${entries.length} of the stated ${count} rows`, lastLine);
  return entries;
}

/** Relaxed PHYLIP. With names of up to ten characters it is strict PHYLIP as well. */
export function* writePhylip(rows: readonly Sequence[], { paint }: Style): Generator<string> {
  const labels = labelsOf(rows, 1, STRICT_NAME_WIDTH);
  yield ` ${rows.length} ${rows[0].letters.length}`;
  for (const [i, { letters }] of rows.entries()) yield labels[i] + paint(letters);
}
