// Aligns some regions of a finished alignment again, each as a family of its own.
import { lettersBefore, type Layout } from '../layout.js';
import type { Range } from '../model/features.js';
import { codesOf, familyOfCodes, type Family } from '../records/family.js';

export function rowsByColumn({ width, columns }: Layout): Int32Array {
  const rows = new Int32Array(width);
  for (const own of columns) for (let x = 0; x < own.length; x++) rows[own[x]]++;
  return rows;
}

function identicalPairs(family: Family, { width, columns }: Layout): number {
  const kinds = family.alphabet.size + 1;
  const counts = new Int32Array(width * kinds);
  let pairs = 0;
  columns.forEach((own, row) =>
    codesOf(family, row).forEach((code, x) => (pairs += counts[own[x] * kinds + code]++)),
  );
  return pairs;
}

/** If that gives more pairs of equal letters, it changes the layout's rows where they lie. Gives the new width. */
async function realign(
  family: Family,
  { width, columns }: Layout,
  [from, to]: Range,
  align: (part: Family) => Promise<Layout>,
): Promise<number> {
  const spans = columns.map((own, row) => ({
    row,
    start: lettersBefore(own, from),
    end: lettersBefore(own, to),
  }));
  const inside = spans.filter(({ start, end }) => end > start);
  const part = familyOfCodes(
    family.alphabet,
    inside.map(({ row, start, end }) => codesOf(family, row).subarray(start, end)),
  );
  const before = inside.map(({ row, start, end }) =>
    columns[row].slice(start, end).map((column) => column - from),
  );
  const after = await align(part);
  if (identicalPairs(part, after) <= identicalPairs(part, { width: to - from, columns: before }))
    return width;
  const growth = after.width - (to - from);
  for (const { row, end } of spans) for (let x = end; x < columns[row].length; x++) columns[row][x] += growth;
  inside.forEach(({ row, start }, n) =>
    columns[row].set(
      after.columns[n].map((column) => from + column),
      start,
    ),
  );
  return width + growth;
}

/** `regions` are in rising order. It takes over the layout's arrays. */
export async function withRegionsRealigned(
  family: Family,
  layout: Layout,
  regions: readonly Range[],
  align: (part: Family) => Promise<Layout>,
): Promise<Layout> {
  let { width } = layout;
  for (const region of regions.toReversed())
    width = await realign(family, { ...layout, width }, region, align);
  return { ...layout, width };
}
