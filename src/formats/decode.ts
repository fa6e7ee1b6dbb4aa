import { gunzip } from '#host';
import { InputError } from '../errors.js';
import { MIB } from '../runtime/memory.js';
import { isGzip, joinBytes, PIECE_BYTES } from '../runtime/pieces.js';
import { MAX_FILE_BYTES } from './limits.js';
import { emptyLines, FormatError, isBlank, isEmptyLines, type Text } from './lines.js';

/** Files that people take for sequences, by their first bytes in hexadecimal. */
const CONTAINERS = {
  '504b0304': 'a zip archive or an Office document',
  d0cf11e0: 'an Office document',
  '7b5c727466': 'an RTF document',
  '25504446': 'a PDF document',
  '425a683': 'compressed with bzip2',
  fd377a58: 'compressed with xz',
  '28b52ffd': 'compressed with zstd',
};

/** Keeps Node off a short cut that turns Windows' dashes and quotes into control codes. */
const STREAM = { stream: true };

const MAX_LINE_BYTES = 256 * MIB;
const LF = 0x0a;
const CR = 0x0d;

/** A file converted to CRLF twice has two CRs to a line. */
const OTHER_LINE_END = /\r{1,2}\n|\r/;

/** DOS editors end a file with Ctrl-Z, and search servers end each A3M alignment with a NUL. */
// eslint-disable-next-line no-control-regex
const END_MARKS = /^\0(?=>)|[\0\x1a]$/gm;

/** A file's content as text, whatever its compression and encoding. */
export function decode(content: Uint8Array | string, onGuess: (guess: string) => void): Text {
  checkSize(content.length);
  if (typeof content === 'string') return [tidied(content)];
  const bytes = unzip(content);
  const decoder = new Decoder(onGuess);
  const pieces = [];
  for (let start = 0; start < bytes.length; start += PIECE_BYTES)
    pieces.push(decoder.next(bytes.subarray(start, start + PIECE_BYTES)));
  return [...pieces, decoder.end()];
}

/** Turns a file's bytes into whole lines. It takes them in pieces of `PIECE_BYTES`, and last a shorter one. */
export class Decoder {
  private isAtStart = true;
  private utf16?: TextDecoder;
  private declared?: TextDecoder;
  private unfinished: Uint8Array[] = [];

  constructor(private readonly onGuess: (guess: string) => void) {}

  /** At most so much of an unfinished line is held. */
  get heldBytes(): number {
    return this.unfinished.length * PIECE_BYTES;
  }

  next(piece: Uint8Array): string {
    if (this.isAtStart) this.recognise(piece);
    const bytes = this.utf16 ? new TextEncoder().encode(this.utf16.decode(piece, STREAM)) : piece;
    // A CR at the very end may have its LF in the next piece.
    const end =
      piece.length < PIECE_BYTES ? bytes.length : bytes.lastIndexOf(LF) + 1 || bytes.lastIndexOf(CR, -3) + 1;
    if (end > 0) this.unfinished.push(bytes.subarray(0, end));
    const text = end > 0 ? this.end() : '';
    this.unfinished.push(bytes.subarray(end));
    if (this.heldBytes > MAX_LINE_BYTES) throw new FormatError('a line is far too long for a sequence file');
    return text;
  }

  end(): string {
    const bytes = joinBytes(this.unfinished.splice(0));
    const text = fromUtf8(bytes) ?? this.declared?.decode(bytes, STREAM);
    if (text === undefined) this.onGuess('is not UTF-8, so its names are read as Latin-1');
    return tidied(text ?? fromLatin1(bytes));
  }

  private recognise(bytes: Uint8Array): void {
    this.isAtStart = false;
    const start = Array.from(bytes.subarray(0, 8), (byte) => byte.toString(16).padStart(2, '0')).join('');
    for (const [magic, kind] of Object.entries(CONTAINERS)) {
      if (start.startsWith(magic)) throw new FormatError(`this file is ${kind}; give plain text or gzip`);
    }
    // Without a byte-order mark, UTF-16 shows in the zero half of its first character.
    if (/^(fffe|(?!00)..00)/.test(start)) this.utf16 = new TextDecoder('utf-16le');
    else if (/^(feff|00(?!00))/.test(start)) this.utf16 = new TextDecoder('utf-16be');
    else if (start.startsWith('3c3f')) this.declared = declaredDecoder(bytes);
  }
}

/** With LF alone for line ends, and without the spaces of a piece that has nothing else. */
function tidied(piece: string): string {
  if (isBlank(piece)) return emptyLines(countBlankLines(piece));
  const text = piece.includes('\r') ? piece.split(OTHER_LINE_END).join('\n') : piece;
  if (!text.includes('\0') && !text.endsWith('\x1a')) return text;
  const unmarked = text.replace(END_MARKS, '');
  if (unmarked.includes('\0')) throw new FormatError('this is a binary file, not text');
  return unmarked;
}

function countBlankLines(piece: string): number {
  if (isEmptyLines(piece)) return piece.length;
  const lineEnd = piece.includes('\n') ? LF : CR;
  let count = 0;
  for (let x = 0; x < piece.length; x++) if (piece.charCodeAt(x) === lineEnd) count++;
  return count;
}

export function checkSize(bytes: number, when = ''): void {
  if (bytes > MAX_FILE_BYTES) throw tooLarge(`${when}, at ${Math.ceil(bytes / MIB)} MiB`);
}

export function tooLarge(when = ''): FormatError {
  return new FormatError(`the file is larger than the limit of ${MAX_FILE_BYTES / MIB} MiB${when}`);
}

export const damagedGzip = ({ message }: Error): FormatError =>
  new FormatError(`the gzip file is damaged (${message})`);

function unzip(bytes: Uint8Array): Uint8Array {
  if (!isGzip(bytes)) return bytes;
  let unpacked;
  try {
    unpacked = gunzip(bytes, MAX_FILE_BYTES);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw damagedGzip(error as Error);
  }
  if (!unpacked) throw tooLarge(' after gunzip');
  return unpacked;
}

function fromUtf8(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

const fromLatin1Only = (bytes: Uint8Array): string => new TextDecoder('windows-1252').decode(bytes, STREAM);

/** A file joined from several may hold UTF-8 as well, which is kept. */
function fromLatin1(bytes: Uint8Array): string {
  return fromLatin1Only(bytes).replace(
    /[\x80-\uffff]+/g,
    (run, start: number) => fromUtf8(bytes.subarray(start, start + run.length)) ?? run,
  );
}

/** For the encoding that an XML file names, unless that is unknown or is the UTF-8 that it is not. */
function declaredDecoder(bytes: Uint8Array): TextDecoder | undefined {
  const label = /^<\?xml[^>]*encoding=["']((?!utf)[\w-]+)/i.exec(fromLatin1Only(bytes.subarray(0, 100)))?.[1];
  try {
    return label ? new TextDecoder(label) : undefined;
  } catch {
    return undefined;
  }
}
