import type { Alphabet } from '../records/alphabet.js';
import { scratchKernels } from '../scratch.js';
import { countingUpTo, type Merge } from './merge.js';

interface Kernels {
  tallySequence(tallies: number, codes: number, length: number, letters: number, weight: number): void;
  addColumns(...addressesAndSizes: number[]): void;
  findConsensus(
    columns: number,
    codes: number,
    tallies: number,
    width: number,
    letters: number,
    leastShare: number,
  ): number;
}

/** An alignment summed over its rows, so that work on it costs its columns alone. */
export interface Profile {
  alphabet: Alphabet;
  width: number;
  /** Of all rows. */
  weight: number;
  /** A `Tally` of assembly/profile.ts for each column. */
  tallies: Float32Array;
}

/** The columns of a profile that the model reads, and their commonest letters. */
export interface Consensus {
  profile: Profile;
  columns: Int32Array;
  codes: Uint8Array;
}

const [OCCUPIED, CONTINUING, STARTING, ENDING, LETTERS] = [0, 1, 2, 3, 4];
/** Columns in which fewer of the rows have a letter are insertions, which would only blur their neighbours. */
const LEAST_OCCUPANCY = 0.2;

export function emptyProfile(alphabet: Alphabet, width: number): Profile {
  return { alphabet, width, weight: 0, tallies: new Float32Array(width * (LETTERS + alphabet.size)) };
}

/** Adds a row whose letters lie in `columns`, or else side by side. */
export function addRow(profile: Profile, codes: Uint8Array, weight: number, columns?: Int32Array): Profile {
  const { tallies, alphabet } = profile;
  const stride = LETTERS + alphabet.size;
  let previous = -1;
  for (let x = 0; x < codes.length; x++) {
    const column = columns ? columns[x] : x;
    const tally = column * stride;
    tallies[tally + OCCUPIED] += weight;
    if (x === 0) tallies[tally + STARTING] += weight;
    else if (column === previous + 1) tallies[tally + CONTINUING] += weight;
    if (codes[x] < alphabet.size) tallies[tally + LETTERS + codes[x]] += weight;
    previous = column;
  }
  if (previous >= 0) tallies[previous * stride + ENDING] += weight;
  profile.weight += weight;
  return profile;
}

export function profileOfSequence(alphabet: Alphabet, codes: Uint8Array, weight = 1): Profile {
  const size = codes.length * (LETTERS + alphabet.size);
  const scratch = scratchKernels<Kernels>();
  const at = scratch.reserve({ tallies: 4 * size, codes: codes.length });
  scratch.bytes.set(codes, at.codes);
  scratch.kernels.tallySequence(at.tallies, at.codes, codes.length, alphabet.size, weight);
  return {
    alphabet,
    width: codes.length,
    weight,
    tallies: new Float32Array(scratch.buffer, at.tallies, size).slice(),
  };
}

export function talliesOf({ tallies, alphabet }: Profile, from: number, to: number): Float32Array {
  const stride = LETTERS + alphabet.size;
  return tallies.subarray(from * stride, to * stride);
}

/** The share of the letters in some columns that the alphabet knows. */
export function knownShare(profile: Profile, from: number, to: number): number {
  const stride = LETTERS + profile.alphabet.size;
  let [known, all] = [0, 0];
  talliesOf(profile, from, to).forEach((weight, n) => {
    if (n % stride === OCCUPIED) all += weight;
    else if (n % stride >= LETTERS) known += weight;
  });
  return known / all;
}

/** The weight of the rows that start before a column and do not end before it. */
export function weightReaching({ tallies, alphabet }: Profile, column: number): number {
  const stride = LETTERS + alphabet.size;
  let weight = 0;
  for (let tally = 0; tally < column * stride; tally += stride)
    weight += tallies[tally + STARTING] - tallies[tally + ENDING];
  return weight;
}

/** It may take over the tallies of either. */
export function mergeProfiles(first: Profile, second: Profile, merge: Merge): Profile {
  const { alphabet } = first;
  const { width } = merge;
  const stride = LETTERS + alphabet.size;
  const scratch = scratchKernels<Kernels>();
  const at = scratch.reserve({ merged: 4 * stride * width, source: 4 * stride * width, places: 4 * width });
  const { kernels, buffer } = scratch;
  const merged = new Float32Array(buffer, at.merged, stride * width).fill(0);
  const add = (profile: Profile, places: Int32Array): void => {
    scratch.floats.set(profile.tallies, at.source / 4);
    scratch.ints.set(places, at.places / 4);
    kernels.addColumns(at.merged, at.source, at.places, profile.width, 4 * stride);
  };
  add(first, merge.first);
  add(second, merge.second);
  const { tallies } = [first, second].find((side) => side.width === width) ?? emptyProfile(alphabet, width);
  tallies.set(merged);
  return { alphabet, width, weight: first.weight + second.weight, tallies };
}

export function consensusOf(profile: Profile, leastOccupancy = LEAST_OCCUPANCY): Consensus {
  const { tallies, width, alphabet } = profile;
  const scratch = scratchKernels<Kernels>();
  const at = scratch.reserve({ tallies: tallies.byteLength, columns: 4 * width, codes: width });
  const { kernels, buffer } = scratch;
  scratch.floats.set(tallies, at.tallies / 4);
  const count = kernels.findConsensus(at.columns, at.codes, at.tallies, width, alphabet.size, leastOccupancy);
  return {
    profile,
    columns: new Int32Array(buffer, at.columns, count).slice(),
    codes: new Uint8Array(buffer, at.codes, count).slice(),
  };
}

/** For every column. An empty one gets the code of an unknown letter. */
export function commonestCodes(profile: Profile): Uint8Array {
  const { columns, codes } = consensusOf(profile, 0);
  const all = new Uint8Array(profile.width).fill(profile.alphabet.size);
  columns.forEach((column, n) => (all[column] = codes[n]));
  return all;
}

export function sliceConsensus({ profile, columns, codes }: Consensus, from: number, to: number): Consensus {
  return { profile, columns: columns.subarray(from, to), codes: codes.subarray(from, to) };
}

/** Some columns among themselves. Those of an insertion are the profile of the rows that have it. */
export function sliceProfile(profile: Profile, from: number, to: number): Profile {
  const { tallies, alphabet } = profile;
  const stride = LETTERS + alphabet.size;
  const slice = { alphabet, width: to - from, weight: 0, tallies: tallies.slice(from * stride, to * stride) };
  for (let tally = 0; tally < slice.tallies.length; tally += stride) {
    slice.weight = Math.max(slice.weight, slice.tallies[tally + OCCUPIED]);
    slice.tallies[tally + STARTING] = slice.tallies[tally + ENDING] = 0;
  }
  slice.tallies[STARTING] = slice.weight;
  return slice;
}

export function consensusOfSequence(alphabet: Alphabet, codes: Uint8Array): Consensus {
  return { profile: profileOfSequence(alphabet, codes), columns: countingUpTo(codes.length), codes };
}

/** By consensus column and letter. */
export function letterWeights({ profile: { tallies, alphabet }, columns }: Consensus): Float32Array {
  const weights = new Float32Array(columns.length * alphabet.size);
  for (let n = 0; n < columns.length; n++) {
    const start = columns[n] * (LETTERS + alphabet.size) + LETTERS;
    for (let code = 0; code < alphabet.size; code++)
      weights[n * alphabet.size + code] = tallies[start + code];
  }
  return weights;
}

/** A profile of `width` columns with these `letterWeights`, in the columns of `old` that the consensus has become. */
export function spreadProfile(
  { profile: { alphabet }, columns }: Consensus,
  letters: Float32Array,
  weight: number,
  old: Int32Array,
  width: number,
): Profile {
  const { tallies } = emptyProfile(alphabet, width);
  const { size } = alphabet;
  columns.forEach((column, n) => {
    const tally = old[column] * (LETTERS + size);
    const own = letters.subarray(n * size, (n + 1) * size);
    tallies.set(own, tally + LETTERS);
    tallies[tally + OCCUPIED] = own.reduce((sum, each) => sum + each);
    tallies[tally + (n === 0 ? STARTING : CONTINUING)] = n === 0 ? weight : tallies[tally + OCCUPIED];
    if (n === columns.length - 1) tallies[tally + ENDING] = weight;
  });
  return { alphabet, width, weight, tallies };
}
