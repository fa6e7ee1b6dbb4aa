import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { SHARED } from './measure.js';

export interface Instance {
  id: number;
  board: string;
  moves: number;
}

/** Boards with their published lengths, by default from the 15-puzzles of Korf (1985). */
export function korfInstances(ids: readonly number[], file = 'korf100.tsv'): Instance[] {
  const rows = readFileSync(join(SHARED, 'data/puzzles', file), 'utf8').split('\n');
  return ids.map((id) => {
    const [, board, moves] = rows.map((row) => row.split('\t')).find(([first]) => first === String(id)) ?? [];
    if (!board) throw new Error(`${file} has no instance ${id}.`);
    return { id, board, moves: Number(moves) };
  });
}
