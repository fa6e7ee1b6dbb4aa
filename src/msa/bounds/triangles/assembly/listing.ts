// Writes out cuts as the orders of letters that they speak of. priced-cuts.ts reads them.
import { List } from '../../assembly/memory';
import { cutOf, UNITS_PER_POINT } from './cut';
import { Member } from './family';

/** A price, a depth, and three terms of two numbers each. */
const NUMBERS_PER_CUT: i32 = 8;

export function cutCountOf(member: Member): i32 {
  return member.cutCount;
}

/** Writes the branches and the cuts with a price, which is rounded as it is for pricing. Returns how many numbers. */
export function listPricedCuts(member: Member, numbers: List<f64>): i32 {
  let count = 0;
  for (let index = 0; index < member.cutCount; index++) {
    const cut = cutOf(member, index);
    const price = max(<i64>(cut.price * <f64>UNITS_PER_POINT + 0.5), 0);
    if (price == 0 && cut.depth == 0) continue;
    numbers[count] = <f64>price;
    numbers[count + 1] = cut.depth;
    for (let slot = 0; slot < 3; slot++) {
      numbers[count + 2 + 2 * slot] = cut.terms[slot].rowNumber;
      numbers[count + 3 + 2 * slot] = cut.terms[slot].threshold;
    }
    count += NUMBERS_PER_CUT;
  }
  return count;
}
