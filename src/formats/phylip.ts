// A PHYLIP file does not say which dialect it is in, so each is tried against the sizes in its header.
import type { Sequence } from '../sequence.js';
import { labelsOf, type Style } from './blocks.js';
import { append, checkCount, type Contents, type Entry } from './entries.js';
import { MAX_COLUMNS } from './limits.js';
import { FormatError, isRemark, linesOf, quote, splitFirstWord, type Line, type Text } from './lines.js';
import { NEWICK_START } from './newick.js';

/** The sizes, and option letters such as I for interleaved and S for sequential. */
export const PHYLIP_HEADER = /^(\d+)\s+(\d+)((?:\s+(?:[A-Z]{1,3}|[is])){0,3})$/;

const STRICT_NAME_WIDTH = 10;
/** Positions above a block; in PAML also the gene of each site, or the number of trees that follow. */
const NUMBERS = /^[\d\s]+$/;

interface Matrix {
  headerLine: number;
  count: number;
  width: number;
  options: string;
  lines: Line[];
  hasMore?: boolean;
  skipped?: string[];
}

type SplitName = (text: string) => [name: string, residues: string];

const splitStrict: SplitName = (text) => [text.slice(0, STRICT_NAME_WIDTH), text.slice(STRICT_NAME_WIDTH)];

/** In PAML a name may hold single spaces, and ends at two or with its line. */
const splitAtTwoSpaces: SplitName = (text) => {
  const end = text.search(/\s\s|\t|$/);
  return [text.slice(0, end), text.slice(end)];
};

export function readPhylip(text: Text): Contents {
  const matrix = matrixOf(text);
  const { count, lines, headerLine, options, hasMore, skipped } = matrix;
  const faults: FormatError[] = [];
  const [interleaved, sequential] = [true, false].map((isInterleaved) => {
    for (const splitName of [splitFirstWord, splitStrict, splitAtTwoSpaces]) {
      try {
        return readDialect(matrix, isInterleaved, splitName);
      } catch (error) {
        if (!(error instanceof FormatError)) throw error;
        faults.push(error);
      }
    }
  });
  const entries = options.includes('S') ? (sequential ?? interleaved) : (interleaved ?? sequential);
  // The dialect that got furthest is the likeliest.
  if (!entries) throw faults.reduce((best, fault) => (fault.line! > best.line! ? fault : best));
  const disagree =
    !/[IS]/.test(options) && sequential?.some(({ letters }, i) => letters !== entries[i].letters);
  if (disagree && lines[count].number === lines[count - 1].number + 1) {
    throw new FormatError('this PHYLIP file reads as both interleaved and sequential; use FASTA', headerLine);
  }
  return { entries, hasMore, skipped, refusesGapDots: true };
}

function matrixOf(text: Text): Matrix {
  let matrix: Matrix | undefined;
  for (const line of linesOf(text)) {
    const sizes = PHYLIP_HEADER.exec(line.text);
    if (!matrix) {
      if (sizes) matrix = emptyMatrix(sizes, line.number);
    } else if (sizes && +sizes[1] === matrix.count && /^[\sGCIS]*$/.test(sizes[3]) && isPastRows(matrix)) {
      return { ...matrix, hasMore: true };
    } else if (/^\/\//.test(line.text) && isPastRows(matrix)) {
      break;
    } else if (NEWICK_START.test(line.text) && line.text.includes(',') && isPastRows(matrix)) {
      return { ...matrix, skipped: ['a tree'] };
    } else if (!isRemark(line) && !isGeneOption(matrix, line)) {
      matrix.lines.push(line);
    }
  }
  return matrix!;
}

function emptyMatrix([, count, width, options]: string[], headerLine: number): Matrix {
  checkCount(+count, headerLine);
  if (+width > MAX_COLUMNS)
    throw new FormatError(`the rows are longer than the limit of ${MAX_COLUMNS} columns`, headerLine);
  return { headerLine, count: +count, width: +width, options: options.toUpperCase(), lines: [] };
}

/** If some rows are still to come, their dialect will tell. */
const isPastRows = ({ lines, count }: Matrix): boolean => lines.length >= count;

/** PAML's option G is followed by "G" and the number of genes, and then by their sizes or sites. */
const isGeneOption = ({ options, lines }: Matrix, { text }: Line): boolean =>
  lines.length === 0 && options.includes('G') && /^G?[\d\s]+$/.test(text);

function readDialect(matrix: Matrix, isInterleaved: boolean, splitName: SplitName): Entry[] {
  const { count, width, lines, headerLine } = matrix;
  const entries: Entry[] = [];
  let index = 0;
  for (const line of lines) {
    if (entries.length === count && NUMBERS.test(line.text)) continue;
    let entry: Entry | undefined = isInterleaved ? entries[index++ % count] : entries.at(-1);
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
    append(entry, { ...line, text: residues });
    if (entry.letters.length > width) {
      throw new FormatError(`${quote(entry.name)} has more than the stated ${width} columns`, line.number);
    }
  }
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
