// Pair tables under the prices of branch and cut, as a guide for a search of the lattice.
import type { Pricing } from '../../verify/branches.js';
import { PRICE_PER_POINT, sum, tooLarge } from '../../verify/certificate.js';
import { type Check, type Family, mapPairs } from '../../verify/family.js';
import { type Bonuses, fillPair, pairOptimum, reversed } from '../../verify/pair.js';
import type { Factor, Lattice } from '../../verify/search.js';

/** At 24 bytes each. */
const MAX_CELLS = 2 ** 25;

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
export function* fillPricedPairs(family: Family, pricing: Pricing, least: number): Check<Lattice> {
  const { members } = family;
  const unit = pricing.isFree ? 1 : PRICE_PER_POINT;
  // Without prices each pair has a floor, which keeps the tables of close sequences narrow.
  const optima = pricing.isFree ? yield* mapPairs(family, (i, j) => pairOptimum(family, i, j)) : [];
  const allowance = sum(optima) - least;
  let [cells, pair] = [0, 0];
  const factors = yield* mapPairs(family, (i, j): Factor => {
    const [first, second, bonuses] = [members[i], members[j], pricing.bonusesOf(i, j)];
    const rows: { from: number; moves: Float64Array[] }[] = [];
    fillPair(family, reversed(first), reversed(second), {
      scale: unit,
      bonuses: bonuses && mirrored(bonuses, first.length, 2 * second.length),
      floor: pricing.isFree ? optima[pair++] - allowance : undefined,
      onRow(_, { down, across, both, from, to }) {
        if ((cells += to + 1 - from) > MAX_CELLS) throw tooLarge('its pair tables');
        rows.push({ from, moves: [down, across, both].map((row) => row.slice(from, to + 1)) });
      },
    });
    return {
      indices: [i, j],
      rate([x, y], last, points) {
        const { from, moves } = rows[first.length - x];
        for (let move = 1; move <= 3; move++)
          points[move] = moves[move - 1][second.length - y - from] ?? -Infinity;
        points[0] = x === first.length && y === second.length ? 0 : Math.max(points[1], points[2], points[3]);
        if (last === 1) points[1] += unit * second.opens[y];
        if (last === 2) points[2] += unit * first.opens[x];
      },
    };
  });
  return {
    lengths: members.map(({ length }) => length),
    factors,
    target: least * unit - pricing.constant,
    unit,
    cells,
  };
}
