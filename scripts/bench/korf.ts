import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { SHARED } from './measure.js';

/** Some of the 100 instances of the 15-puzzle in Korf (1985), with their published lengths. */
export function korfInstances(ids: readonly number[]): { id: number; board: string; moves: number }[] {
  const rows = readFileSync(join(SHARED, 'data/puzzles/korf100.tsv'), 'utf8').split('\n');
  return ids.map((id) => {
    const [, board, moves] = rows.map((row) => row.split('\t')).find(([first]) => first === String(id)) ?? [];
    if (!board) throw new Error(`Korf's instances run from 1 to 100, not to ${id}.`);
    return { id, board, moves: Number(moves) };
  });
}
