import { readPieces } from '#host';
import { InputError } from '../errors.js';
import { GAP, type Sequence } from '../sequence.js';
import { decode, joinBytes, tooLarge } from './decode.js';
import { readerFor } from './detect.js';
import { checkEntries, checkEqualLengths, type Contents, type Entry } from './entries.js';
import { MAX_FILE_BYTES } from './limits.js';
import { FormatError } from './lines.js';

export interface ReadOptions {
  /** What error messages call the input. A file's path by default. */
  source?: string;
  /** Hears of anything that was guessed or left unread, such as a second alignment. */
  onWarning?: (message: string) => void;
}

export interface ReadAlignmentOptions extends ReadOptions {
  /** Where the file lists core columns (BAliBASE XML), give them in upper case and the rest in lower. */
  markCore?: boolean;
}

const firstLines = new WeakMap<Sequence, number>();

/** Reads sequences in any supported format, without their gaps. The path `-` is standard input. */
export async function readSequences(path: string, options: ReadOptions = {}): Promise<Sequence[]> {
  return parseSequences(await load(path), { source: sourceOf(path), ...options });
}

/** Reads rows of equal length in any supported format, with `-` for every gap. */
export async function readAlignment(path: string, options: ReadAlignmentOptions = {}): Promise<Sequence[]> {
  return parseAlignment(await load(path), { source: sourceOf(path), ...options });
}

export function parseSequences(content: string | Uint8Array, options: ReadOptions = {}): Sequence[] {
  return parse(content, options, ({ entries }) =>
    entries.map((entry) => sequenceOf(entry, entry.letters.replaceAll(GAP, ''))),
  );
}

export function parseAlignment(content: string | Uint8Array, options: ReadAlignmentOptions = {}): Sequence[] {
  return parse(content, options, ({ entries, core, omitsEndGaps }) => {
    const width = entries.reduce((widest, { letters }) => Math.max(widest, letters.length), 0);
    if (!omitsEndGaps) checkEqualLengths(entries, 'this is not an alignment');
    if (width * entries.length > MAX_FILE_BYTES) throw tooLarge(' once its rows are padded');
    return entries.map((entry) => {
      const row = entry.letters.padEnd(width, GAP);
      return sequenceOf(entry, options.markCore && core ? withCoreInUpperCase(row, core) : row);
    });
  });
}

/** The line that names a sequence which one of these readers returned. */
export function lineOf(sequence: Sequence): number | undefined {
  return firstLines.get(sequence);
}

export function sourceOf(path: string): string {
  return path === '-' ? 'standard input' : path;
}

function parse(
  content: string | Uint8Array,
  { source = 'input', onWarning }: ReadOptions,
  finish: (contents: Contents) => Sequence[],
): Sequence[] {
  const warnings: string[] = [];
  try {
    const text = decode(content, (guess) => warnings.push(guess));
    const contents = readerFor(text)(text);
    checkEntries(contents.entries);
    if (contents.hasMore) warnings.push('holds several alignments; only the first is read');
    const sequences = finish(contents);
    for (const warning of warnings) onWarning?.(`${source} ${warning}`);
    sequences.forEach((sequence, i) => firstLines.set(sequence, contents.entries[i].line));
    return sequences;
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    throw new InputError(`${source}${error.line ? `, line ${error.line}` : ''}: ${error.message}`);
  }
}

/** Stops just past the size limit, so an endless stream is refused too. */
export async function load(path: string): Promise<Uint8Array> {
  const pieces: Uint8Array[] = [];
  let length = 0;
  for await (const piece of readPieces(path, () => {})) {
    pieces.push(piece);
    if ((length += piece.length) > MAX_FILE_BYTES) break;
  }
  return joinBytes(pieces);
}

function sequenceOf({ name, description }: Entry, letters: string): Sequence {
  return description ? { name, description, letters } : { name, letters };
}

function withCoreInUpperCase(row: string, core: readonly boolean[]): string {
  return Array.from(row, (letter, column) =>
    core[column] ? letter.toUpperCase() : letter.toLowerCase(),
  ).join('');
}
