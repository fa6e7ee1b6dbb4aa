// The kernels' cuts, in terms of letters, as a certificate holds them.
import type { Leaf, Letter, Triangle } from '../../../verify/certificate.js';
import type { Address } from '../kernels.js';
import type { TableMemory } from '../table-memory.js';

/** As assembly/listing.ts writes them. */
const NUMBERS_PER_CUT = 8;
const DEPTH = 1;
const ALWAYS = 0;

interface PricedBranch {
  price: number;
  letters: Letter[];
  /** Whether it puts its first letter no later than its second. */
  holds: boolean;
}

/** The branches come from the root down. A triangle is made when it is visited, which spares the garbage collector. */
export type CutReader = () => { branches: PricedBranch[]; triangles: Leaf['triangles'] };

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
  return () => readCuts(copies, orderReader(lengths));
}

function readCuts(copies: readonly Float64Array[], orderOf: OrderReader): ReturnType<CutReader> {
  const branches: PricedBranch[] = [];
  let length = 0;
  for (const numbers of copies) {
    for (let at = 0; at < numbers.length; at += NUMBERS_PER_CUT) {
      if (numbers[at + DEPTH] === 0) length++;
      else branches[numbers[at + DEPTH] - 1] = readBranch(numbers, at, orderOf);
    }
  }
  function* triangles(): Generator<Triangle> {
    for (const numbers of copies) {
      for (let at = 0; at < numbers.length; at += NUMBERS_PER_CUT)
        if (numbers[at + DEPTH] === 0) yield readTriangle(numbers, at, orderOf);
    }
  }
  return { branches, triangles: { length, [Symbol.iterator]: triangles } };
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
    const one: Letter = [i, row - firstRow];
    const other: Letter = [j, (threshold - 1) >> 1];
    return threshold & 1 ? [other, one] : [one, other];
  };
}

function readBranch(numbers: Float64Array, at: number, orderOf: OrderReader): PricedBranch {
  const threshold = numbers[at + 3];
  const holds = (numbers[at + 7] === ALWAYS) === (threshold % 2 === 1);
  return { price: numbers[at], letters: orderOf(numbers[at + 2], threshold), holds };
}

function readTriangle(numbers: Float64Array, at: number, orderOf: OrderReader): Triangle {
  const first = orderOf(numbers[at + 2], numbers[at + 3]);
  const second = orderOf(numbers[at + 4], numbers[at + 5]);
  const third = orderOf(numbers[at + 6], numbers[at + 7]);
  // These are the orders of a and b, b and c, and a and c, in any turn. Only a comes first twice, and c last.
  const a = (first[0][0] === second[0][0] ? first : third)[0];
  const c = (first[1][0] === second[1][0] ? first : third)[1];
  const b = (first[0][0] !== a[0] ? first : second[0][0] !== a[0] ? second : third)[0];
  return { price: numbers[at], letters: [a, b, c] };
}
