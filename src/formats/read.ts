import { readPieces } from '#host';
import { InputError } from '../errors.js';
import { MIB, overLimit, RUNTIME_BYTES } from '../runtime/memory.js';
import { Pacer } from '../runtime/pacer.js';
import { joinBytes } from '../runtime/pieces.js';
import { GAP, type Sequence } from '../sequence.js';
import { restoreInsertGaps } from './a3m.js';
import { checkSize, damagedGzip, decode, Decoder, tooLarge } from './decode.js';
import { formatOf } from './detect.js';
import { checkCount, checkEqualLengths, type Contents, type Entry } from './entries.js';
import { MAX_FILE_BYTES } from './limits.js';
import { FormatError } from './lines.js';
import { readParts } from './parts.js';
import { Reading } from './reading.js';

export interface ReadOptions {
  /** What error messages call the input. A file's path by default. */
  source?: string;
  /** Hears of anything that was guessed or left unread, such as a second alignment. */
  onWarning?: (message: string) => void;
  /** @internal Lets empty records, and missing or repeated headers through, as other aligners do. */
  lenient?: boolean;
  /** @internal In FASTA, any symbol but a space is a residue and stays as it is, a dot too. */
  anySymbol?: boolean;
  /** @internal For a file in which only some of the records are aligned. */
  keepsGaps?: boolean;
  /** @internal Gives each FASTA record its `header` as it stands in the file. */
  keepsHeaders?: boolean;
  /** @internal A file that reading alone would take past this limit is refused. */
  memoryBytes?: number;
  /** @internal Ends the reading of a file, which rejects with the signal's reason. */
  signal?: AbortSignal;
  /** @internal Hears what share of the file has been read, where its size is known. */
  onShare?: (share: number) => void;
}

export interface ReadAlignmentOptions extends ReadOptions {
  /** Where the file lists core columns (BAliBASE XML), give them in upper case and the rest in lower. */
  markCore?: boolean;
}

/** Text takes so much more while it is parsed. Less than `LARGE_BYTES` is left to the aligner's own estimate. */
const [MEMORY_PER_CHARACTER, BYTES_PER_RECORD, LARGE_BYTES] = [2.5, 400, 32 * MIB];

/** They take some 20 MiB, which a stream's memory must not outgrow. */
const HEADERS_OF_A_STREAM = 200_000;

const firstLines = new WeakMap<readonly Sequence[], number[]>();

type Finish = (contents: Contents, options: ReadAlignmentOptions) => Sequence[];

/** Reads sequences in any supported format, without their gaps. The path `-` is standard input. */
export function readSequences(path: string, options: ReadOptions = {}): Promise<Sequence[]> {
  return read(path, options, asSequences);
}

/** Reads rows of equal length in any supported format, with `-` for every gap. */
export function readAlignment(path: string, options: ReadAlignmentOptions = {}): Promise<Sequence[]> {
  return read(path, options, asAlignment);
}

export function parseSequences(content: string | Uint8Array, options: ReadOptions = {}): Sequence[] {
  return parse(content, options, asSequences);
}

export function parseAlignment(content: string | Uint8Array, options: ReadAlignmentOptions = {}): Sequence[] {
  return parse(content, options, asAlignment);
}

/** Gives a file's sequences some at a time. Where the format's records stand alone, it may be of any size. */
export async function* streamSequences(path: string, options: ReadOptions = {}): AsyncGenerator<Sequence[]> {
  const { source = sourceOf(path) } = options;
  const reading = new Reading(options, HEADERS_OF_A_STREAM);
  try {
    for await (const part of partsOf(path, reading, options)) yield asSequences(part, options);
    for (const warning of reading.end()) options.onWarning?.(`${source} ${warning}`);
  } catch (error) {
    throw located(error, source);
  }
}

const asSequences: Finish = ({ entries }, options) =>
  entries.map((entry) =>
    sequenceOf(entry, options.keepsGaps ? entry.letters : entry.letters.replaceAll(GAP, ''), options),
  );

const asAlignment: Finish = ({ entries, core, omitsEndGaps, mayOmitInsertGaps }, options) => {
  if (mayOmitInsertGaps) restoreInsertGaps(entries);
  // Only a lenient reading gets here with an empty record.
  const filled = entries.filter(({ letters }) => letters !== '');
  const width = entries.reduce((widest, { letters }) => Math.max(widest, letters.length), 0);
  if (!omitsEndGaps) checkEqualLengths(filled, 'this is not an alignment');
  checkSize(width * entries.length, ' once its rows are padded');
  return entries.map((entry) => {
    const row = entry.letters.padEnd(width, GAP);
    return sequenceOf(entry, options.markCore && core ? withCoreInUpperCase(row, core) : row, options);
  });
};

/** The line that names one of the sequences which a reader returned. */
export function lineOf(sequence: Sequence, among: readonly Sequence[]): number | undefined {
  return firstLines.get(among)?.[among.indexOf(sequence)];
}

export function sourceOf(path: string): string {
  return path === '-' ? 'standard input' : path;
}

function parse(content: string | Uint8Array, options: ReadOptions, finish: Finish): Sequence[] {
  const { source = 'input' } = options;
  const reading = new Reading(options);
  try {
    const text = decode(content, (guess) => reading.warn(guess));
    const contents = formatOf(text).read(text, options);
    reading.accept(contents);
    return conclude(reading, contents, { ...options, source }, finish);
  } catch (error) {
    throw located(error, source);
  }
}

async function read(path: string, options: ReadOptions, finish: Finish): Promise<Sequence[]> {
  const { source = sourceOf(path), memoryBytes } = options;
  const reading = new Reading(options);
  const entries: Entry[] = [];
  let [last, letters]: [Contents, number] = [{ entries }, 0];
  try {
    for await (last of partsOf(path, reading, options, (bytes) => checkWhole(bytes, memoryBytes))) {
      for (const entry of last.entries) {
        checkCount(entries.push(entry), entry.line);
        letters += entry.letters.length;
      }
      if (letters > MAX_FILE_BYTES) throw tooLarge();
      checkRoom(letters + BYTES_PER_RECORD * entries.length, memoryBytes);
    }
    return conclude(reading, { ...last, entries }, { ...options, source }, finish);
  } catch (error) {
    throw located(error, source);
  }
}

function conclude(reading: Reading, contents: Contents, options: ReadOptions, finish: Finish): Sequence[] {
  const warnings = reading.end();
  const sequences = finish(contents, options);
  for (const warning of warnings) options.onWarning?.(`${options.source} ${warning}`);
  firstLines.set(
    sequences,
    contents.entries.map(({ line }) => line),
  );
  return sequences;
}

async function* partsOf(
  path: string,
  reading: Reading,
  options: ReadOptions,
  onSize?: (bytes: number) => void,
): AsyncGenerator<Contents> {
  const checkHeld = (characters: number): void => {
    if (characters > MAX_FILE_BYTES) throw tooLarge();
    checkRoom(MEMORY_PER_CHARACTER * characters, options.memoryBytes);
  };
  async function* text(): AsyncGenerator<string> {
    const decoder = new Decoder((guess) => reading.warn(guess));
    for await (const piece of bytesOf(path, options, onSize)) {
      yield decoder.next(piece);
      checkHeld(decoder.heldBytes);
    }
    yield decoder.end();
  }
  for await (const part of readParts(text(), options, checkHeld)) {
    reading.accept(part);
    yield part;
  }
}

async function* bytesOf(
  path: string,
  { signal, onShare }: ReadOptions,
  onSize?: (bytes: number) => void,
): AsyncGenerator<Uint8Array> {
  const pacer = new Pacer(signal);
  try {
    for await (const piece of readPieces(path, { onSize, onShare })) {
      yield piece;
      if (pacer.due) await pacer.rest();
      signal?.throwIfAborted();
    }
  } catch (error) {
    const isZlibs = /^Z_/.test(String((error as { code?: unknown }).code));
    throw isZlibs ? damagedGzip(error as Error) : error;
  }
}

/** The fault stays as the error's cause, for a caller who wants to point at it. */
export function located(error: unknown, source: string): unknown {
  if (!(error instanceof FormatError)) return error;
  return new InputError(`${source}${error.line ? `, line ${error.line}` : ''}: ${error.message}`, {
    cause: error,
  });
}

function checkRoom(bytes: number, memoryBytes = Infinity): void {
  if (bytes < LARGE_BYTES || RUNTIME_BYTES + bytes <= memoryBytes) return;
  throw new FormatError(`reading so much takes ${overLimit(RUNTIME_BYTES + bytes, memoryBytes)}`);
}

/** Refuses a file that cannot be held, before it is read. */
function checkWhole(bytes: number, memoryBytes?: number): void {
  checkSize(bytes);
  checkRoom(bytes, memoryBytes);
}

/** A file's bytes, gunzipped. An endless stream is refused once it passes the limit. */
export async function load(path: string, memoryBytes?: number): Promise<Uint8Array> {
  const pieces: Uint8Array[] = [];
  let length = 0;
  try {
    for await (const piece of bytesOf(path, {}, (bytes) => checkWhole(bytes, memoryBytes))) {
      if ((length += piece.length) > MAX_FILE_BYTES) throw tooLarge();
      checkRoom(MEMORY_PER_CHARACTER * length, memoryBytes);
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

function sequenceOf(
  { name, description, header }: Entry,
  letters: string,
  { keepsHeaders }: ReadOptions,
): Sequence {
  const sequence = description ? { name, description, letters } : { name, letters };
  return keepsHeaders && header !== undefined ? Object.assign(sequence, { header }) : sequence;
}

function withCoreInUpperCase(row: string, core: readonly boolean[]): string {
  return Array.from(row, (letter, column) =>
    core[column] ? letter.toUpperCase() : letter.toLowerCase(),
  ).join('');
}
