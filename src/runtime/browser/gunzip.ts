// The build bundles pako into this module. DecompressionStream is no use here: the parsers do not wait,
// and it refuses the joined members that bgzip writes.
import { Inflate } from 'pako';

class TooLarge extends Error {}

/** Undefined if the content is larger than `maxBytes`. */
export function gunzip(packed: Uint8Array, maxBytes: number): Uint8Array | undefined {
  const inflater = new Inflate();
  let length = 0;
  inflater.onData = (piece) => {
    if ((length += piece.length) > maxBytes) throw new TooLarge();
    inflater.chunks.push(piece);
  };
  try {
    if (inflater.push(packed, true)) return inflater.result;
  } catch (error) {
    if (error instanceof TooLarge) return undefined;
    throw error;
  }
  throw new Error(inflater.msg === 'buffer error' ? 'unexpected end of file' : inflater.msg);
}
