// The kernels' cuts, in terms of letters, as a certificate holds them.
import type { Letter } from '../../../verify/certificate.js';
import type { Address } from '../kernels.js';
import type { TableMemory } from '../table-memory.js';

/** As assembly/listing.ts writes them. */
const NUMBERS_PER_CUT = 8;
const ALWAYS = 0;

export interface PricedCut {
  price: number;
  /** That of a branch, or 0 for a triangle. */
  depth: number;
  /** A triangle's a, b and c, where a no later than b and b no later than c make a no later than c. A branch's two. */
  letters: Letter[];
  /** Whether a branch puts its first letter no later than its second. */
  holds: boolean;
}

/** Gives all cuts, or only the branch at a depth. */
export type CutReader = (depth?: number) => PricedCut[];

/** Takes a copy now, and reads it only if it is asked for: most copies are soon replaced by better ones. */
export function copyPricedCuts(
  memory: TableMemory,
  members: readonly Address[],
  lengths: readonly number[],
): CutReader {
  const { kernels } = memory;
  const copies = members.map((member) => {
    const top = kernels.stackTop();
    const address = kernels.allocateBytes(8 * NUMBERS_PER_CUT * kernels.cutCountOf(member));
    const count = kernels.listPricedCuts(member, address);
    kernels.releaseTo(top);
    return new Float64Array(memory.bytes.buffer, address >>> 0, count).slice();
  });
  return (depth) => {
    const orderOf = orderReader(lengths);
    const cuts: PricedCut[] = [];
    for (const numbers of copies) {
      for (let at = 0; at < numbers.length; at += NUMBERS_PER_CUT)
        if (depth === undefined || numbers[at + 1] === depth)
          cuts.push(readCut(numbers.subarray(at), orderOf));
    }
    return cuts;
  };
}

type OrderReader = (row: number, threshold: number) => Letter[];

/** A term with an odd threshold is 1 if the first of these letters is no later than the second. An even one is then 0. */
function orderReader(lengths: readonly number[]): OrderReader {
  const pairs: { i: number; j: number; firstRow: number }[] = [];
  let rows = 0;
  lengths.forEach((length, i) => {
    for (let j = i + 1; j < lengths.length; j++, rows += length) pairs.push({ i, j, firstRow: rows });
  });
  return (row, threshold) => {
    let [low, high] = [0, pairs.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (pairs[middle].firstRow <= row) low = middle;
      else high = middle - 1;
    }
    const { i, j, firstRow } = pairs[low];
    const letters: Letter[] = [
      [i, row - firstRow],
      [j, (threshold - 1) >> 1],
    ];
    return threshold % 2 === 0 ? letters : letters.reverse();
  };
}

/** The letter that two of three orders have at one side. */
function twiceAt(orders: readonly Letter[][], side: number): Letter {
  return orders[orders[0][side][0] === orders[1][side][0] ? 0 : 2][side];
}

function readCut(numbers: Float64Array, orderOf: OrderReader): PricedCut {
  const [price, depth] = numbers;
  if (depth > 0) {
    const isOne = numbers[7] === ALWAYS;
    return {
      price,
      depth,
      letters: orderOf(numbers[2], numbers[3]),
      holds: isOne === (numbers[3] % 2 === 1),
    };
  }
  // The orders are those of a and b, b and c, and a and c, in some order. Only a comes first twice, and c last.
  const orders = [2, 4, 6].map((at) => orderOf(numbers[at], numbers[at + 1]));
  const [a, c] = [twiceAt(orders, 0), twiceAt(orders, 1)];
  const letters = [a, orders.find((order) => order[0][0] !== a[0])![0], c];
  return { price, depth, letters, holds: true };
}
