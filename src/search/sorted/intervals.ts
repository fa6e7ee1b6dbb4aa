import type { StoredBlock } from '../storage/chunk.js';
import { compareWords, recordsOf, runBetween, type SortedRun, type RunFormat } from './run.js';

/** The states from `low` up to but not including `high`. An end that is left out is open. */
export interface Interval {
  low?: number[];
  high?: number[];
}

/** The part of an interval that lies within limits. It may be empty. */
export function within(interval: Interval, { low, high }: Interval): Interval {
  const clamped = (state: number[]): number[] => {
    if (low && compareWords(state, 0, low, 0, state.length) < 0) return low;
    return high && compareWords(state, 0, high, 0, state.length) > 0 ? high : state;
  };
  return {
    low: interval.low ? clamped(interval.low) : low,
    high: interval.high ? clamped(interval.high) : high,
  };
}

/** What some runs hold in an interval. */
export interface Slice extends Interval {
  /** Of each run, the pages that may reach into the interval. */
  runs: StoredBlock[][];
}

interface Sample {
  fences: number[];
  at: number;
  records: number;
}

/** A state between two fences is on average past half of the page, so a fence counts half of each neighbour. */
function samplesOf({ fences, pages }: SortedRun, { stateWords, recordWords }: RunFormat): Sample[] {
  return Array.from({ length: pages.length + 1 }, (_, fence) => ({
    fences,
    at: fence * stateWords,
    records: ((pages[fence - 1]?.words ?? 0) + (pages[fence]?.words ?? 0)) / (2 * recordWords),
  }));
}

/** For each of some rising ranks, a state that has about that many of the runs' records below it. */
function statesAtRanks(runs: readonly SortedRun[], format: RunFormat, ranks: readonly number[]): number[][] {
  if (ranks.length === 0) return [];
  const { stateWords } = format;
  const samples = runs
    .flatMap((run) => samplesOf(run, format))
    .sort((a, b) => compareWords(a.fences, a.at, b.fences, b.at, stateWords));
  let [index, passed] = [0, samples[0].records];
  return ranks.map((rank) => {
    while (passed < rank && index + 1 < samples.length) passed += samples[++index].records;
    const { fences, at } = samples[index];
    return fences.slice(at, at + stateWords);
  });
}

/** Runs that are merged with each other. */
export interface Pile {
  runs: readonly SortedRun[];
}

export interface Part<Each extends Pile> {
  pile: Each;
  interval: Interval;
}

/** Lays the piles end to end, and cuts them into `count` shares of about equally many records. */
export function shareOut<Each extends Pile>(
  piles: readonly Each[],
  format: RunFormat,
  count: number,
): Part<Each>[][] {
  const shareRecords = recordsOf(piles.flatMap(({ runs }) => runs)) / count;
  const shares: Part<Each>[][] = Array.from({ length: count }, () => []);
  let [share, passed] = [0, 0];
  for (const pile of piles) {
    const [first, records] = [share, recordsOf(pile.runs)];
    if (records === 0) continue;
    const ranks: number[] = [];
    while (share + 1 < count && (share + 1) * shareRecords < passed + records)
      ranks.push(++share * shareRecords - passed);
    const cuts = statesAtRanks(pile.runs, format, ranks);
    for (let part = 0; part <= cuts.length; part++) {
      shares[first + part].push({ pile, interval: { low: cuts[part - 1], high: cuts[part] } });
    }
    passed += records;
  }
  return shares;
}

export function sliceOf(
  runs: readonly SortedRun[],
  { stateWords }: RunFormat,
  { low, high }: Interval,
): Slice {
  return {
    low,
    high,
    runs: runs.map((run) => runBetween(run, stateWords, low, high).pages).filter((pages) => pages.length > 0),
  };
}
