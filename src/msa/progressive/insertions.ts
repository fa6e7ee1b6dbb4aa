// Opens new columns in an alignment for what the added sequences have and it lacks.
import type { Layout } from '../layout.js';
import type { Places } from './placement.js';

/** Shorter insertions lie side by side as they come. */
const LEAST_ALIGNED = 10;

interface Insertion {
  sequence: number;
  start: number;
  letters: string;
}

/** By the column that they come before. */
function insertionsOf(sequences: readonly string[], places: readonly Places[]): Map<number, Insertion[]> {
  const sites = new Map<number, Insertion[]>();
  places.forEach((own, sequence) => {
    for (let start = 0, end = 1; start < own.length; start = end++) {
      if (own[start] & 1) continue;
      while (own[end] === own[start]) end++;
      const insertion = { sequence, start, letters: sequences[sequence].slice(start, end) };
      if (!sites.get(own[start] >> 1)?.push(insertion)) sites.set(own[start] >> 1, [insertion]);
    }
  });
  return sites;
}

/**
 * Gives the layout of the added sequences, and the column that each of the `width` old ones has become.
 * `alignAmong` aligns the long insertions at one site with each other.
 */
export async function makeRoom(
  sequences: readonly string[],
  places: readonly Places[],
  width: number,
  alignAmong: (insertions: string[]) => Promise<Layout>,
): Promise<Layout & { old: Int32Array }> {
  const sites = insertionsOf(sequences, places);
  const columns = places.map(({ length }) => new Int32Array(length));
  const old = new Int32Array(width);
  let next = 0;
  for (let site = 0; site <= width; site++) {
    const insertions = sites.get(site) ?? [];
    const long = insertions.filter(({ letters }) => letters.length >= LEAST_ALIGNED);
    const aligned = long.length > 1 ? await alignAmong(long.map(({ letters }) => letters)) : undefined;
    const offsets = new Map(aligned?.columns.map((own, n) => [long[n], own]));
    const room = insertions.reduce(
      (most, { letters }) => Math.max(most, letters.length),
      aligned?.width ?? 0,
    );
    for (const insertion of insertions) {
      const { sequence, start, letters } = insertion;
      const own = offsets.get(insertion);
      // The start of a sequence lies next to its first matched letter.
      const skipped = start === 0 ? room - letters.length : 0;
      for (let x = 0; x < letters.length; x++)
        columns[sequence][start + x] = next + (own ? own[x] : skipped + x);
    }
    next += room;
    if (site < width) old[site] = next++;
  }
  places.forEach((own, i) => own.forEach((place, x) => place & 1 && (columns[i][x] = old[place >> 1])));
  return { width: next, columns, old };
}
