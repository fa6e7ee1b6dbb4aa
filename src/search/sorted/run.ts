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

/** What it takes to find a state in a run, or in a stretch of one. */
export type PagedRun = Pick<SortedRun, 'pages' | 'fences'>;

/** The stretch of a run that may hold states from `low` to `high`. An end that is left out is open. */
export function runBetween(
  { pages, fences }: PagedRun,
  stateWords: number,
  low?: Words,
  high?: Words,
): PagedRun {
  const fenceAt = (state: Words): number => firstNotBelow(fences, pages.length + 1, stateWords, state);
  const first = low ? Math.max(fenceAt(low) - 1, 0) : 0;
  const end = high ? fenceAt(high) + 1 : pages.length;
  return { pages: pages.slice(first, end), fences: fences.slice(first * stateWords, (end + 1) * stateWords) };
}

/** Like `runBetween`, as a run of its own. Its least costs are the whole run's. */
export function stretchOf(run: SortedRun, format: RunFormat, low?: Words, high?: Words): SortedRun {
  const stretch = runBetween(run, format.stateWords, low, high);
  const words = stretch.pages.reduce((sum, page) => sum + page.words, 0);
  return { ...run, ...stretch, records: words / format.recordWords };
}

/** Makes one run of several, each of which lies wholly below the next. Of none it makes none. */
export function joinRuns(runs: readonly SortedRun[], { stateWords }: RunFormat): SortedRun[] {
  if (runs.length === 0) return [];
  const joined = {
    records: recordsOf(runs),
    pages: runs.flatMap(({ pages }) => pages),
    fences: runs.flatMap(({ fences }, index) =>
      index + 1 < runs.length ? fences.slice(0, -stateWords) : fences,
    ),
    leastCosts: runs[0].leastCosts.map((_, cost) =>
      runs.reduce((least, { leastCosts }) => Math.min(least, leastCosts[cost]), NO_COST),
    ),
  };
  return [joined];
}

/** Folds into each of some sorted records its copy in a run. Only the pages that may hold one are read. */
export function reduceFromRun(store: Store, format: RunFormat, records: Uint32Array, run: PagedRun): void {
  const { stateWords, recordWords } = format;
  const { pages, fences } = run;
  const state = new Uint32Array(stateWords);
  let page = 0;
  let words: Uint32Array | undefined;
  for (let at = 0; at < records.length; at += recordWords) {
    copyWords(records, at, state, 0, stateWords);
    while (
      page + 1 < pages.length &&
      compareWords(state, 0, fences, (page + 1) * stateWords, stateWords) >= 0
    ) {
      page++;
      words = undefined;
    }
    words ??= store.read(pages[page]);
    const copy = findInPage(words, format, state);
    if (copy >= 0) reduce(format, records, at, words, copy);
  }
}

function findInPage(words: Uint32Array, { stateWords, recordWords }: RunFormat, state: Uint32Array): number {
  const at = recordWords * firstNotBelow(words, words.length / recordWords, recordWords, state);
  return at < words.length && compareWords(words, at, state, 0, stateWords) === 0 ? at : -1;
}

/** A copy of a state's record, if the run has one. */
export function findRecord(
  store: Store,
  format: RunFormat,
  run: SortedRun,
  state: Uint32Array,
): Uint32Array | undefined {
  for (const page of runBetween(run, format.stateWords, state, state).pages) {
    const words = store.read(page);
    const at = findInPage(words, format, state);
    if (at >= 0) return words.slice(at, at + format.recordWords);
  }
  return undefined;
}

export const recordsOf = (runs: readonly SortedRun[]): number =>
  runs.reduce((sum, run) => sum + run.records, 0);
