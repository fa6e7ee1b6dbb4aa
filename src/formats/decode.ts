import { gunzip } from '#host';
import { InputError } from '../errors.js';
import { MIB } from '../runtime/memory.js';
import { MAX_FILE_BYTES } from './limits.js';
import { FormatError, type Text } from './lines.js';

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

const PIECE_BYTES = MIB;
const MAX_PIECE_BYTES = 256 * MIB;
const LF = 0x0a;
const CR = 0x0d;

/** DOS editors end a file with Ctrl-Z, and search servers end each A3M alignment with a NUL. */
// eslint-disable-next-line no-control-regex
const END_MARKS = /^\0(?=>)|[\0\x1a]$/gm;

/** A file's content as text, whatever its compression and encoding. */
export function decode(content: Uint8Array | string, onGuess: (guess: string) => void): Text {
  checkSize(content.length);
  const pieces = typeof content === 'string' ? [content] : textOf(unzip(content), onGuess);
  return pieces.map((piece) => {
    if (!piece.includes('\0') && !piece.endsWith('\x1a')) return piece;
    const text = piece.replace(END_MARKS, '');
    if (text.includes('\0')) throw new FormatError('this is a binary file, not text');
    return text;
  });
}

export function checkSize(bytes: number, when = ''): void {
  if (bytes > MAX_FILE_BYTES) throw tooLarge(`${when}, at ${Math.ceil(bytes / MIB)} MiB`);
}

export function tooLarge(when = ''): FormatError {
  return new FormatError(`the file is larger than the limit of ${MAX_FILE_BYTES / MIB} MiB${when}`);
}

export function joinBytes(pieces: readonly Uint8Array[]): Uint8Array {
  if (pieces.length === 1) return pieces[0];
  const joined = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
  pieces.reduce((start, piece) => (joined.set(piece, start), start + piece.length), 0);
  return joined;
}

function unzip(bytes: Uint8Array): Uint8Array {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  let unpacked;
  try {
    unpacked = gunzip(bytes, MAX_FILE_BYTES);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new FormatError(`the gzip file is damaged (${(error as Error).message})`);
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

function textOf(bytes: Uint8Array, onGuess: (guess: string) => void): Text {
  const start = Array.from(bytes.subarray(0, 8), (byte) => byte.toString(16).padStart(2, '0')).join('');
  for (const [magic, kind] of Object.entries(CONTAINERS)) {
    if (start.startsWith(magic)) throw new FormatError(`this file is ${kind}; give plain text or gzip`);
  }
  // Without a byte-order mark, UTF-16 shows in the zero half of its first character.
  if (/^(fffe|(?!00)..00)/.test(start)) bytes = toUtf8(bytes, new TextDecoder('utf-16le'));
  else if (/^(feff|00(?!00))/.test(start)) bytes = toUtf8(bytes, new TextDecoder('utf-16be'));
  else if (start.startsWith('efbbbf')) bytes = bytes.subarray(3);
  return cutAtLines(bytes).map((piece) => {
    const text = fromUtf8(piece) ?? declaredDecoder(bytes)?.decode(piece, STREAM);
    if (text !== undefined) return text;
    onGuess('is not UTF-8, so its names are read as Latin-1');
    return fromLatin1(piece);
  });
}

function cutAtLines(bytes: Uint8Array): Uint8Array[] {
  const lineEnd = bytes.includes(LF) ? LF : CR;
  const pieces = [];
  for (let start = 0, end; start < bytes.length; start = end) {
    end = bytes.indexOf(lineEnd, start + PIECE_BYTES) + 1 || bytes.length;
    if (end - start > MAX_PIECE_BYTES) throw new FormatError('a line is far too long for a sequence file');
    pieces.push(bytes.subarray(start, end));
  }
  return pieces;
}

function toUtf8(bytes: Uint8Array, decoder: TextDecoder): Uint8Array {
  const pieces = [];
  for (let start = 0; start < bytes.length; start += PIECE_BYTES) {
    pieces.push(new TextEncoder().encode(decoder.decode(bytes.subarray(start, start + PIECE_BYTES), STREAM)));
  }
  return joinBytes(pieces);
}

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
