// Standard output and error by their descriptors. Node takes milliseconds to set up either as a stream.
import { fstatSync, writeSync } from 'node:fs';

export const STANDARD_OUTPUT = 1;
export const STANDARD_ERROR = 2;

const streamOf = (file: number): NodeJS.WriteStream =>
  file === STANDARD_OUTPUT ? process.stdout : process.stderr;

/** Whether standard output or error is a terminal that can do more than print lines. */
export function isTerminal(file: number): boolean {
  return fstatSync(file).isCharacterDevice() && process.env.TERM !== 'dumb' && streamOf(file).isTTY;
}

/** Returns once all is written, however slow the reader of a pipe. */
export function writeAll(file: number, content: string | Uint8Array): void {
  // Only the stream turns text into what a Windows console takes.
  if (process.platform === 'win32' && file <= STANDARD_ERROR && isTerminal(file))
    return void streamOf(file).write(content);
  const bytes = typeof content === 'string' ? Buffer.from(content) : content;
  for (let start = 0; start < bytes.length;) {
    try {
      start += writeSync(file, bytes, start);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

/** A run goes on when nobody reads its messages any more, as after a hang-up. */
export function writeMessage(text: string): void {
  try {
    writeAll(STANDARD_ERROR, text);
  } catch {
    // There is nowhere left to say so.
  }
}
