// Bounds from the pairs alone, with prices on the order of letters. Write [a, b] for 1 if letter a stands no later
// than letter b, and otherwise 0. In every alignment 1 - [a, b] - [b, c] + [a, c] is at least 0, so adding any multiple
// of it can only raise the points. The sum falls apart into pairs, and each pair is aligned alone.
import {
  type Branch,
  type Leaf,
  type Letter,
  PRICE_PER_POINT,
  Refusal,
  sum,
  tooLarge,
  type Tree,
} from './certificate.js';
import { asPart, type Check, eachPair, type Family } from './family.js';
import { type Bonuses, fillPair, pairOptimum } from './pair.js';

/** With these, no cell of a pair's table passes 2^53, up to which whole numbers are exact. */
const [MAX_PRICES, MAX_PRICED_POINTS] = [2 ** 48, 2 ** 52];

/** What a leaf adds to the points of an alignment, in units of price. */
export class Pricing {
  constant = 0;
  private readonly byPair = new Map<string, Bonuses>();

  /** `path` has the branches above the leaf, and the side taken of each. */
  constructor({ triangles, branchPrices }: Leaf, path: readonly [Branch, number][]) {
    if (sum(Array.from(triangles, ({ price }) => price)) + sum(branchPrices) > MAX_PRICES)
      throw tooLarge('its prices');
    for (const { letters, price } of triangles) {
      const [a, b, c] = letters;
      this.constant += price;
      this.add(a, b, -price);
      this.add(b, c, -price);
      this.add(a, c, price);
    }
    // Each of these terms is 0 on its own side of the branch.
    for (const [depth, [{ letters }, side]] of path.entries()) {
      const price = branchPrices[depth];
      if (side === 0) this.constant -= price;
      this.add(letters[0], letters[1], side === 0 ? price : -price);
    }
  }

  get isFree(): boolean {
    return this.byPair.size === 0;
  }

  bonusesOf(i: number, j: number): Bonuses | undefined {
    return this.byPair.get(`${i} ${j}`);
  }

  /** Adds `amount` times [a, b], which the label of the letter in the earlier sequence decides. */
  private add([i, x]: Letter, [j, y]: Letter, amount: number): void {
    if (i > j) return this.addFromLabel(`${j} ${i}`, y, 2 * x + 1, amount);
    this.constant += amount;
    this.addFromLabel(`${i} ${j}`, x, 2 * y + 2, -amount);
  }

  private addFromLabel(pair: string, letter: number, label: number, amount: number): void {
    const bonuses = this.byPair.get(pair) ?? (new Map() as Bonuses);
    if (!bonuses.has(letter)) bonuses.set(letter, []);
    bonuses.get(letter)!.push([label, amount]);
    this.byPair.set(pair, bonuses);
  }
}

/** Every alignment belongs to one leaf. */
export function* pricingsOf(tree: Tree, path: [Branch, number][] = []): Generator<Pricing> {
  if ('triangles' in tree) yield new Pricing(tree, path);
  else for (const side of [0, 1]) yield* pricingsOf(tree.children[side], [...path, [tree, side]]);
}

const leavesOf = (tree: Tree): number => ('triangles' in tree ? 1 : sum(tree.children.map(leavesOf)));

/** No alignment of the leaf earns more, in units of price. */
function* boundOf(family: Family, pricing: Pricing): Check<bigint> {
  let bound = BigInt(pricing.constant);
  yield* eachPair(family, function* (i, j) {
    const [first, second, bonuses] = [family.members[i], family.members[j], pricing.bonusesOf(i, j)];
    if (bonuses && (first.length + second.length) * family.dearest * PRICE_PER_POINT > MAX_PRICED_POINTS)
      throw tooLarge('its sequences');
    bound += bonuses
      ? BigInt(yield* fillPair(family, first, second, { scale: PRICE_PER_POINT, bonuses }))
      : BigInt(yield* pairOptimum(family, i, j)) * BigInt(PRICE_PER_POINT);
  });
  return bound;
}

export function* checkTree(family: Family, tree: Tree, points: number): Check {
  const leaves = leavesOf(tree);
  let done = 0;
  for (const pricing of pricingsOf(tree)) {
    const bound = yield* asPart(done++, leaves, boundOf(family, pricing));
    if (bound >= BigInt(points + 1) * BigInt(PRICE_PER_POINT))
      throw new Refusal(
        "the certificate proves nothing: its pairs' bound leaves room for a better alignment",
      );
  }
}
