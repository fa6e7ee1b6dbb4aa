import { isUtf8 } from 'node:buffer';
import { gunzipSync } from 'node:zlib';
import { MAX_FILE_BYTES, MAX_FILE_MIB } from './limits.js';
import { FormatError } from './lines.js';

/** Files that people take for sequences, by their first bytes in hexadecimal. */
const CONTAINERS = {
  '504b0304': 'a zip archive or an Office document',
  d0cf11e0: 'an Office document',
  '7b5c727466': 'an RTF document',
  '25504446': 'a PDF document',
  '425a6839': 'compressed with bzip2',
  fd377a58: 'compressed with xz',
  '28b52ffd': 'compressed with zstd',
};

/** Keeps Node off a short cut that turns Windows' dashes and quotes into control codes. */
const STREAM = { stream: true };

/** A file's content as text, whatever its compression and encoding. */
export function decode(content: Uint8Array | string, onGuess: (guess: string) => void): string {
  if (content.length > MAX_FILE_BYTES) throw tooLarge();
  const text = typeof content === 'string' ? content : textOf(unzip(content), onGuess);
  if (text.includes('\0')) throw new FormatError('this is a binary file, not text');
  // DOS editors end a file with Ctrl-Z.
  return text.endsWith('\x1a') ? text.slice(0, -1) : text;
}

export function tooLarge(when = ''): FormatError {
  return new FormatError(`the file is larger than the limit of ${MAX_FILE_MIB} MiB${when}`);
}

function unzip(content: Uint8Array): Buffer {
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.length);
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  try {
    // One chunk that holds everything avoids a copy; its untouched pages cost nothing.
    return gunzipSync(bytes, { maxOutputLength: MAX_FILE_BYTES, chunkSize: MAX_FILE_BYTES + 1 });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE') throw tooLarge(' after gunzip');
    throw new FormatError(`the gzip file is damaged (${(error as Error).message})`);
  }
}

function textOf(bytes: Buffer, onGuess: (guess: string) => void): string {
  const start = bytes.toString('hex', 0, 8);
  for (const [magic, kind] of Object.entries(CONTAINERS)) {
    if (start.startsWith(magic)) throw new FormatError(`this file is ${kind}; give plain text or gzip`);
  }
  // Without a byte-order mark, UTF-16 shows in the zero half of its first character.
  if (/^(fffe|(?!00)..00)/.test(start)) return new TextDecoder('utf-16le').decode(bytes);
  if (/^(feff|00(?!00))/.test(start)) return new TextDecoder('utf-16be').decode(bytes);
  const unmarked = start.startsWith('efbbbf') ? bytes.subarray(3) : bytes;
  if (isUtf8(unmarked)) return unmarked.toString();
  const declared = declaredDecoder(unmarked);
  if (declared) return declared.decode(unmarked, STREAM);
  onGuess('is not UTF-8, so its names are read as Latin-1');
  return fromLatin1(unmarked);
}

/** A file joined from several may hold UTF-8 as well, which is kept. */
function fromLatin1(bytes: Buffer): string {
  const latin1 = new TextDecoder('windows-1252');
  const startsUtf8 = (byte: number, i: number): boolean => byte >= 0xc2 && bytes[i + 1] >> 6 === 0b10;
  if (bytes.includes(0) || !bytes.some(startsUtf8)) return latin1.decode(bytes, STREAM);
  return bytes.toString('latin1').replace(/[\x80-\xff]+/g, (run, start: number) => {
    const piece = bytes.subarray(start, start + run.length);
    return isUtf8(piece) ? piece.toString() : latin1.decode(piece, STREAM);
  });
}

/** For the encoding that an XML file names, unless that is unknown or is the UTF-8 that it is not. */
function declaredDecoder(bytes: Buffer): TextDecoder | undefined {
  const label = /^<\?xml[^>]*encoding=["']((?!utf)[\w-]+)/i.exec(bytes.toString('latin1', 0, 100))?.[1];
  try {
    return label ? new TextDecoder(label) : undefined;
  } catch {
    return undefined;
  }
}
