import { readPieces } from '#host';
import { InputError } from '../errors.js';
import { formatMebibytes, MIB, overLimit, RUNTIME_BYTES } from '../runtime/memory.js';
import { GAP, type Sequence } from '../sequence.js';
import { restoreInsertGaps } from './a3m.js';
import { checkSize, decode, joinBytes, tooLarge } from './decode.js';
import { readerFor } from './detect.js';
import { checkEntries, checkEqualLengths, type Contents, type Entry } from './entries.js';
import { MAX_FILE_BYTES } from './limits.js';
import { FormatError } from './lines.js';

export interface ReadOptions {
  /** What error messages call the input. A file's path by default. */
  source?: string;
  /** Hears of anything that was guessed or left unread, such as a second alignment. */
  onWarning?: (message: string) => void;
  /** @internal Lets empty records and repeated headers through, as other aligners do. */
  lenient?: boolean;
  /** @internal For a file in which only some of the records are aligned. */
  keepsGaps?: boolean;
  /** @internal A file that reading alone would take past this limit is refused unread. */
  memoryBytes?: number;
}

export interface ReadAlignmentOptions extends ReadOptions {
  /** Where the file lists core columns (BAliBASE XML), give them in upper case and the rest in lower. */
  markCore?: boolean;
}

/** The bytes, their text and the records. Smaller files are left to the aligner's own estimate. */
const [MEMORY_PER_BYTE, LARGE_FILE_BYTES] = [2.5, 32 * MIB];

const firstLines = new WeakMap<readonly Sequence[], number[]>();

/** Reads sequences in any supported format, without their gaps. The path `-` is standard input. */
export async function readSequences(path: string, options: ReadOptions = {}): Promise<Sequence[]> {
  return parseSequences(await load(path, options.memoryBytes), { source: sourceOf(path), ...options });
}

/** Reads rows of equal length in any supported format, with `-` for every gap. */
export async function readAlignment(path: string, options: ReadAlignmentOptions = {}): Promise<Sequence[]> {
  return parseAlignment(await load(path, options.memoryBytes), { source: sourceOf(path), ...options });
}

export function parseSequences(content: string | Uint8Array, options: ReadOptions = {}): Sequence[] {
  return parse(content, options, ({ entries }) =>
    entries.map((entry) =>
      sequenceOf(entry, options.keepsGaps ? entry.letters : entry.letters.replaceAll(GAP, '')),
    ),
  );
}

export function parseAlignment(content: string | Uint8Array, options: ReadAlignmentOptions = {}): Sequence[] {
  return parse(content, options, ({ entries, core, omitsEndGaps, mayOmitInsertGaps }) => {
    if (mayOmitInsertGaps) restoreInsertGaps(entries);
    // Only a lenient reading gets here with an empty record.
    const filled = entries.filter(({ letters }) => letters !== '');
    const width = entries.reduce((widest, { letters }) => Math.max(widest, letters.length), 0);
    if (!omitsEndGaps) checkEqualLengths(filled, 'this is not an alignment');
    checkSize(width * entries.length, ' once its rows are padded');
    return entries.map((entry) => {
      const row = entry.letters.padEnd(width, GAP);
      return sequenceOf(entry, options.markCore && core ? withCoreInUpperCase(row, core) : row);
    });
  });
}

/** The line that names one of the sequences which a reader returned. */
export function lineOf(sequence: Sequence, among: readonly Sequence[]): number | undefined {
  return firstLines.get(among)?.[among.indexOf(sequence)];
}

export function sourceOf(path: string): string {
  return path === '-' ? 'standard input' : path;
}

function parse(
  content: string | Uint8Array,
  { source = 'input', onWarning, lenient }: ReadOptions,
  finish: (contents: Contents) => Sequence[],
): Sequence[] {
  const warnings = new Set<string>();
  try {
    const text = decode(content, (guess) => warnings.add(guess));
    const contents = readerFor(text)(text);
    const { entries, hasMore, skipped } = contents;
    checkEntries(entries, lenient);
    if (hasMore) warnings.add('holds several alignments; only the first is read');
    if (skipped?.length) warnings.add(`holds annotation, which is left out: ${skipped.join(', ')}`);
    const sequences = finish(contents);
    for (const warning of warnings) onWarning?.(`${source} ${warning}`);
    firstLines.set(
      sequences,
      entries.map(({ line }) => line),
    );
    return sequences;
  } catch (error) {
    throw located(error, source);
  }
}

function located(error: unknown, source: string): unknown {
  if (!(error instanceof FormatError)) return error;
  return new InputError(`${source}${error.line ? `, line ${error.line}` : ''}: ${error.message}`);
}

function checkRoom(bytes: number, memoryBytes: number): void {
  const needed = RUNTIME_BYTES + MEMORY_PER_BYTE * bytes;
  if (bytes < LARGE_FILE_BYTES || needed <= memoryBytes) return;
  throw new FormatError(`reading ${formatMebibytes(bytes)} takes ${overLimit(needed, memoryBytes)}`);
}

/** Refuses a file that is too large before reading it, and an endless stream once it passes the limit. */
export async function load(path: string, memoryBytes = Infinity): Promise<Uint8Array> {
  const checkFile = (bytes: number): void => {
    checkSize(bytes);
    checkRoom(bytes, memoryBytes);
  };
  const pieces: Uint8Array[] = [];
  let length = 0;
  try {
    for await (const piece of readPieces(path, checkFile)) {
      if ((length += piece.length) > MAX_FILE_BYTES) throw tooLarge();
      checkRoom(length, memoryBytes);
      pieces.push(piece);
    }
  } catch (error) {
    throw located(error, sourceOf(path));
  }
  return joinBytes(pieces);
}

/** A small file that is no sequence file, such as a tree. */
export async function readText(path: string): Promise<string> {
  try {
    return decode(await load(path), () => {}).join('');
  } catch (error) {
    throw located(error, sourceOf(path));
  }
}

function sequenceOf({ name, description }: Entry, letters: string): Sequence {
  return description ? { name, description, letters } : { name, letters };
}

function withCoreInUpperCase(row: string, core: readonly boolean[]): string {
  return Array.from(row, (letter, column) =>
    core[column] ? letter.toUpperCase() : letter.toLowerCase(),
  ).join('');
}
