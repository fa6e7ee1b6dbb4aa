import { readFileSync } from 'node:fs';
import type { Sequence } from '../sequence.js';
import { parseCleanFasta } from './biojs.js';

export function readSequences(path: string): Promise<Sequence[]> {
  const lines = readFileSync(path === '-' ? 0 : path, 'utf8')
    .trim()
    .split('\n');
  return Promise.resolve(parseCleanFasta(lines).map(({ name, seq }) => ({ name, letters: seq })));
}
