// Parallel external-memory MM (Sturtevant and Chen 2016).
import { InputError } from '../../errors.js';
import type { Outcome, SearchContext } from '../context.js';
import { type Domain, NO_MOVE } from '../domain.js';
import { startOf } from '../load-domain.js';
import { type Bucket, firstBucket, lowerBoundOf } from '../sorted/pemm/buckets.js';
import { pemmFormat } from '../sorted/pemm/tasks.js';
import { MIB } from '../../runtime/memory.js';
import { BACKWARD, type Direction, DIRECTIONS, FORWARD, opposite } from '../sorted/edges.js';
import { sliceOf } from '../sorted/intervals.js';
import { findRecord, type SortedRun } from '../sorted/run.js';
import { searchInSteps, type Steps } from '../sorted/steps.js';

/** A bucket is written once and read a few times in order, which files do about as fast as memory. */
const RESIDENT_BYTES = 16 * MIB;

/** One direction's record of a state. */
interface Half {
  record: Uint32Array;
  g: number;
}

interface State {
  open: Bucket[];
  closed: Bucket[];
  upperBound: number;
  dearestEdge: number;
  /** By direction, of the best path found. */
  halves?: Half[];
}

const runsOf = (buckets: readonly Bucket[]): SortedRun[] => buckets.flatMap(({ runs }) => runs);

const domainFor = ({ domain }: SearchContext, direction: Direction): Domain =>
  direction === FORWARD ? domain : domain.reverse!();

function begin(steps: Steps): State {
  const open = DIRECTIONS.map((direction) => {
    const { state, h } = startOf(domainFor(steps.context, direction));
    return { direction, g: 0, h, runs: [steps.seed(state, [NO_MOVE])], isChecked: false };
  });
  return { open, closed: [], upperBound: steps.context.upperBound, dearestEdge: 0 };
}

/** Where every edge has one back, a copy of a closed node is at most two edges dearer. */
function closedRunsFor({ domain }: SearchContext, { closed, dearestEdge }: State, own: Bucket): SortedRun[] {
  const leastG = domain.oppositeMove ? own.g - 2 * dearestEdge : 0;
  return runsOf(
    closed.filter(({ direction, g, h }) => direction === own.direction && h === own.h && g >= leastG),
  );
}

/** A state's `g` in one direction is at least its `h` in the other, and their sum is the cost of a path. */
function facingBuckets({ lowerBound }: SearchContext, state: State, own: Bucket): Bucket[] {
  return [...state.open, ...state.closed].filter(
    ({ direction, g, h }) =>
      direction !== own.direction &&
      h <= own.g &&
      own.h <= g &&
      own.g + g >= lowerBound &&
      own.g + g < state.upperBound,
  );
}

function runsByG(buckets: readonly Bucket[]): { g: number; runs: SortedRun[] }[] {
  return [...new Set(buckets.map(({ g }) => g))]
    .sort((a, b) => a - b)
    .map((g) => ({ g, runs: runsOf(buckets.filter((bucket) => bucket.g === g)) }));
}

async function check(steps: Steps, state: State, bucket: Bucket): Promise<void> {
  const { context, format } = steps;
  const others = facingBuckets(context, state, bucket);
  for (const { runs } of [bucket, ...others]) await steps.mergeDown(runs);
  const closed = closedRunsFor(context, state, bucket);
  const facing = runsByG(others);
  const read = [...bucket.runs, ...closed, ...facing.flatMap(({ runs }) => runs)];
  const reports = await steps.run('checkBucket', read, (interval) => ({
    slice: sliceOf(bucket.runs, format, interval),
    closed: sliceOf(closed, format, interval),
    facing: facing.map(({ g, runs }) => ({ g, slice: sliceOf(runs, format, interval) })),
  }));
  steps.free(bucket.runs);
  bucket.runs = steps.keptRuns(reports);
  bucket.isChecked = true;
  for (const { match } of reports) {
    if (!match || bucket.g + match.otherG >= state.upperBound) continue;
    state.upperBound = bucket.g + match.otherG;
    state.halves = [];
    state.halves[bucket.direction] = { record: match.own, g: bucket.g };
    state.halves[opposite(bucket.direction)] = { record: match.other, g: match.otherG };
  }
}

async function expand(steps: Steps, state: State, bucket: Bucket): Promise<void> {
  const { direction, runs } = bucket;
  const task = { direction, g: bucket.g, h: bucket.h, maxF: state.upperBound - 1 };
  const reports = await steps.run('expandBucket', runs, (interval) => ({
    ...task,
    slice: sliceOf(runs, steps.format, interval),
  }));
  state.open.splice(state.open.indexOf(bucket), 1);
  if (runs.length > 0) state.closed.push(bucket);
  for (const { address, run } of reports.flatMap(({ deliveries }) => deliveries)) {
    const [g, h] = address;
    const target = state.open.find((open) => open.direction === direction && open.g === g && open.h === h);
    if (target) target.runs.push(run);
    else state.open.push({ direction, g, h, runs: [run], isChecked: false });
    state.dearestEdge = Math.max(state.dearestEdge, g - bucket.g);
  }
  steps.countInLayer(steps.context.lowerBound, reports);
}

/** The states from the meeting back to where one direction began. */
function traceBack(
  { context, coordinator, format }: Steps,
  { closed, halves }: State,
  side: Direction,
): Uint32Array[] {
  const domain = domainFor(context, side);
  const parentOf = ({ record, g }: Half): Half => {
    const state = record.slice(0, format.stateWords);
    domain.undo(state, record[format.stateWords]);
    const h = domain.heuristic!(state);
    for (const bucket of closed.toReversed()) {
      if (bucket.direction !== side || bucket.h !== h || bucket.g >= g) continue;
      for (const run of bucket.runs) {
        const found = findRecord(coordinator.store, format, run, state);
        if (found) return { record: found, g: bucket.g };
      }
    }
    throw new InputError("the domain's undo does not reverse its expand");
  };
  const path = [halves![side]];
  while (path[path.length - 1].g > 0) path.push(parentOf(path[path.length - 1]));
  return path.map(({ record }) => record.slice(0, format.stateWords));
}

async function advance(steps: Steps, state: State): Promise<Outcome | undefined> {
  const { context } = steps;
  context.raiseLowerBound(Math.min(lowerBoundOf(state.open), state.upperBound));
  if (context.lowerBound < state.upperBound) {
    const bucket = firstBucket(state.open);
    await (bucket.isChecked ? expand : check)(steps, state, bucket);
    return undefined;
  }
  if (!state.halves) return {};
  return {
    path: [...traceBack(steps, state, FORWARD).reverse(), ...traceBack(steps, state, BACKWARD).slice(1)],
  };
}

export function pemm(context: SearchContext): Promise<Outcome> {
  return searchInSteps(context, {
    format: pemmFormat(context.domain),
    mostResidentBytes: RESIDENT_BYTES,
    begin,
    advance,
  });
}
