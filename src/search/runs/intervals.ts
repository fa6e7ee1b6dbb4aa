import type { Block } from '../storage/store.js';
import { compareWords, pagesBetween, recordsOf, type Run, type RunFormat } from './run.js';

/** The states from `low` up to but not including `high`. An end that is left out is open. */
export interface Interval {
  low?: number[];
  high?: number[];
}

/** What some runs hold in an interval. */
export interface Slice extends Interval {
  /** Of each run, the pages that may reach into the interval. */
  runs: Block[][];
}

interface Sample {
  fences: number[];
  at: number;
  records: number;
}

/** A state between two fences is on average past half of the page, so a fence counts half of each neighbour. */
function samplesOf({ fences, pages }: Run, { stateWords, recordWords }: RunFormat): Sample[] {
  return Array.from({ length: pages.length + 1 }, (_, fence) => ({
    fences,
    at: fence * stateWords,
    records: ((pages[fence - 1]?.words ?? 0) + (pages[fence]?.words ?? 0)) / (2 * recordWords),
  }));
}

/** Cuts all states into at most `parts` intervals that hold about equally many of the runs' records. */
export function intervalsOf(runs: readonly Run[], format: RunFormat, parts: number): Interval[] {
  if (parts <= 1) return [{}];
  const { stateWords } = format;
  const samples = runs
    .flatMap((run) => samplesOf(run, format))
    .sort((a, b) => compareWords(a.fences, a.at, b.fences, b.at, stateWords));
  const share = recordsOf(runs) / parts;
  const cuts: number[][] = [];
  let passed = 0;
  for (const { fences, at, records } of samples) {
    passed += records;
    if (passed >= share * (cuts.length + 1) && cuts.length + 1 < parts)
      cuts.push(fences.slice(at, at + stateWords));
  }
  return [...cuts, undefined].map((high, index) => ({ low: cuts[index - 1], high }));
}

/** Runs that are merged with each other. */
export interface Pile {
  runs: readonly Run[];
}

export interface Part<Each extends Pile> {
  pile: Each;
  interval: Interval;
}

/** Cuts large piles and gathers small ones, in order, into shares of about `shareRecords` records. */
export function shareOut<Each extends Pile>(
  piles: readonly Each[],
  format: RunFormat,
  shareRecords: number,
): Part<Each>[][] {
  const shares: Part<Each>[][] = [];
  let filled = Infinity;
  for (const pile of piles) {
    const records = recordsOf(pile.runs);
    if (records === 0) continue;
    const intervals = intervalsOf(pile.runs, format, Math.round(records / shareRecords));
    const partRecords = records / intervals.length;
    for (const interval of intervals) {
      if (filled + partRecords / 2 > shareRecords) {
        shares.push([]);
        filled = 0;
      }
      shares[shares.length - 1].push({ pile, interval });
      filled += partRecords;
    }
  }
  return shares;
}

export function sliceOf(runs: readonly Run[], { stateWords }: RunFormat, { low, high }: Interval): Slice {
  return {
    low,
    high,
    runs: runs.map((run) => pagesBetween(run, stateWords, low, high)).filter((pages) => pages.length > 0),
  };
}
