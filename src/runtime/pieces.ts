// Input comes in pieces of one size, so that nothing read depends on how a pipe happened to deliver it.
import { MIB } from './memory.js';

export const PIECE_BYTES = MIB;

export interface ReadListeners {
  /** Hears a file's size before it is read. */
  onSize?: (bytes: number) => void;
  /** Hears what share of it has been read. */
  onShare?: (share: number) => void;
}

export const isGzip = (bytes: Uint8Array): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

export function joinBytes(pieces: readonly Uint8Array[]): Uint8Array {
  if (pieces.length === 1) return pieces[0];
  const joined = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
  pieces.reduce((start, piece) => (joined.set(piece, start), start + piece.length), 0);
  return joined;
}

/** The same bytes in pieces of `PIECE_BYTES`. The last may be shorter. */
export async function* inEvenPieces(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const held: Uint8Array[] = [];
  let room = PIECE_BYTES;
  for await (let chunk of chunks) {
    for (; chunk.length >= room; [chunk, room] = [chunk.subarray(room), PIECE_BYTES])
      yield joinBytes([...held.splice(0), chunk.subarray(0, room)]);
    if (chunk.length > 0) held.push(chunk);
    room -= chunk.length;
  }
  if (held.length > 0) yield joinBytes(held);
}
