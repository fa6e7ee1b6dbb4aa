// The one estimate of memory. Each command asks it before any work, and refuses what cannot fit.
import { defaultMemoryBytes, defaultThreads, usableThreads } from '#host';
import { InputError } from '../errors.js';
import { isLate } from '../late-rows.js';
import type { Limits } from '../runtime/limits.js';
import { MIB, overLimit, RUNTIME_BYTES } from '../runtime/memory.js';
import { LEAST_WORKING_BYTES } from '../search/context.js';
import type { Sequence } from '../sequence.js';

export const LEAST_MEMORY_BYTES = RUNTIME_BYTES + LEAST_WORKING_BYTES;

/** The model's table for one pair has at most so many cells, each with the odds of a match and its forward sum. */
export const MAX_MODEL_CELLS = 16e6;
export const BYTES_PER_CELL = 4 + 8;
/** Anchors narrow the tables of close relatives to fewer cells. */
const ANCHORED_CELLS = MAX_MODEL_CELLS / 3;
/** Of a sample of sequences, those are close that share some words with the longest: from about 88% identity. */
const KINSHIP = { sequences: 32, words: 16, length: 12, leastShared: 3 };

// Fitted to the peaks that `npm run bench -- scaling` measures.
const BYTES_PER_LETTER = 50;
const BYTES_PER_SEQUENCE = 1500;
const BYTES_PER_COLUMN = 1500;
/** Garbage piles up with the size of the family, until the collector's young space is full. */
const GARBAGE_PER_LETTER = 800;
const MAX_GARBAGE = 32 * MIB;
/** The models, their kernels and V8's compiler. */
const MODEL_BYTES = 24 * MIB;
const THREAD_BYTES = 48 * MIB;

// Fitted to the peaks that `npm run bench -- memory --memory 2G` measures.
/** A row that was read has its text, a copy or two without gaps, and a few small objects. */
const [BYTES_PER_GIVEN_CELL, BYTES_PER_GIVEN_ROW] = [3, 1300];
const BYTES_PER_ADDED_LETTER = 16;
const [BYTES_PER_SCORED_CELL, BYTES_PER_SCORED_COLUMN] = [6, 400];
/** A letter that is compared with a panel's others has its reading, and its matches at each step of consistency. */
const [BYTES_PER_RATED_LETTER, BYTES_PER_RATED_PAIR] = [300, 100];
/** The page holds the rows as text, which is copied as it is put together. */
const BYTES_PER_REPORTED_CELL = 4;

/** What some work takes on one thread. */
export interface Need {
  /** As a refusal starts: "aligning 5 sequences of up to 300 letters". */
  what: string;
  bytes: number;
  /** What each further thread adds. */
  threadBytes?: number;
}

/** The size of an alignment. */
export interface Shape {
  rows: number;
  width: number;
}

export const shapeOf = (rows: readonly Sequence[]): Shape => ({
  rows: rows.length,
  width: rows[0].letters.length,
});

const sumOf = (numbers: readonly number[]): number => numbers.reduce((sum, each) => sum + each, 0);
const longestOf = (lengths: readonly number[]): number => lengths.reduce((a, b) => Math.max(a, b), 0);

/** No alignment of these sequences is narrower. */
export const leastShapeOf = (sequences: readonly Sequence[]): Shape => ({
  rows: sequences.length,
  width: longestOf(sequences.map(({ letters }) => letters.length)),
});

const describeLengths = (lengths: readonly number[]): string =>
  `${lengths.length} sequences of up to ${longestOf(lengths)} letters`;
const describeShape = ({ rows, width }: Shape): string =>
  `${rows} row${rows === 1 ? '' : 's'} of ${width} columns`;
const givenBytes = ({ rows, width }: Shape): number =>
  rows * (BYTES_PER_GIVEN_ROW + BYTES_PER_GIVEN_CELL * width);

/** What one merge of close relatives takes. */
function mergeBytes(longest: number): number {
  return BYTES_PER_COLUMN * longest + BYTES_PER_CELL * Math.min(longest ** 2, ANCHORED_CELLS);
}

function isClose(letters: string, longest: string): boolean {
  const { words, length, leastShared } = KINSHIP;
  let shared = 0;
  for (let n = 0; n < words && shared < leastShared; n++) {
    const start = Math.floor(((letters.length - length) * n) / (words - 1));
    if (longest.includes(letters.slice(start, start + length))) shared++;
  }
  return shared === leastShared;
}

/** Long sequences that are distant have few anchors, and fill whole tables. Gives what adds those to a need. */
export function allowanceForDistance(sequences: readonly string[]): (need: Need) => Need {
  const longest = sequences.reduce((a, b) => (b.length > a.length ? b : a), '');
  const long = sequences.filter(({ length }) => length * longest.length > ANCHORED_CELLS);
  const step = Math.ceil(long.length / KINSHIP.sequences);
  const distant = long.filter((letters, i) => i % step === 0 && !isClose(letters, longest));
  const cells = Math.min(longest.length * longestOf(distant.map(({ length }) => length)), MAX_MODEL_CELLS);
  const more = BYTES_PER_CELL * Math.max(0, cells - ANCHORED_CELLS);
  return ({ what, bytes, threadBytes = 0 }) => ({
    what,
    bytes: bytes + more,
    threadBytes: threadBytes + more,
  });
}

/** Work by the model on so many letters, beside `heldBytes` of its own. */
function modelNeed(what: string, longest: number, letters: number, heldBytes: number): Need {
  const garbage = Math.min(GARBAGE_PER_LETTER * letters, MAX_GARBAGE);
  const bytes = RUNTIME_BYTES + MODEL_BYTES + mergeBytes(longest) + garbage + heldBytes;
  return { what, bytes, threadBytes: THREAD_BYTES + mergeBytes(longest) };
}

/** Any alignment of sequences of these lengths, before the tables of a proof. */
export function needToAlign(lengths: readonly number[]): Need {
  const [letters, longest] = [sumOf(lengths), longestOf(lengths)];
  const rows = BYTES_PER_LETTER * letters + (BYTES_PER_SEQUENCE + longest) * lengths.length;
  return modelNeed(`aligning ${describeLengths(lengths)}`, longest, letters, rows);
}

/** `lengths` are those of the records that are held at once. */
export function needToAdd(lengths: readonly number[], given: Shape): Need {
  const letters = sumOf(lengths);
  const held = givenBytes(given) + BYTES_PER_ADDED_LETTER * letters + BYTES_PER_SEQUENCE * lengths.length;
  return modelNeed(
    `adding to ${describeShape(given)}`,
    Math.max(given.width, longestOf(lengths)),
    letters,
    held,
  );
}

export function needToMerge(given: readonly Shape[]): Need {
  const widths = given.map(({ width }) => width);
  const all = { rows: sumOf(given.map(({ rows }) => rows)), width: longestOf(widths) };
  const held = sumOf(given.map(givenBytes)) + BYTES_PER_LETTER * sumOf(widths);
  return modelNeed(`merging ${describeShape(all)}`, all.width, sumOf(widths), held);
}

/** A reference is laid out as the alignment is. */
export function needToScore(given: Shape, reference: Shape = { rows: 0, width: 0 }): Need {
  const bytesOf = (shape: Shape): number =>
    givenBytes(shape) + (BYTES_PER_SCORED_CELL * shape.rows + BYTES_PER_SCORED_COLUMN) * shape.width;
  return {
    what: `scoring ${describeShape(given)}`,
    bytes: RUNTIME_BYTES + bytesOf(given) + 2 * bytesOf(reference),
  };
}

/** The confidence of an alignment's columns, from panels of so many rows. Two take no more than aligning did. */
export function needToRate(alignment: readonly Sequence[], lengths: readonly number[], panel: number): Need {
  const [shape, longest] = [shapeOf(alignment), longestOf(lengths)];
  const text = isLate(alignment[0]) ? 0 : shape.rows * shape.width;
  const beyondTwo = (panel - 2) * longest * (BYTES_PER_RATED_LETTER + BYTES_PER_RATED_PAIR * panel);
  const held = text + BYTES_PER_GIVEN_CELL * sumOf(lengths) + BYTES_PER_GIVEN_ROW * shape.rows + beyondTwo;
  return modelNeed(`rating ${describeShape(shape)}`, longest, sumOf(lengths), held);
}

export function needToReport(shape: Shape, alignments = 1): Need {
  const own = needToScore(shape).bytes - RUNTIME_BYTES + BYTES_PER_REPORTED_CELL * shape.rows * shape.width;
  return { what: `a report of ${describeShape(shape)}`, bytes: RUNTIME_BYTES + alignments * own };
}

export const needToConcatenate = (matrix: Shape): Need => ({
  what: `a matrix of ${describeShape(matrix)} or more`,
  bytes: RUNTIME_BYTES + MODEL_BYTES + givenBytes(matrix),
});

export const fits = ({ bytes }: Need, { memoryBytes = defaultMemoryBytes() }: Limits): boolean =>
  bytes <= memoryBytes;

/** Refuses work that cannot fit the memory limit. Otherwise gives the number of threads that can share it. */
export function admit({ what, bytes, threadBytes = 0 }: Need, limits: Limits): number {
  const { memoryBytes = defaultMemoryBytes(), threads = defaultThreads() } = limits;
  if (bytes > memoryBytes) throw new InputError(`${what} takes ${overLimit(bytes, memoryBytes)}`);
  return Math.min(usableThreads(threads), 1 + Math.floor((memoryBytes - bytes) / Math.max(1, threadBytes)));
}

/** Whether a result can be held in full beside the work that made it. If not, its rows are made late. */
export const hasRoomForRows = ({ rows, width }: Shape, work: Need, limits: Limits): boolean =>
  fits({ ...work, bytes: work.bytes + rows * width }, limits);
