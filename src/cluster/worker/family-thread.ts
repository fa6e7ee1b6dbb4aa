import type { MessagePort } from 'node:worker_threads';
import { align } from '../../msa/align.js';
import type { AlignOptions } from '../../msa/options.js';
import type { Sequence } from '../../sequence.js';
import { readParcel, writeParcel } from '../parcel.js';

export interface FamilyOrder {
  input: string;
  output: string;
  options: AlignOptions;
  /** A message here ends the search gently, with the best alignment so far. */
  stops: MessagePort;
}

/** Returns whether more memory might have given another result. */
export default async function alignParcel({ input, output, options, stops }: FamilyOrder): Promise<boolean> {
  const stopped = new AbortController();
  stops.once('message', () => stopped.abort());
  try {
    const sequences = await readParcel<Sequence[]>(input);
    const result = await align(sequences, { ...options, signal: stopped.signal });
    await writeParcel(output, result);
    return result.memoryLimited === true && !stopped.signal.aborted;
  } finally {
    stops.close();
  }
}
