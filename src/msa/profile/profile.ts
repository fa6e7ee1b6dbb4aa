import type { Alphabet } from '../records/alphabet.js';
import { scratchKernels } from '../scratch.js';
import { countingUpTo, type Merge } from './merge.js';

interface Kernels {
  tallySequence(...addressesAndSizes: number[]): void;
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

interface Rows {
  alphabet: Alphabet;
  width: number;
  /** Of all rows. */
  weight: number;
}

export interface TalliedProfile extends Rows {
  /** A `Tally` of assembly/profile.ts for each column. */
  tallies: Float32Array;
  codes?: undefined;
}

/** Most merges add one sequence, whose tallies would be a hundred times its size. */
interface LoneProfile extends Rows {
  codes: Uint8Array;
  tallies?: undefined;
}

/** An alignment summed over its rows, so that work on it costs its columns alone. */
export type Profile = TalliedProfile | LoneProfile;

/** The columns of a profile that the model reads, and their commonest letters. */
export interface Consensus {
  profile: Profile;
  columns: Int32Array;
  codes: Uint8Array;
}

const [OCCUPIED, CONTINUING, STARTING, ENDING, LETTERS] = [0, 1, 2, 3, 4];
/** Columns in which fewer of the rows have a letter are insertions, which would only blur their neighbours. */
const LEAST_OCCUPANCY = 0.2;

export function emptyProfile(alphabet: Alphabet, width: number): TalliedProfile {
  return { alphabet, width, weight: 0, tallies: new Float32Array(width * (LETTERS + alphabet.size)) };
}

/** Adds a row whose letters lie in `columns`, or else side by side. */
export function addRow(
  profile: TalliedProfile,
  codes: Uint8Array,
  weight: number,
  columns?: Int32Array,
): TalliedProfile {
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
  return { alphabet, width: codes.length, weight, codes };
}

function talliesOf({ alphabet, width, weight, tallies, codes }: Profile, from = 0, to = width): Float32Array {
  const stride = LETTERS + alphabet.size;
  const all = tallies ?? addRow(emptyProfile(alphabet, width), codes, weight).tallies;
  return all.subarray(from * stride, to * stride);
}

/** The scratch memory that `loadTallies` needs for so many columns. */
export const tallyBytes = ({ alphabet }: Profile, columns: number): number =>
  (4 * (LETTERS + alphabet.size) + 1) * columns;

/** Puts the tallies of some columns at an address of the scratch memory. */
export function loadTallies(address: number, profile: Profile, from = 0, to = profile.width): void {
  const { kernels, bytes, floats } = scratchKernels<Kernels>();
  const { alphabet, width, weight, codes } = profile;
  if (!codes) return floats.set(talliesOf(profile, from, to), address / 4);
  const codesAt = address + tallyBytes(profile, to - from) - (to - from);
  bytes.set(codes.subarray(from, to), codesAt);
  kernels.tallySequence(address, codesAt, to - from, alphabet.size, weight, +(from === 0), +(to === width));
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
export function weightReaching(profile: Profile, column: number): number {
  const { tallies, alphabet } = profile;
  if (!tallies) return column > 0 && column < profile.width ? profile.weight : 0;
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
  const roomy = first.tallies && first.width === width ? first : second.width === width ? second : undefined;
  const [other, otherPlaces] = roomy === first ? [second, merge.second] : [first, merge.first];
  if (roomy?.tallies && other.codes) return addRow({ ...roomy }, other.codes, other.weight, otherPlaces);

  const stride = LETTERS + alphabet.size;
  const scratch = scratchKernels<Kernels>();
  const at = scratch.reserve({
    merged: 4 * stride * width,
    source: tallyBytes(first, width),
    places: 4 * width,
  });
  const merged = new Float32Array(scratch.buffer, at.merged, stride * width).fill(0);
  const add = (profile: Profile, places: Int32Array): void => {
    loadTallies(at.source, profile);
    scratch.ints.set(places, at.places / 4);
    scratch.kernels.addColumns(at.merged, at.source, at.places, profile.width, 4 * stride);
  };
  add(first, merge.first);
  add(second, merge.second);
  roomy?.tallies?.set(merged);
  return { alphabet, width, weight: first.weight + second.weight, tallies: roomy?.tallies ?? merged.slice() };
}

export function consensusOf(profile: Profile, leastOccupancy = LEAST_OCCUPANCY): Consensus {
  const { tallies, codes, width, alphabet } = profile;
  if (codes) return { profile, columns: countingUpTo(width), codes };
  const scratch = scratchKernels<Kernels>();
  const at = scratch.reserve({ tallies: tallies.byteLength, columns: 4 * width, codes: width });
  const { kernels, bytes, ints, floats } = scratch;
  floats.set(tallies, at.tallies / 4);
  const count = kernels.findConsensus(at.columns, at.codes, at.tallies, width, alphabet.size, leastOccupancy);
  return {
    profile,
    columns: ints.slice(at.columns / 4, at.columns / 4 + count),
    codes: bytes.slice(at.codes, at.codes + count),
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
  const { alphabet } = profile;
  const stride = LETTERS + alphabet.size;
  const slice = { alphabet, width: to - from, weight: 0, tallies: talliesOf(profile, from, to).slice() };
  for (let tally = 0; tally < slice.tallies.length; tally += stride) {
    slice.weight = Math.max(slice.weight, slice.tallies[tally + OCCUPIED]);
    slice.tallies[tally + STARTING] = slice.tallies[tally + ENDING] = 0;
  }
  slice.tallies[STARTING] = slice.weight;
  return slice;
}

export function consensusOfSequence(alphabet: Alphabet, codes: Uint8Array): Consensus {
  return consensusOf(profileOfSequence(alphabet, codes));
}

/** By consensus column and letter. */
export function letterWeights({ profile, columns }: Consensus): Float32Array {
  const [{ alphabet }, tallies] = [profile, talliesOf(profile)];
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
