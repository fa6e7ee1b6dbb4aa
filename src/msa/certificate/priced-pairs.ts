// Pair tables under the prices of branch and cut, as a guide for a search of the lattice.
import type { Pricing } from '../../verify/branches.js';
import { PRICE_PER_POINT, sum, tooLarge } from '../../verify/certificate.js';
import { type Check, eachPair, type Family } from '../../verify/family.js';
import { type Bonuses, fillPair, pairOptimum, reversed } from '../../verify/pair.js';
import type { Factor, Lattice } from '../../verify/search.js';

const MAX_BYTES = 2 ** 30;
const BYTES = { pair: 1500, row: 8, cell: 24 };

/** The same bonuses, for both sequences read from their ends. */
function mirrored(bonuses: Bonuses, letters: number, lastLabel: number): Bonuses {
  const mirror: Bonuses = new Map();
  for (const [letter, steps] of bonuses) {
    const turned = steps.flatMap(([label, bonus]): [number, number][] => [
      [0, bonus],
      [lastLabel - label + 1, -bonus],
    ]);
    mirror.set(letters - 1 - letter, turned);
  }
  return mirror;
}

/** For a search of the alignments of one leaf that earn `least` points or more. */
export function* fillPricedPairs(
  family: Family,
  pricing: Pricing,
  least: number,
  maxBytes: number,
): Check<Lattice> {
  const { members } = family;
  const unit = pricing.isFree ? 1 : PRICE_PER_POINT;
  let roomBytes = Math.min(maxBytes, MAX_BYTES);
  const take = (bytes: number): void => {
    if ((roomBytes -= bytes) < 0) throw tooLarge('its pair tables');
  };
  take((BYTES.pair * members.length * (members.length - 1)) / 2);
  // Without prices each pair has a floor, which keeps the tables of close sequences narrow.
  const optima: number[] = [];
  if (pricing.isFree)
    yield* eachPair(family, function* (i, j) {
      optima.push(yield* pairOptimum(family, i, j));
    });
  const allowance = sum(optima) - least;
  const factors: Factor[] = [];
  let cells = 0;
  yield* eachPair(family, function* (i, j) {
    const [first, second, bonuses] = [members[i], members[j], pricing.bonusesOf(i, j)];
    const [froms, starts] = [new Int32Array(first.length + 1), new Int32Array(first.length + 2)];
    const written: number[] = [];
    yield* fillPair(family, reversed(first), reversed(second), {
      scale: unit,
      bonuses: bonuses && mirrored(bonuses, first.length, 2 * second.length),
      floor: pricing.isFree ? optima[factors.length] - allowance : undefined,
      onRow(x, { down, across, both, from, to }) {
        // A row is held twice until its table is whole.
        take(BYTES.row + 2 * BYTES.cell * (to + 1 - from));
        for (let y = from; y <= to; y++) written.push(down[y], across[y], both[y]);
        [froms[x], starts[x + 1]] = [from, written.length];
      },
    });
    const values = Float64Array.from(written);
    written.length = 0;
    take(-values.byteLength);
    cells += values.length / 3;
    factors.push({
      indices: [i, j],
      rate([x, y], last, points) {
        const row = first.length - x;
        const at = starts[row] + 3 * (second.length - y - froms[row]);
        const isHeld = at >= starts[row] && at < starts[row + 1];
        for (let move = 1; move <= 3; move++) points[move] = isHeld ? values[at + move - 1] : -Infinity;
        points[0] = x === first.length && y === second.length ? 0 : Math.max(points[1], points[2], points[3]);
        if (last === 1) points[1] += unit * second.opens[y];
        if (last === 2) points[2] += unit * first.opens[x];
      },
    });
  });
  return {
    lengths: members.map(({ length }) => length),
    factors,
    target: least * unit - pricing.constant,
    unit,
    cells,
  };
}
