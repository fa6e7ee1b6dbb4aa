// Where the letters of one more sequence go in an alignment that stays as it is.
import type { Job } from '../../runtime/team.js';
import { codesOf, lengthOf, type Family } from '../family.js';
import type { Models } from '../model/model.js';
import { closenessTable } from '../tree/closeness.js';
import { findAnchors } from './anchors.js';
import type { Merge } from './merge.js';
import { ProfileAligner } from './profile-aligner.js';
import { addRow, profileOfSequence, type Profile } from './profile.js';

/** An alignment as the placing of a sequence needs it. */
export interface Scaffold {
  /** Of all the rows. */
  profile: Profile;
  /** Some of the rows, among which each sequence finds its neighbours. */
  rows: Family;
  /** The column of each of their letters. */
  columns: Int32Array;
}

/** For each letter, 2c + 1 if it lies in column c, and 2c if it is inserted before that column. */
export type Places = Int32Array;

const NEIGHBOURS = 4;
/** The nearest row weighs 1, and a row that is less close by this much weighs 1 / e. */
const CLOSENESS_SCALE = 0.1;
/** The weight of the whole alignment beside the neighbours. */
const WHOLE_WEIGHT = 1;
/** Fewer anchors can come from one chance match. */
const LEAST_ANCHORS = 4;
/** In letters, beyond twice the part of a fragment that has no anchors. */
const WINDOW_MARGIN = 48;

function columnsOf({ rows, columns }: Scaffold, row: number): Int32Array {
  return columns.subarray(rows.starts[row], rows.starts[row + 1]);
}

/** The columns within which a fragment must lie, by its anchors on a row. */
function windowFor(scaffold: Scaffold, row: number, codes: Uint8Array): [from: number, to: number] {
  const { rows, profile } = scaffold;
  const columns = columnsOf(scaffold, row);
  const anchors =
    2 * codes.length < columns.length ? findAnchors(rows.alphabet, codesOf(rows, row), codes) : [];
  if (anchors.length < 2 * LEAST_ANCHORS) return [0, profile.width];
  const [first, before, last, lastMatched] = [...anchors.slice(0, 2), ...anchors.slice(-2)];
  const after = codes.length - lastMatched;
  return [
    columns[first - 2 * before - WINDOW_MARGIN] ?? 0,
    columns[last + 2 * after + WINDOW_MARGIN] ?? profile.width,
  ];
}

/** A window of the alignment in which the sequence's nearest rows count most. */
function neighbourhood(scaffold: Scaffold, weights: Map<number, number>, from: number, to: number): Profile {
  const { profile: whole, rows } = scaffold;
  const stride = whole.tallies.length / whole.width;
  const tallies = whole.tallies.slice(from * stride, to * stride);
  for (let n = 0; n < tallies.length; n++) tallies[n] *= WHOLE_WEIGHT / whole.weight;
  const profile = { ...whole, width: to - from, weight: WHOLE_WEIGHT, tallies };
  for (const [row, weight] of weights) {
    const columns = columnsOf(scaffold, row);
    const [start, end] = [lettersBefore(columns, from), lettersBefore(columns, to)];
    if (start === end) continue;
    const shifted = columns.slice(start, end);
    for (let x = 0; x < shifted.length; x++) shifted[x] -= from;
    addRow(profile, codesOf(rows, row).subarray(start, end), weight, shifted);
  }
  return profile;
}

function lettersBefore(columns: Int32Array, column: number): number {
  let [low, high] = [0, columns.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (columns[middle] < column) low = middle + 1;
    else high = middle;
  }
  return low;
}

function placesOf({ first, second }: Merge, from: number): Places {
  let passed = 0;
  return second.map((column) => {
    while (passed < first.length && first[passed] < column) passed++;
    return 2 * (from + passed) + Number(first[passed] === column);
  });
}

/** The nearest rows, in that order, with their weights. */
function nearestRows(rows: Family, closeness: Float32Array, length: number): Map<number, number> {
  // A row that is itself a fragment is a poor guide, however close.
  const fit = closeness.map((value, row) => value * Math.min(1, lengthOf(rows, row) / length));
  const nearest = [...fit.keys()].sort((a, b) => fit[b] - fit[a]).slice(0, NEIGHBOURS);
  return new Map(nearest.map((row) => [row, Math.exp((fit[row] - fit[nearest[0]]) / CLOSENESS_SCALE)]));
}

interface Placing {
  scaffold: Scaffold;
  added: Family;
  models: Models;
}

/** Each sequence on its own, so that its place depends neither on the others nor on the threads. */
export const PLACE: Job<Placing, number[], Places[]> = {
  name: 'place',
  async run({ scaffold, added, models }, members, meter) {
    const { rows } = scaffold;
    const aligner = new ProfileAligner(models);
    const sequences = members.map((i) => codesOf(added, i));
    const rowCodes = Array.from({ length: rows.size }, (_, row) => codesOf(rows, row));
    const closeness = closenessTable(rows.alphabet, sequences, rowCodes, 0);
    const places: Places[] = [];
    for (const [n, codes] of sequences.entries()) {
      const weights = nearestRows(rows, closeness.subarray(n * rows.size, (n + 1) * rows.size), codes.length);
      const [nearest] = weights.keys();
      const [from, to] = windowFor(scaffold, nearest, codes);
      aligner.isHurried = meter.aborted;
      const merge = aligner.merge(
        neighbourhood(scaffold, weights, from, to),
        profileOfSequence(rows.alphabet, codes),
      );
      places.push(placesOf(merge, from));
      if (meter.due) await meter.rest();
    }
    return places;
  },
};
