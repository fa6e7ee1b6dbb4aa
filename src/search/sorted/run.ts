import { copyWords } from '../nodes/states.js';
import type { StoredBlock } from '../storage/chunk.js';
import type { Store } from '../storage/store.js';

/** A cost is one word, and this one stands for infinity. */
export const NO_COST = 2 ** 31 - 1;

/** A record is a state, then costs, then sets of edges, then anything else. */
export interface RunFormat {
  stateWords: number;
  costWords: number;
  edgeWords: number;
  recordWords: number;
}

/** Records in rising order of state, each state once. It is stored in pages, and never changes. */
export interface SortedRun {
  records: number;
  pages: StoredBlock[];
  /** The first state of each page, and then the last state of all. They double as a regular sample. */
  fences: number[];
  /** The least value of each cost word. */
  leastCosts: number[];
}

type Words = Uint32Array | readonly number[];

const PAGES_PER_RUN = 64;
const LEAST_PAGE_RECORDS = 128;
const MOST_PAGE_RECORDS = 2048;

export function compareWords(a: Words, atA: number, b: Words, atB: number, count: number): number {
  for (let word = 0; word < count; word++) {
    if (a[atA + word] !== b[atB + word]) return a[atA + word] < b[atB + word] ? -1 : 1;
  }
  return 0;
}

/** The first of `count` sorted items, `stride` words apart, that does not begin with less than `state`. */
export function firstNotBelow(words: Words, count: number, stride: number, state: Words): number {
  let low = 0;
  for (let high = count; low < high;) {
    const middle = (low + high) >>> 1;
    if (compareWords(words, middle * stride, state, 0, state.length) < 0) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * Folds a copy of a state into another. With edge sets it keeps each least cost and every edge; without,
 * the lesser record. Neither depends on the order of the copies, so no result depends on the threads.
 */
export function reduce(
  format: RunFormat,
  into: Uint32Array,
  at: number,
  copy: Uint32Array,
  atCopy: number,
): void {
  const { stateWords, costWords, edgeWords, recordWords } = format;
  if (edgeWords === 0) {
    if (compareWords(copy, atCopy, into, at, recordWords) < 0) copyWords(copy, atCopy, into, at, recordWords);
    return;
  }
  let word = stateWords;
  for (; word < stateWords + costWords; word++)
    into[at + word] = Math.min(into[at + word], copy[atCopy + word]);
  for (; word < recordWords; word++) into[at + word] |= copy[atCopy + word];
}

function leastOf(words: Uint32Array, first: number, end: number, stride: number): number {
  let least = NO_COST;
  for (let at = first; at < end; at += stride) if (words[at] < least) least = words[at];
  return least;
}

/** Stores consecutive runs of `words`, given the word at which each ends. None may be empty. */
export function writeRuns(
  store: Store,
  format: RunFormat,
  words: Uint32Array,
  ends: readonly number[],
): SortedRun[] {
  const { stateWords, costWords, recordWords } = format;
  const lengths: number[] = [];
  const outlines = ends.map((end, index) => {
    const first = ends[index - 1] ?? 0;
    const records = (end - first) / recordWords;
    const pageWords =
      recordWords *
      Math.min(Math.max(Math.ceil(records / PAGES_PER_RUN), LEAST_PAGE_RECORDS), MOST_PAGE_RECORDS);
    const fences: number[] = [];
    const addFence = (at: number): void => {
      for (let word = 0; word < stateWords; word++) fences.push(words[at + word]);
    };
    for (let at = first; at < end; at += pageWords) {
      addFence(at);
      lengths.push(Math.min(pageWords, end - at));
    }
    addFence(end - recordWords);
    const leastCosts: number[] = [];
    for (let cost = 0; cost < costWords; cost++) {
      leastCosts.push(leastOf(words, first + stateWords + cost, end, recordWords));
    }
    return { records, fences, leastCosts };
  });
  const blocks = store.writeParts(words, lengths);
  return outlines.map(({ records, fences, leastCosts }) => ({
    records,
    fences,
    leastCosts,
    pages: blocks.splice(0, fences.length / stateWords - 1),
  }));
}

/** The pages that may hold states from `low` to `high`. An end that is left out is open. */
export function pagesBetween(
  { pages, fences }: SortedRun,
  stateWords: number,
  low?: Words,
  high?: Words,
): StoredBlock[] {
  const fenceAt = (state: Words): number => firstNotBelow(fences, pages.length + 1, stateWords, state);
  return pages.slice(low ? Math.max(fenceAt(low) - 1, 0) : 0, high ? fenceAt(high) + 1 : undefined);
}

/** A copy of a state's record, if the run has one. */
export function findRecord(
  store: Store,
  format: RunFormat,
  run: SortedRun,
  state: Uint32Array,
): Uint32Array | undefined {
  const { stateWords, recordWords } = format;
  for (const page of pagesBetween(run, stateWords, state, state)) {
    const words = store.read(page);
    const at = recordWords * firstNotBelow(words, words.length / recordWords, recordWords, state);
    if (at < words.length && compareWords(words, at, state, 0, stateWords) === 0) {
      return words.slice(at, at + recordWords);
    }
  }
  return undefined;
}

export const recordsOf = (runs: readonly SortedRun[]): number =>
  runs.reduce((sum, run) => sum + run.records, 0);
