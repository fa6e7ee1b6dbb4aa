// Opens new columns in an alignment for what the sequences placed in it have and it lacks.
import type { Layout } from '../layout.js';
import type { Merge } from './merge.js';

/** For each letter, 2c + 1 if it lies in column c, and 2c if it is inserted before that column. */
export type Places = Int32Array;

/** Shorter insertions lie side by side as they come. */
const LEAST_ALIGNED = 10;

export interface Insertion {
  sequence: number;
  start: number;
  end: number;
}

/** The places of a merge's second side in its first, whose columns begin at `from`. */
export function placesOf({ first, second }: Merge, from = 0): Places {
  const places = new Int32Array(second.length);
  const width = first.length;
  for (let x = 0, passed = 0; x < second.length; x++) {
    const column = second[x];
    while (passed < width && first[passed] < column) passed++;
    places[x] = passed < width && first[passed] === column ? 2 * (from + passed++) + 1 : 2 * (from + passed);
  }
  return places;
}

/** By the column that they come before. */
function insertionsOf(places: readonly Places[]): Map<number, Insertion[]> {
  const sites = new Map<number, Insertion[]>();
  places.forEach((own, sequence) => {
    for (let start = 0, end = 1; start < own.length; start = end++) {
      if (own[start] & 1) continue;
      while (own[end] === own[start]) end++;
      const insertion = { sequence, start, end };
      if (!sites.get(own[start] >> 1)?.push(insertion)) sites.set(own[start] >> 1, [insertion]);
    }
  });
  return sites;
}

/**
 * Gives the layout of the placed sequences, and the column that each of the `width` old ones has become.
 * `alignAmong` aligns the long insertions at one site with each other.
 */
export async function makeRoom(
  places: readonly Places[],
  width: number,
  alignAmong?: (insertions: Insertion[]) => Promise<Layout>,
): Promise<Layout & { old: Int32Array }> {
  const sites = insertionsOf(places);
  const columns = places.map(({ length }) => new Int32Array(length));
  const old = new Int32Array(width);
  let next = 0;
  for (let site = 0; site <= width; site++) {
    const insertions = sites.get(site) ?? [];
    const long = insertions.filter(({ start, end }) => end - start >= LEAST_ALIGNED);
    const aligned = long.length > 1 ? await alignAmong?.(long) : undefined;
    const offsets = new Map(aligned?.columns.map((own, n) => [long[n], own]));
    const room = insertions.reduce(
      (most, { start, end }) => Math.max(most, end - start),
      aligned?.width ?? 0,
    );
    for (const insertion of insertions) {
      const { sequence, start, end } = insertion;
      const own = offsets.get(insertion);
      // The start of a sequence lies next to its first matched letter.
      const skipped = start === 0 ? room - end : 0;
      for (let x = 0; x < end - start; x++)
        columns[sequence][start + x] = next + (own ? own[x] : skipped + x);
    }
    next += room;
    if (site < width) old[site] = next++;
  }
  places.forEach((own, i) => {
    for (let x = 0; x < own.length; x++) if (own[x] & 1) columns[i][x] = old[own[x] >> 1];
  });
  return { width: next, columns, old };
}
