import type { Range } from '#exalign/msa/model/features';
import {
  addRow,
  consensusOf,
  emptyProfile,
  sliceConsensus,
  type Consensus,
} from '#exalign/msa/profile/profile';
import { extractRows } from '#exalign/msa/profile/subalignment';
import { codesOf } from '#exalign/msa/records/family';
import type { Dice } from '../simulate/dice.js';
import type { Lesson } from './corpus.js';
import { SIMULATED } from './made-up.js';

export type Match = readonly [x: number, y: number];

/** Two profiles, and matches of their columns that a reference has. */
export interface Example {
  first: Consensus;
  second: Consensus;
  /** Counted from the start of the ranges. */
  matches: Match[];
  /** The parts to align, as the aligner does between anchors. By default the whole. */
  ranges?: [Range, Range];
  /** Set if every other match is known to be wrong. */
  isComplete?: boolean;
}

/** A profile around one sequence, and the place in its consensus of each letter of that, or -1. */
interface Side {
  consensus: Consensus;
  places: number[];
  members: number[];
  /** The place in the consensus of each of the layout's columns that it has. */
  placeOf: Map<number, number>;
}

/** A stand-in is at least so close to the reference's sequence, and so much closer than the partner is. */
const STAND_IN = { closeness: 0.25, lead: 0.1 };
/** The chances of each kind of example. */
const CHANCES = { loneSequence: 0.3, ownColumns: 0.2, overlap: 0.04, fragment: 0.04, whole: 0.6 };
export const MAX_COLUMNS = 300;
/** A made-up example is cut down to a range with about so many columns of the first side. */
const [LEAST_RANGE, MOST_RANGE] = [90, 220];

/** For each place of a side's consensus, the true column that most of its letters come from. */
function trueColumnsOf({ benchmark, layout }: Lesson, { consensus, members, placeOf }: Side): Int32Array {
  // Boyer and Moore's majority vote.
  const [leaders, leads] = [0, 1].map(() => new Int32Array(consensus.codes.length));
  for (const member of members) {
    layout.columns[member].forEach((column, x) => {
      const [place, truth] = [placeOf.get(column), benchmark.reference.columns[member][x]];
      if (place === undefined) return;
      if (leads[place] === 0) leaders[place] = truth;
      leads[place] += leaders[place] === truth ? 1 : -1;
    });
  }
  return leaders;
}

export class Examples {
  /** In the share `standIns` of the sides, a relative stands in for the reference's sequence, and takes over its matches. */
  constructor(
    private readonly dice: Dice,
    private readonly standIns = 0,
  ) {}

  draw(lesson: Lesson): Example {
    const { dice } = this;
    const { family, closeness, benchmark } = lesson;
    const known = benchmark.reference.columns.length;
    const i = dice.below(known);
    // Of two partners, the more distant teaches more.
    const [j] = (benchmark.set === SIMULATED ? [0] : [0, 1])
      .map(() => (i + 1 + dice.below(known - 1)) % known)
      .sort((a, b) => closeness[i * family.size + a] - closeness[i * family.size + b]);
    const [first, second] = [this.side(lesson, i, j), this.side(lesson, j, i)];
    const sides = { first: first.consensus, second: second.consensus };
    if (benchmark.set === SIMULATED) {
      const placeAt = new Map(Array.from(trueColumnsOf(lesson, second), (column, y) => [column, y]));
      const all = Array.from(trueColumnsOf(lesson, first), (column, x): Match => [
        x,
        placeAt.get(column) ?? -1,
      ]);
      return this.narrowed({ ...sides, matches: all.filter(([, y]) => y >= 0), isComplete: true });
    }

    const { reference, isCore } = benchmark;
    const letterAt = new Map(Array.from(reference.columns[j], (column, y) => [column, y]));
    const matches = Array.from(reference.columns[i]).flatMap((column, x): Match[] => {
      const match = [first.places[x], second.places[letterAt.get(column) ?? -1]] as const;
      return match[0] >= 0 && match[1] >= 0 && isCore(i, column) && isCore(j, column) ? [match] : [];
    });
    return this.cropped({ ...sides, matches });
  }

  /** References hold few sequences, which a wide network would learn by heart. */
  private standInFor(
    { benchmark, family, closeness, layout }: Lesson,
    known: number,
    partner: number,
  ): number {
    if (!this.standIns) return known;
    const between = (i: number, j: number): number => closeness[i * family.size + j];
    const least = Math.max(STAND_IN.closeness, between(known, partner) + STAND_IN.lead);
    const relatives = [...layout.columns.keys()]
      .slice(benchmark.reference.columns.length)
      .filter((row) => between(known, row) > Math.max(least, between(partner, row)));
    return relatives.length > 0 && this.dice.random() < this.standIns
      ? relatives[this.dice.below(relatives.length)]
      : known;
  }

  /** A sequence with some of those that are closer to it than to its partner, as a guide tree would group them. */
  private side(lesson: Lesson, known: number, partner: number): Side {
    const { family, closeness, weights, layout } = lesson;
    const own = this.standInFor(lesson, known, partner);
    const between = (i: number, j: number): number => closeness[i * family.size + j];
    const noise = 0.5 * this.dice.random();
    const neighbours = layout.columns
      .map((_, row) => ({ row, rank: between(own, row) + noise * this.dice.random() }))
      .filter(({ row }) => row !== own && row !== partner && between(own, row) > between(partner, row))
      .sort((a, b) => b.rank - a.rank);
    const count =
      this.dice.random() < CHANCES.loneSequence
        ? 0
        : Math.floor((2 * neighbours.length + 1) ** this.dice.random());
    const { part, places } = extractRows(layout, [own, ...neighbours.slice(0, count).map(({ row }) => row)]);
    const profile = emptyProfile(family.alphabet, part.width);
    part.members.forEach((member, row) =>
      addRow(profile, codesOf(family, member), weights[member], part.columns[row]),
    );
    const ownColumns = { profile, columns: part.columns[0], codes: codesOf(family, own) };
    const consensus = this.dice.random() < CHANCES.ownColumns ? ownColumns : consensusOf(profile);
    const placeOf = new Map(Array.from(consensus.columns, (column, place) => [places[column], place]));
    const placesOfKnown = Array.from(layout.columns[known], (column) => placeOf.get(column) ?? -1);
    return { consensus, places: placesOfKnown, members: part.members, placeOf };
  }

  /** Cuts most examples down to a range between two matches, or between one and an end. */
  private narrowed(example: Example): Example {
    const { dice } = this;
    const { first, second, matches } = example;
    const [rows, columns] = [first.codes.length, second.codes.length];
    const size = Math.floor(dice.between(LEAST_RANGE, MOST_RANGE));
    const isWhole = Math.max(rows, columns) <= (dice.chance(CHANCES.whole) ? MAX_COLUMNS : size);
    if (isWhole || matches.length < 40) return within(example, 0, 0, MAX_COLUMNS, MAX_COLUMNS);
    const start = Math.max(0, Math.min(rows - size, dice.below(rows + size) - size));
    const inside = matches.filter(([x]) => x >= start && x < start + size);
    if (inside.length < 10) return this.narrowed(example);
    const [top, left] = inside[0] === matches[0] ? [0, 0] : inside[0];
    const [bottom, right] =
      inside.at(-1) === matches.at(-1) ? [rows, columns] : inside.at(-1).map((place) => place + 1);
    if (right <= left || Math.max(bottom - top, right - left) > MAX_COLUMNS) return this.cropped(example);
    return {
      ...example,
      matches: within(example, top, left, bottom, right).matches,
      ranges: [
        [top, bottom],
        [left, right],
      ],
    };
  }

  /** Makes some examples overlaps or fragments, and cuts long ones down. */
  private cropped(example: Example): Example {
    const { first, second, matches } = example;
    if (matches.length < 40) return within(example, 0, 0, MAX_COLUMNS, MAX_COLUMNS);
    const start = this.dice.below(matches.length - 20);
    const [[x, y], [lastX, lastY]] = [
      matches[start],
      matches[start + 20 + this.dice.below(matches.length - 20 - start)],
    ];
    const kind = this.dice.random();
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
  { first, second, matches, isComplete }: Example,
  top: number,
  left: number,
  bottom: number,
  right: number,
): Example {
  return {
    isComplete,
    first: sliceConsensus(first, top, bottom),
    second: sliceConsensus(second, left, right),
    matches: matches
      .filter(([x, y]) => x >= top && x < bottom && y >= left && y < right)
      .map(([x, y]) => [x - top, y - left]),
  };
}
