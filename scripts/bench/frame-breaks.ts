// What can be judged of real genes, which have no true alignment.

/** The gaps within rows whose length is no multiple of three. */
export const frameBreaksIn = (rows: readonly string[]): number =>
  rows
    .flatMap((row) => row.replace(/^-+|-+$/g, '').match(/-+/g) ?? [])
    .filter(({ length }) => length % 3 !== 0).length;

/** A gene's first and last letter in the first record, from 1. */
export type CodingRange = readonly [first: number, last: number];

/** Each row beside the first alone: its mismatches, and the gaps of either that break the frame of a gene. */
export function againstFirstRow(
  [first, ...others]: readonly string[],
  genes: readonly CodingRange[],
): { frameBreaks: number; mismatches: number } {
  let [frameBreaks, mismatches] = [0, 0];
  for (const other of others) {
    const pairs = Array.from(first, (letter, column) => (letter + other[column]).toUpperCase()).filter(
      (pair) => pair !== '--',
    );
    mismatches += pairs.filter((pair) => /^[ACGT]{2}$/.test(pair) && pair[0] !== pair[1]).length;
    let passed = 0;
    const lettersPassed = pairs.map((pair) => (passed += +(pair[0] !== '-')));
    for (const side of [0, 1]) {
      const row = pairs.map((pair) => pair[side]).join('');
      for (const { 0: gap, index } of row.matchAll(/(?<=[^-])-+(?=[^-])/g)) {
        const [before, through] = [lettersPassed[index - 1], lettersPassed[index + gap.length - 1]];
        if (gap.length % 3 !== 0 && genes.some(([from, to]) => before >= from && through < to)) frameBreaks++;
      }
    }
  }
  return { frameBreaks, mismatches };
}
