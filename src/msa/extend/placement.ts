// Where the letters of one more sequence go in an alignment that stays as it is. The sequence is aligned with a
// profile in which its nearest rows count most, and then those rows vote on each of its letters, by their posteriors.
import type { Meter } from '../../runtime/meter.js';
import type { Routine } from '../../runtime/team.js';
import { codesOf, lengthOf, type Family } from '../records/family.js';
import { lettersBefore } from '../layout.js';
import type { Models } from '../model/model.js';
import { DEEP_COLUMNS } from '../model/network.js';
import { forEachMatch, type Matches } from '../model/pair-table.js';
import { AT_ANY_LENGTH, closenessTable } from '../tree/closeness.js';
import { findAnchors, LEAST_ANCHORS } from '../profile/anchors.js';
import { placesOf, type Places } from '../profile/insertions.js';
import { mergeAlong, renumbered, type Merge } from '../profile/merge.js';
import { heaviestStretches } from '../profile/stretches.js';
import { Pinner } from '../progressive/pinning.js';
import { BREAK_COST, shiftCostsFor } from '../model/gap-costs.js';
import { ProfileAligner } from '../model/profile-aligner.js';
import {
  addRow,
  consensusOf,
  consensusOfSequence,
  type Consensus,
  type Profile,
  type TalliedProfile,
} from '../profile/profile.js';

/** An alignment as the placing of a sequence needs it. */
export interface Scaffold {
  /** Of all the rows. */
  profile: TalliedProfile;
  /** Some of the rows, among which each sequence finds its neighbours. */
  rows: Family;
  /** The column of each of their letters. */
  columns: Int32Array;
}

/** A row's letters within a window, and their columns in it. */
interface Neighbour {
  codes: Uint8Array;
  columns: Int32Array;
  weight: number;
}

type Window = readonly [from: number, to: number];

const NEIGHBOURS = 6;
/** The nearest row weighs 1, like the whole alignment. A row that is less close by this much weighs 1 / e. */
const CLOSENESS_SCALE = 0.2;
/** A sequence that is so close to a row has nothing to gain from a vote. */
const NEAR_COPY = 0.9;
const DRAFT_WEIGHT = 0.2;
/** How many letters of a row are kept beyond where a fragment seems to end. */
const MARGIN = 48;

function columnsOf({ rows, columns }: Scaffold, row: number): Int32Array {
  return columns.subarray(rows.starts[row], rows.starts[row + 1]);
}

/** The columns within which a fragment must lie, by its anchors on a row. */
function windowFor(scaffold: Scaffold, row: number, codes: Uint8Array): Window {
  const { rows, profile } = scaffold;
  const columns = columnsOf(scaffold, row);
  const anchors =
    2 * codes.length < columns.length ? findAnchors(rows.alphabet, codesOf(rows, row), codes) : [];
  if (anchors.length < 2 * LEAST_ANCHORS) return [0, profile.width];
  const [first, before, last, lastMatched] = [...anchors.slice(0, 2), ...anchors.slice(-2)];
  const after = codes.length - lastMatched;
  return [columns[first - 2 * before - MARGIN] ?? 0, columns[last + 2 * after + MARGIN] ?? profile.width];
}

function neighbourIn(scaffold: Scaffold, [from, to]: Window, row: number, weight: number): Neighbour {
  const all = columnsOf(scaffold, row);
  const [start, end] = [lettersBefore(all, from), lettersBefore(all, to)];
  const columns = all.slice(start, end);
  for (let x = 0; x < columns.length; x++) columns[x] -= from;
  return { codes: codesOf(scaffold.rows, row).subarray(start, end), columns, weight };
}

function localProfile(whole: TalliedProfile, [from, to]: Window, neighbours: readonly Neighbour[]): Profile {
  const stride = whole.tallies.length / whole.width;
  const tallies = whole.tallies.slice(from * stride, to * stride);
  for (let n = 0; n < tallies.length; n++) tallies[n] /= whole.weight;
  const profile = { ...whole, width: to - from, weight: 1, tallies };
  for (const { codes, columns, weight } of neighbours) addRow(profile, codes, weight, columns);
  return profile;
}

const guides = new WeakMap<Scaffold, Consensus[]>();

/** The alignment as the near copies of one row see it. Making it takes longer than placing one of them. */
function guideFor(scaffold: Scaffold, row: number): Consensus {
  const whole = [0, scaffold.profile.width] as const;
  if (!guides.has(scaffold)) guides.set(scaffold, []);
  return (guides.get(scaffold)![row] ??= consensusOf(
    localProfile(scaffold.profile, whole, [neighbourIn(scaffold, whole, row, 1)]),
  ));
}

/** Sums of probabilities, by column times `length` plus letter, in the form of a pair's. */
function matchesOfVotes(votes: Map<number, number>, length: number): Matches {
  const places = new Int32Array(3 * votes.size);
  const probabilities = new Float32Array(places.buffer);
  Float64Array.from(votes.keys())
    .sort()
    .forEach((key, n) => {
      places[3 * n] = Math.floor(key / length);
      places[3 * n + 1] = key % length;
      probabilities[3 * n + 2] = votes.get(key)!;
    });
  return { count: votes.size, places, probabilities };
}

class Placer {
  private readonly aligner: ProfileAligner;

  constructor(
    private readonly scaffold: Scaffold,
    private readonly models: Models,
  ) {
    this.aligner = new ProfileAligner(models);
  }

  /** `closeness` is the sequence's to each row. */
  place(codes: Uint8Array, closeness: Float32Array): Places {
    const { scaffold, aligner } = this;
    const { rows, profile } = scaffold;
    // A row that is itself a fragment is a poor guide, however close.
    const fit = closeness.map((value, row) => value * Math.min(1, lengthOf(rows, row) / codes.length));
    const nearest = [...fit.keys()].sort((a, b) => fit[b] - fit[a]).slice(0, NEIGHBOURS);
    const best = fit[nearest[0]];
    const window = windowFor(scaffold, nearest[0], codes);
    const own = consensusOfSequence(rows.alphabet, codes);
    const isWholeGenome = codes.length > DEEP_COLUMNS && window[1] - window[0] === profile.width;
    if (isWholeGenome && best >= NEAR_COPY)
      return placesOf(aligner.merge(guideFor(scaffold, nearest[0]), own));
    const neighbours = nearest
      .map((row) => neighbourIn(scaffold, window, row, Math.exp((fit[row] - best) / CLOSENESS_SCALE)))
      .filter(({ columns }) => columns.length > 0);
    const draft = aligner.merge(consensusOf(localProfile(profile, window, neighbours)), own);
    const isSettled = best >= NEAR_COPY || neighbours.length < 2 || codes.length > DEEP_COLUMNS;
    return placesOf(isSettled ? draft : this.vote(own, neighbours, draft), window[0]);
  }

  private vote(own: Consensus, neighbours: readonly Neighbour[], draft: Merge): Merge {
    const { alphabet } = this.scaffold.rows;
    const { codes } = own;
    const votes = new Map<number, number>();
    const count = (column: number, letter: number, weight: number): void => {
      const key = column * codes.length + letter;
      votes.set(key, (votes.get(key) ?? 0) + weight);
    };
    // The draft has a say too. It decides where no neighbour has letters.
    placesOf(draft).forEach((place, y) => place & 1 && count(place >> 1, y, DRAFT_WEIGHT));
    for (const neighbour of neighbours) {
      const drafted = renumbered(neighbour.columns, draft.first);
      const start = Math.max(0, lettersBefore(drafted, draft.second[0]) - MARGIN);
      const end = lettersBefore(drafted, draft.second[codes.length - 1]) + MARGIN;
      const matches = this.aligner.posteriors(
        consensusOfSequence(alphabet, neighbour.codes.subarray(start, end)),
        own,
      );
      forEachMatch(matches, (x, y, probability) =>
        count(neighbour.columns[start + x], y, neighbour.weight * probability),
      );
    }
    const voters = neighbours.reduce((sum, { weight }) => sum + weight, DRAFT_WEIGHT);
    // The sequence speaks for both sides.
    const costs = shiftCostsFor(this.models, [own])
      .at(0)
      ?.map((cost) => 2 * voters * cost);
    const shiftCosts = costs && ([{ costs: new Float32Array(draft.first.length) }, { costs }] as const);
    const matched = heaviestStretches(
      matchesOfVotes(votes, codes.length),
      codes.length,
      BREAK_COST * voters,
      shiftCosts,
    );
    return mergeAlong(matched, draft.first.length, codes.length);
  }
}

interface Placing {
  scaffold: Scaffold;
  added: Family;
  models: Models;
}

/** As many as come before a stop. */
async function placeByModel(
  { scaffold, models }: Placing,
  sequences: readonly Uint8Array[],
  meter: Meter,
): Promise<Places[]> {
  const { rows } = scaffold;
  const placer = new Placer(scaffold, models);
  const rowCodes = Array.from({ length: rows.size }, (_, row) => codesOf(rows, row));
  // With one row there is no choice to make.
  const closeness =
    rows.size > 1
      ? closenessTable(rows.alphabet, sequences, rowCodes, AT_ANY_LENGTH)
      : new Float32Array(sequences.length).fill(1);
  const places: Places[] = [];
  for (let n = 0; n < sequences.length && !meter.aborted; n++) {
    places.push(placer.place(sequences[n], closeness.subarray(n * rows.size, (n + 1) * rows.size)));
    if (meter.due) await meter.rest();
  }
  return places;
}

/** Each sequence on its own, so that its place does not depend on the threads. */
export const PLACE: Routine<Placing, number[], Places[]> = {
  name: 'place',
  async run(placing, members, meter) {
    const sequences = members.map((i) => codesOf(placing.added, i));
    const places = meter.aborted ? [] : await placeByModel(placing, sequences, meter);
    if (places.length === sequences.length) return places;
    meter.wasHurried = true;
    const pinner = new Pinner(consensusOf(placing.scaffold.profile));
    const rest = sequences.slice(places.length);
    return [...places, ...rest.map((codes) => pinner.placesAlong(pinner.chainTo(codes), codes.length))];
  },
};
