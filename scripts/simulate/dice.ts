import { fixedRandom } from '#exalign/random';

/** Seeded draws from the distributions that the simulator and training use. */
export class Dice {
  /** From [0, 1). */
  readonly random: () => number;

  constructor(seed: number) {
    this.random = fixedRandom(seed);
  }

  chance(probability: number): boolean {
    return this.random() < probability;
  }

  below(limit: number): number {
    return Math.floor(this.random() * limit);
  }

  between(least: number, most: number): number {
    return least + this.random() * (most - least);
  }

  /** Each factor of ten is as likely as any other. */
  magnitude(least: number, most: number): number {
    return least * (most / least) ** this.random();
  }

  /** A whole number, drawn as `magnitude` is. */
  size(least: number, most: number): number {
    return Math.floor(this.magnitude(least, most + 1));
  }

  oneOf<Item>(items: ArrayLike<Item>): Item {
    return items[this.below(items.length)];
  }

  /** An index, by its share of the weights. */
  weighted(weights: readonly number[]): number {
    let left = this.random() * weights.reduce((sum, weight) => sum + weight);
    return Math.max(
      0,
      weights.findIndex((weight) => (left -= weight) < 0),
    );
  }

  /** Nearly normal, with mean 0 and variance 1. */
  normal(): number {
    return 2 * (this.random() + this.random() + this.random()) - 3;
  }

  poisson(mean: number): number {
    let count = 0;
    for (let time = 0; (time -= Math.log(1 - this.random())) < mean;) count++;
    return count;
  }
}
