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

export function sliceOf(runs: readonly Run[], { stateWords }: RunFormat, { low, high }: Interval): Slice {
  return {
    low,
    high,
    runs: runs.map((run) => pagesBetween(run, stateWords, low, high)).filter((pages) => pages.length > 0),
  };
}
