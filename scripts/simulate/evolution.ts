// Evolves a sequence down a tree, and keeps track of which letters descend from which.
import type { Dice } from './dice.js';
import type { Substitutions } from './substitutions.js';

/** A node, with the length of the branch above it. */
export interface Branch {
  length: number;
  children: Branch[];
  leaf?: number;
}

export interface Process {
  substitutions: Substitutions;
  /** The standard deviation of the log of the sites' rates. */
  spread: number;
  /** Insertions and deletions per substitution. */
  indels: number;
  /** The chance of a length falls with this power of it. */
  lengthPower: number;
  /** The share of insertions that copy what stands before them. */
  duplications: number;
  /** Whether indels, like substitutions, keep to the fast sites. */
  indelsFollowRates: boolean;
  /** Whether an indel may start within a codon. */
  splitsCodons: boolean;
}

/** In units. One event in so many is drawn from a wider range. */
const [LONGEST_INDEL, LONGEST_RARE_INDEL, RARE_SHARE] = [50, 100, 0.03];
/** Sites share a part of their rate with about so many neighbours. */
const REGION_LENGTH = 12;

/** Leaves from 0, joined at random as by pure birth. Each branch runs at its own pace. */
export function randomTree(dice: Dice, count: number, height: number): Branch {
  const nodes: (Branch & { age: number })[] = Array.from({ length: count }, (_, leaf) => ({
    leaf,
    children: [],
    length: 0,
    age: 0,
  }));
  const ages = [0];
  for (let lines = count; lines > 1; lines--)
    ages.push(ages.at(-1) + (0.02 - Math.log(1 - dice.random())) / lines);
  for (const time of ages.slice(1)) {
    const age = (height * time) / ages.at(-1);
    const children = [0, 1].map(() => nodes.splice(dice.below(nodes.length), 1)[0]);
    for (const child of children) child.length = (age - child.age) * Math.exp(0.35 * dice.normal());
    nodes.push({ children, length: 0, age });
  }
  return nodes[0];
}

interface Site {
  rate: number;
  /** The site in the next column of the true alignment. */
  next?: Site;
  column: number;
}

class Lineages {
  /** Stands before the first column. */
  readonly head: Site = { rate: 0, column: -1 };
  readonly leaves: { letters: string[]; sites: Site[] }[] = [];
  private regionalRate = 0;

  constructor(
    private readonly dice: Dice,
    private readonly process: Process,
  ) {}

  /** New sites, in new columns after that of `before`. */
  sitesAfter(before: Site, count: number): Site[] {
    const { dice } = this;
    const { spread, substitutions } = this.process;
    let rate = 1;
    return Array.from({ length: count }, (_, n) => {
      if (dice.chance(1 / (REGION_LENGTH * substitutions.unit))) this.regionalRate = dice.normal();
      const own = this.process.indelsFollowRates ? 0.7 * (dice.normal() + this.regionalRate) : dice.normal();
      if (n % substitutions.unit === 0) rate = Math.exp(spread * own - spread ** 2 / 2);
      return (before = before.next = { rate, next: before.next, column: -1 });
    });
  }

  descend({ length: time, children, leaf }: Branch, letters: string[], sites: Site[]): void {
    const { dice, process } = this;
    const { substitutions } = process;
    for (
      let events = dice.poisson((process.indels * time * letters.length) / substitutions.unit);
      events > 0;
      events--
    )
      this.insertOrDelete(letters, sites);
    sites.forEach(({ rate }, x) => {
      for (let tries = dice.poisson(time * substitutions.tries(rate)); tries > 0; tries--)
        substitutions.change(letters, x, rate);
    });
    if (leaf !== undefined) this.leaves[leaf] = { letters, sites };
    for (const child of children) this.descend(child, [...letters], [...sites]);
  }

  private indelUnits(): number {
    const { dice, process } = this;
    if (dice.chance(RARE_SHARE)) return dice.size(8, LONGEST_RARE_INDEL / process.substitutions.unit ** 0.7);
    for (;;) {
      const units = Math.floor(0.25 + 0.75 * (1 - dice.random()) ** (1 / (1 - process.lengthPower)));
      if (units <= LONGEST_INDEL) return units;
    }
  }

  private insertOrDelete(letters: string[], sites: Site[]): void {
    const { dice, process } = this;
    const { unit } = process.substitutions;
    const rateAt = (x: number): number => (sites[x - 1]?.rate ?? 1) * (sites[x + unit]?.rate ?? 1);
    const places = Array.from({ length: process.indelsFollowRates ? 4 : 1 }, () =>
      dice.below(letters.length + 1),
    );
    const place = places[dice.weighted(places.map(rateAt))];
    const x = process.splitsCodons ? place : place - (place % unit);
    const length = unit * this.indelUnits();
    if (dice.chance(0.52)) {
      // A sequence keeps a third of itself at least, and its frame.
      if (x + length > letters.length || 3 * length > 2 * letters.length) return;
      letters.splice(x, length);
      sites.splice(x, length);
      return;
    }
    const fresh = process.substitutions.fresh(length / unit + 1).slice(x % unit, (x % unit) + length);
    letters.splice(
      x,
      0,
      ...(x >= length && dice.chance(process.duplications) ? letters.slice(x - length, x) : fresh),
    );
    sites.splice(x, 0, ...this.sitesAfter(sites[x - 1] ?? this.head, length));
  }
}

/** The rows of the leaves' true alignment. Some of its columns may be empty. */
export function evolve(dice: Dice, tree: Branch, root: string[], process: Process): string[] {
  const lineages = new Lineages(dice, process);
  lineages.descend(tree, [...root], lineages.sitesAfter(lineages.head, root.length));
  let width = 0;
  for (let site = lineages.head.next; site; site = site.next) site.column = width++;
  return lineages.leaves.map(({ letters, sites }) => {
    const row = new Array<string>(width).fill('-');
    sites.forEach(({ column }, x) => (row[column] = letters[x]));
    return row.join('');
  });
}
