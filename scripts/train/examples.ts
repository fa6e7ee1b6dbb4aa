import { codesOf } from '#exalign/msa/records/family';
import { extractRows } from '#exalign/msa/profile/subalignment';
import {
  addRow,
  consensusOf,
  emptyProfile,
  profileOfSequence,
  sliceConsensus,
  type Consensus,
} from '#exalign/msa/profile/profile';
import type { Lesson } from './corpus.js';

export type Match = readonly [x: number, y: number];

/** Two profiles, and matches of their columns that a reference has. */
export interface Example {
  first: Consensus;
  second: Consensus;
  matches: Match[];
}

/** A profile around one sequence, and the place in its consensus of each letter of that, or -1. */
interface Side {
  consensus: Consensus;
  places: number[];
}

export interface Shares {
  /** Of the examples: those whose second side is made from the first by mutation. */
  nearCopies: number;
  /** Of the sides: those in which a relative stands in for the reference's sequence, and takes over its matches. */
  standIns?: number;
}

/** A stand-in is at least so close to the reference's sequence, and so much closer than the partner is. */
const STAND_IN = { closeness: 0.25, lead: 0.1 };
/** The chances of each kind of example. */
const CHANCES = { loneSequence: 0.3, ownColumns: 0.2, overlap: 0.04, fragment: 0.04, unknownRun: 0.2 };
export const MAX_COLUMNS = 300;

export class Examples {
  constructor(
    private readonly random: () => number,
    private readonly shares: Shares,
  ) {}

  draw(lesson: Lesson): Example {
    const { family, closeness, benchmark } = lesson;
    const known = benchmark.reference.columns.length;
    const i = this.below(known);
    // Of two partners, the more distant teaches more.
    const [j] = [0, 1]
      .map(() => (i + 1 + this.below(known - 1)) % known)
      .sort((a, b) => closeness[i * family.size + a] - closeness[i * family.size + b]);
    const first = this.side(lesson, i, j);
    if (this.random() < this.shares.nearCopies) return this.cropped(this.withNearCopy(first.consensus), 4);

    const second = this.side(lesson, j, i);
    const { reference, isCore } = benchmark;
    const letterAt = new Map(Array.from(reference.columns[j], (column, y) => [column, y]));
    const matches = Array.from(reference.columns[i]).flatMap((column, x): Match[] => {
      const match = [first.places[x], second.places[letterAt.get(column) ?? -1]] as const;
      return match[0] >= 0 && match[1] >= 0 && isCore(i, column) && isCore(j, column) ? [match] : [];
    });
    return this.cropped({ first: first.consensus, second: second.consensus, matches }, 1);
  }

  private below(limit: number): number {
    return Math.floor(this.random() * limit);
  }

  /** References hold few sequences, which a wide network would learn by heart. */
  private standInFor(
    { benchmark, family, closeness, layout }: Lesson,
    known: number,
    partner: number,
  ): number {
    if (!this.shares.standIns) return known;
    const between = (i: number, j: number): number => closeness[i * family.size + j];
    const least = Math.max(STAND_IN.closeness, between(known, partner) + STAND_IN.lead);
    const relatives = [...layout.columns.keys()]
      .slice(benchmark.reference.columns.length)
      .filter((row) => between(known, row) > Math.max(least, between(partner, row)));
    return relatives.length > 0 && this.random() < this.shares.standIns
      ? relatives[this.below(relatives.length)]
      : known;
  }

  /** A sequence with some of those that are closer to it than to its partner, as a guide tree would group them. */
  private side(lesson: Lesson, known: number, partner: number): Side {
    const { family, closeness, weights, layout } = lesson;
    const own = this.standInFor(lesson, known, partner);
    const between = (i: number, j: number): number => closeness[i * family.size + j];
    const noise = 0.5 * this.random();
    const neighbours = layout.columns
      .map((_, row) => ({ row, rank: between(own, row) + noise * this.random() }))
      .filter(({ row }) => row !== own && row !== partner && between(own, row) > between(partner, row))
      .sort((a, b) => b.rank - a.rank);
    const count =
      this.random() < CHANCES.loneSequence ? 0 : Math.floor((2 * neighbours.length + 1) ** this.random());
    const { part, places } = extractRows(layout, [own, ...neighbours.slice(0, count).map(({ row }) => row)]);
    const profile = emptyProfile(family.alphabet, part.width);
    part.members.forEach((member, row) =>
      addRow(profile, codesOf(family, member), weights[member], part.columns[row]),
    );
    const ownColumns = { profile, columns: part.columns[0], codes: codesOf(family, own) };
    const consensus = this.random() < CHANCES.ownColumns ? ownColumns : consensusOf(profile);
    const placeOf = new Map(Array.from(consensus.columns, (column, place) => [places[column], place]));
    return { consensus, places: Array.from(layout.columns[known], (column) => placeOf.get(column) ?? -1) };
  }

  /** References lack near copies, long gaps and runs of unknown letters, so these are made up. */
  private withNearCopy(first: Consensus): Example {
    const { alphabet } = first.profile;
    const changes = 0.3 * this.random() ** 2;
    const gapLength = (): number => (this.random() < 0.3 ? 10 + this.below(150) : 1 + this.below(4) ** 2);
    const gaps = changes / 15 + this.random() / first.codes.length;
    const [codes, matches]: [number[], Match[]] = [[], []];
    for (let x = 0; x < first.codes.length; x++) {
      if (this.random() < gaps) x += gapLength();
      if (this.random() < gaps)
        for (let left = gapLength(); left > 0; left--) codes.push(this.below(alphabet.size));
      if (x >= first.codes.length) break;
      matches.push([x, codes.length]);
      codes.push(first.codes[this.random() < changes ? this.below(first.codes.length) : x]);
    }
    if (codes.length === 0) return this.withNearCopy(first);
    const unknownFrom = this.below(codes.length / CHANCES.unknownRun);
    codes.fill(alphabet.size, unknownFrom, unknownFrom + this.below(codes.length / 4));
    return { first, second: consensusOf(profileOfSequence(alphabet, Uint8Array.from(codes))), matches };
  }

  /** Makes some examples overlaps or fragments, `often` times as many as usual, and cuts long ones down. */
  private cropped(example: Example, often: number): Example {
    const { first, second, matches } = example;
    if (matches.length < 40) return within(example, 0, 0, MAX_COLUMNS, MAX_COLUMNS);
    const start = this.below(matches.length - 20);
    const [[x, y], [lastX, lastY]] = [
      matches[start],
      matches[start + 20 + this.below(matches.length - 20 - start)],
    ];
    const kind = this.random() / often;
    const isLong = Math.max(first.codes.length, second.codes.length) > MAX_COLUMNS;
    const back = isLong ? MAX_COLUMNS / 2 : Infinity;
    const [top, left] = [Math.max(0, x - back), Math.max(0, y - back)];
    const [bottom, right] = [top + MAX_COLUMNS, left + MAX_COLUMNS];
    if (kind < CHANCES.overlap) return within(example, top, y, Math.min(bottom, lastX), right);
    if (kind < CHANCES.overlap + CHANCES.fragment)
      return within(example, top, y, bottom, Math.min(right, lastY));
    return within(example, top, left, bottom, right);
  }
}

function within(
  { first, second, matches }: Example,
  top: number,
  left: number,
  bottom: number,
  right: number,
): Example {
  return {
    first: sliceConsensus(first, top, bottom),
    second: sliceConsensus(second, left, right),
    matches: matches
      .filter(([x, y]) => x >= top && x < bottom && y >= left && y < right)
      .map(([x, y]) => [x - top, y - left]),
  };
}
