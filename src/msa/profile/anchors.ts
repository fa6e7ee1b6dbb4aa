// Matches that a good alignment very likely has, found without a table.
import { rareKmerLength, type Alphabet } from '../records/alphabet.js';
import { scratchKernels } from '../scratch.js';
import { addMatches, chainOf, heaviestIndices, type Chain, type Stretch } from './stretches.js';

interface Kernels {
  findRuns(...addressesAndSizes: number[]): number;
  densestMismatches(
    first: number,
    second: number,
    length: number,
    letters: number,
    matchCredit: number,
  ): number;
}

/** Fewer anchors can come from one chance match. */
export const LEAST_ANCHORS = 4;
/** An exact match is trusted if it is so many letters longer than one that chance gives in one table of ten. */
const SUPPORT = 1;
/** Sequences this long are first compared by one k-mer in `SAMPLING`. */
const [SAMPLED_LETTERS, SAMPLING] = [3000, 8];
/** Between anchors, a table of more cells is searched again, with the shorter k-mers that are rare in it. */
const SEARCHED_CELLS = 2.5e5;
/** A run too short to be trusted alone must lie so near a neighbour's diagonal. */
const NEAR_DIAGONAL = 24;
/** So many like letters on one diagonal, with no anchor among them, lie in a repeat. */
const REPEAT_LETTERS = 100;
/**
 * In thirds of a mismatch: what a match makes up for, and the densest cluster of mismatches that two gaps would not
 * explain better. At an end one gap would do. Tuned on simulated families, where looser limits begin to lose pairs.
 */
const CLUSTERS = {
  protein: { matchCredit: 2, inner: 12, end: 6 },
  dna: { matchCredit: 1, inner: 11, end: 6 },
};

const diagonalOf = ({ x, y }: Stretch): number => x - y;

function runsOf(alphabet: Alphabet, first: Uint8Array, second: Uint8Array, sampling: number): Stretch[] {
  const k = rareKmerLength(alphabet, 10 * first.length * second.length) + SUPPORT;
  const letters = first.length + second.length + 1;
  const scratch = scratchKernels<Kernels>();
  const at = scratch.reserve({
    first: first.length,
    second: second.length,
    runs: 12 * first.length,
    kmers: 8 * letters,
    table: 48 * letters,
  });
  scratch.bytes.set(first, at.first);
  scratch.bytes.set(second, at.second);
  const guard = k + 4 * sampling;
  const count = scratch.kernels.findRuns(
    at.runs,
    at.first,
    first.length,
    at.second,
    second.length,
    alphabet.size,
    k,
    sampling,
    guard,
    at.kmers,
    at.table,
  );
  const { ints } = scratch;
  const runs: Stretch[] = [];
  for (let n = at.runs / 4; runs.length < count; n += 3)
    runs.push({ x: ints[n], y: ints[n + 1], length: ints[n + 2] });
  return runs;
}

/** The heaviest runs whose middles rise on both sides. Those of a close pair mostly all do. */
function heaviestRuns(runs: readonly Stretch[], secondLength: number): readonly Stretch[] {
  const middleOf = ({ y, length }: Stretch): number => y + (length >> 1);
  if (runs.every((run, n) => n === 0 || middleOf(run) > middleOf(runs[n - 1]))) return runs;
  const places = new Int32Array(3 * runs.length);
  const weights = new Float32Array(places.buffer);
  for (let n = 0; n < runs.length; n++) {
    const { x, length } = runs[n];
    places[3 * n] = x + (length >> 1);
    places[3 * n + 1] = middleOf(runs[n]);
    weights[3 * n + 2] = length;
  }
  const indices = heaviestIndices({ count: runs.length, places, probabilities: weights }, secondLength);
  return Array.from(indices, (index) => runs[index]);
}

/** The runs that fit into one alignment, less those that chance may have put there. */
function chained(all: readonly Stretch[], secondLength: number): Stretch[] {
  const runs = heaviestRuns(all, secondLength);
  const kept: Stretch[] = [];
  for (let n = 0; n < runs.length; n++) {
    const run = runs[n];
    const isNear = (other?: Stretch): boolean =>
      other !== undefined && Math.abs(diagonalOf(other) - diagonalOf(run)) <= NEAR_DIAGONAL;
    if (run.length < LEAST_ANCHORS - 1 && !isNear(runs[n - 1]) && !isNear(runs[n + 1])) continue;
    const last = kept.at(-1);
    const overlap = last ? Math.max(0, last.y + last.length - run.y) : 0;
    if (overlap < run.length)
      kept.push({ x: run.x + overlap, y: run.y + overlap, length: run.length - overlap });
  }
  return kept;
}

function anchoredRuns(
  alphabet: Alphabet,
  first: Uint8Array,
  second: Uint8Array,
  maySample = true,
): Stretch[] {
  const isSampled = maySample && Math.min(first.length, second.length) >= SAMPLED_LETTERS;
  const runs = chained(runsOf(alphabet, first, second, isSampled ? SAMPLING : 1), second.length);
  if (runs.length === 0) return isSampled ? anchoredRuns(alphabet, first, second, false) : runs;
  const all: Stretch[] = [];
  for (let n = 0, top = 0, left = 0; n <= runs.length; n++) {
    const { x, y, length } = runs[n] ?? { x: first.length, y: second.length, length: 0 };
    const cells = (x - top) * (y - left);
    if (cells > SEARCHED_CELLS && (isSampled || 4 * cells < first.length * second.length)) {
      for (const inner of anchoredRuns(alphabet, first.subarray(top, x), second.subarray(left, y), false))
        all.push({ x: top + inner.x, y: left + inner.y, length: inner.length });
    }
    if (length > 0) all.push(runs[n]);
    top = x + length;
    left = y + length;
  }
  return all;
}

/**
 * Gapless stretches, in rising order. Each runs between rare k-mers that both sequences have once and outside
 * repeats, or on to an end, through no cluster of mismatches that could hide a gap.
 */
export function findStretches(alphabet: Alphabet, first: Uint8Array, second: Uint8Array): Stretch[] {
  const runs = anchoredRuns(alphabet, first, second);
  const { matchCredit, inner, end } = CLUSTERS[alphabet.type];
  const scratch = scratchKernels<Kernels>();
  const at = scratch.reserve({ first: first.length, second: second.length });
  scratch.bytes.set(first, at.first);
  scratch.bytes.set(second, at.second);
  const isPlain = (x: number, y: number, length: number, most: number): boolean =>
    scratch.kernels.densestMismatches(at.first + x, at.second + y, length, alphabet.size, matchCredit) <=
    most;

  // A long repeat has so many ways to open two gaps that together they would outweigh the way with none. So between
  // two places on one diagonal, only the parts of a repeat that have a cluster are left to the model.
  const bridge = (stretches: Stretch[], x: number, y: number, length: number, most = inner): void => {
    if (isPlain(x, y, length, most)) return addMatches(stretches, x, y, length);
    const half = length >> 1;
    if (half < REPEAT_LETTERS) return;
    bridge(stretches, x, y, half);
    bridge(stretches, x + half, y + half, length - half);
  };

  const joined: Stretch[] = [];
  if (runs.length === 0) {
    // Sequences that are all repeat have no anchor.
    if (first.length === second.length && first.length > NEAR_DIAGONAL)
      bridge(joined, 0, 0, first.length, end);
    return joined;
  }
  for (const run of runs) {
    const last = joined.at(-1);
    if (last && diagonalOf(last) === diagonalOf(run))
      bridge(joined, last.x + last.length, last.y + last.length, run.x - last.x - last.length);
    addMatches(joined, run.x, run.y, run.length);
  }

  const stretches: Stretch[] = [];
  const reachEnd = (from: Stretch, x: number, y: number, length: number, isCorner: boolean): void => {
    if (length === 0) return;
    if (isCorner) bridge(stretches, x, y, length, end);
    else if (from.length >= LEAST_ANCHORS && isPlain(x, y, length, end)) addMatches(stretches, x, y, length);
  };
  const [head, tail] = [joined[0], joined[joined.length - 1]];
  const before = Math.min(head.x, head.y);
  const after = Math.min(first.length - tail.x, second.length - tail.y) - tail.length;
  reachEnd(head, head.x - before, head.y - before, before, diagonalOf(head) === 0);
  for (const { x, y, length } of joined) addMatches(stretches, x, y, length);
  reachEnd(
    tail,
    tail.x + tail.length,
    tail.y + tail.length,
    after,
    diagonalOf(tail) === first.length - second.length,
  );
  return stretches;
}

export const findAnchors = (alphabet: Alphabet, first: Uint8Array, second: Uint8Array): Chain =>
  chainOf(findStretches(alphabet, first, second));
