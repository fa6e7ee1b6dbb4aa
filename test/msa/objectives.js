import fc from 'fast-check';
import { MatrixObjective } from '#exalign/msa/scoring/matrix-objective';
import { loadMatrix } from '#exalign/msa/scoring/matrix';
import { SparseObjective } from '#exalign/msa/scoring/sparse-objective';

export const SEEDED = { seed: 5, numRuns: 150 };
const BLOSUM62 = loadMatrix('BLOSUM62');

export const named = (strings) => strings.map((letters, i) => ({ name: `s${i}`, letters }));

const penalty = (max) => fc.integer({ min: 0, max });
export const anyGaps = fc.record({
  open: penalty(24),
  extend: penalty(6),
  endOpen: penalty(24),
  endExtend: penalty(6),
});

export function anyStrings(minCount, maxCount, maxLength) {
  const letters = fc.string({ unit: fc.constantFrom(...'AWCDEkU'), minLength: 1, maxLength, size: 'max' });
  return fc.array(letters, { minLength: minCount, maxLength: maxCount });
}

export function anyObjective(minCount, maxCount, maxLength) {
  return fc
    .tuple(anyStrings(minCount, maxCount, maxLength), anyGaps)
    .map(([strings, gaps]) => new MatrixObjective(strings, BLOSUM62, gaps));
}

/** Every alignment of sequences of these lengths. */
export function* allLayouts(lengths, columns = lengths.map(() => []), width = 0) {
  const open = lengths.map((_, i) => i).filter((i) => columns[i].length < lengths[i]);
  if (open.length === 0) yield { width, columns: columns.map((row) => Int32Array.from(row)) };
  for (let move = 1; move < 1 << open.length; move++) {
    const moving = open.filter((_, bit) => move & (1 << bit));
    for (const i of moving) columns[i].push(width);
    yield* allLayouts(lengths, columns, width + 1);
    for (const i of moving) columns[i].pop();
  }
}

/** Every letter is placed, in order, and no column is empty. */
export function isValidLayout({ width, columns }, lengths) {
  const used = new Set(columns.flatMap((row) => [...row]));
  const rises = (row) => row.every((column, x) => column < width && column > (x > 0 ? row[x - 1] : -1));
  return (
    used.size === width && lengths.every((length, i) => columns[i].length === length && rises(columns[i]))
  );
}

/** Each objective as it is, or with its scores listed one by one. */
export const eitherForm = (objectives) =>
  fc.tuple(objectives, fc.boolean()).map(([dense, sparse]) => (sparse ? SparseObjective.of(dense) : dense));

export function flushLeft(lengths) {
  const columns = lengths.map((length) => Int32Array.from({ length }, (_, x) => x));
  return { width: Math.max(...lengths), columns };
}
