import type { MessagePort } from 'node:worker_threads';
import { align } from '../../msa/align.js';
import type { AlignOptions, AlignResult } from '../../msa/options.js';
import type { Sequence } from '../../sequence.js';

export interface FamilyOrder {
  sequences: Sequence[];
  options: AlignOptions;
  /** A message here ends the search gently, with the best alignment so far. */
  stops: MessagePort;
}

export default async function alignOnThread({
  sequences,
  options,
  stops,
}: FamilyOrder): Promise<AlignResult> {
  const stopped = new AbortController();
  stops.once('message', () => stopped.abort());
  try {
    return await align(sequences, { ...options, signal: stopped.signal });
  } finally {
    stops.close();
  }
}
