import type { Sequence } from '../sequence.js';
import type { AlignOptions, AlignResult } from './options.js';

export function align(sequences: readonly Sequence[], options: AlignOptions = {}): Promise<AlignResult> {
  void sequences;
  void options;
  return Promise.reject(new Error('The alignment pipeline is not built yet'));
}
