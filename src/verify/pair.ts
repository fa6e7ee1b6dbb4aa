// The best alignment of two sequences (Gotoh 1982). In no alignment of the family do their rows earn more, since
// a column of two gaps between them can only open a gap again.
import type { Check, Family, Member } from './family.js';

const ROWS_PER_STEP = 64;

/** By position in the second sequence: the most points up to there, by any last move and by each of the three. */
export interface Row {
  best: Float64Array;
  down: Float64Array;
  across: Float64Array;
  both: Float64Array;
  /** The first and the last position that it holds. */
  from: number;
  to: number;
}

/**
 * Each letter of the first sequence takes a label: 2y + 1 if it is matched to letter y of the second, and 2y if it
 * stands in the gap before that. By letter, these are what every label from a given one on earns besides.
 */
export type Bonuses = Map<number, [label: number, bonus: number][]>;

interface Options {
  /** Points count so many times, and bonuses once. */
  scale?: number;
  bonuses?: Bonuses;
  /** Alignments that earn less may be missed. It needs a scale of 1, and no label with a positive bonus. */
  floor?: number;
  onRow?: (x: number, row: Row) => void;
}

/** Entry x is the sum of the ceilings from letter x on. */
function ceilingsFrom({ ceilings }: Family, { symbols, length }: Member): Float64Array {
  const sums = new Float64Array(length + 1);
  for (let x = length - 1; x >= 0; x--) sums[x] = sums[x + 1] + ceilings[symbols[x]];
  return sums;
}

const larger = (a: number, b: number): number => (a > b ? a : b);

/** Returns the most points, or minus infinity if they are below the floor. */
export function* fillPair(
  family: Family,
  first: Member,
  second: Member,
  options: Options = {},
): Check<number> {
  const { scale = 1, bonuses, floor = -Infinity, onRow } = options;
  const { length, symbols, opens, extensions } = second;
  const [best, down, across, both] = [0, 1, 2, 3].map(() => new Float64Array(length + 1).fill(-Infinity));
  const [noBonus, someBonus] = [0, 1].map(() => new Float64Array(2 * length + 2));
  const [firstRest, secondRest] = [ceilingsFrom(family, first), ceilingsFrom(family, second)];
  const leastExtension = Math.min(
    ...[first, second].map((each) => each.extensions.reduce((a, b) => Math.min(a, b))),
  );
  for (let x = 0, from = 0, to = 0; x <= first.length; x++) {
    if (x % ROWS_PER_STEP === 0) yield { stage: 'pairs', share: x / (first.length + 1) };
    const steps = bonuses?.get(x - 1);
    const bonus = steps ? someBonus.fill(0) : noBonus;
    for (const [label, amount] of steps ?? []) bonus[label] += amount;
    for (let label = 1; steps && label < bonus.length; label++) bonus[label] += bonus[label - 1];
    const matches = family.matchesOf(first.symbols[Math.max(x - 1, 0)]);
    const [open, extension] = [scale * first.opens[x], scale * first.extensions[x]];
    const [needed, evenAt, lastTo] = [floor - firstRest[x], length - first.length + x, to];
    let [matched, here, inGap] = [x === 0 ? 0 : -Infinity, -Infinity, -Infinity];
    to = -1;
    for (let y = from; y <= length; y++) {
      const above = best[y];
      const descended = larger(down[y], above - scale * opens[y]) - scale * extensions[y] + bonus[2 * y];
      inGap = larger(inGap, here - open) - extension;
      here = larger(matched, larger(descended, inGap));
      both[y] = matched;
      if (y < length) matched = above + scale * matches[symbols[y]] + bonus[2 * y + 1];
      // The rest earns at most its ceilings, and what one sequence has left over the other stands against gaps.
      if (here + secondRest[y] - Math.abs(y - evenAt) * leastExtension >= needed) {
        best[y] = here;
        down[y] = descended;
        across[y] = inGap;
        if (to < 0) from = y;
        to = y;
      } else {
        best[y] = down[y] = -Infinity;
        if (y > lastTo) break;
      }
    }
    if (to < 0) return -Infinity;
    onRow?.(x, { best, down, across, both, from, to });
  }
  return best[length];
}

/** Lowers the floor until an alignment reaches it, so close sequences take a narrow band (Ukkonen 1985). */
export function* pairOptimum(family: Family, i: number, j: number, penalties?: Bonuses): Check<number> {
  const [first, second] = [family.members[i], family.members[j]];
  const ceiling = ceilingsFrom(family, first)[0] + ceilingsFrom(family, second)[0];
  for (let loss = 256; ;) {
    let rows = 1;
    const onRow = (): number => rows++;
    const points = yield* fillPair(family, first, second, {
      bonuses: penalties,
      floor: ceiling - loss,
      onRow,
    });
    if (points > -Infinity) return points;
    // The rows that one loss lasted for give a guess at the loss of all.
    loss = Math.ceil(loss * Math.min(4, 0.25 + Math.max(1, first.length / rows)));
  }
}

export const reversed = ({ length, symbols, opens, extensions }: Member): Member => ({
  length,
  symbols: symbols.toReversed(),
  opens: opens.toReversed(),
  extensions: extensions.toReversed(),
});
