// Frontier search on graphs with cycles, in one direction or in both (Niewiadomski, Amaral and Holte 2006, 2008).
import { InputError } from '../../../errors.js';
import type { Outcome, SearchContext } from '../../context.js';
import { startOf } from '../../load-domain.js';
import { BACKWARD, type Direction, DIRECTIONS, FORWARD, opposite } from '../edges.js';
import { sliceOf } from '../intervals.js';
import { type Address, checkedCost, type Delivery } from '../outbox.js';
import { NO_COST, type SortedRun } from '../run.js';
import { searchInSteps, type Steps } from '../steps.js';
import { costToGo, type Horizon } from './horizon.js';
import { nextGap, pathOf, type Route, type Waypoint } from './route.js';
import { type Meeting, frontierFormat } from './best-first-task.js';

/**
 * The open nodes of both directions that have one pair of estimates. All copies of a state come to the same
 * bucket, so a step merges only the buckets that it expands from.
 */
interface Bucket {
  h: Address;
  runs: SortedRun[];
  /** By direction: no open node has a smaller `g`. */
  leastG: number[];
}

/** One search between two states. */
interface Subproblem {
  isTwoWay: boolean;
  /** The buckets, under the name that checkpoints have. */
  shelves: Map<string, Bucket>;
  upperBound: number;
  meeting?: Meeting;
  /** By direction. */
  expanded: number[];
}

interface State {
  /** The subproblem under way. */
  leg: Subproblem;
  /** Once the cost is known. */
  route?: Route;
}

function deliver({ shelves: buckets }: Subproblem, { address, run }: Delivery): void {
  const name = `${address[0]} ${address[1]}`;
  let bucket = buckets.get(name);
  if (!bucket) buckets.set(name, (bucket = { h: address, runs: [], leastG: [Infinity, Infinity] }));
  bucket.runs.push(run);
  for (const side of DIRECTIONS) {
    if (run.leastCosts[side] < NO_COST)
      bucket.leastG[side] = Math.min(bucket.leastG[side], run.leastCosts[side]);
  }
}

/** `ends` are the two states, each with its cost from its own end of the whole path. */
function beginSubproblem(
  steps: Steps,
  ends: Waypoint[],
  options: Pick<Subproblem, 'isTwoWay' | 'upperBound'>,
): Subproblem {
  const { domain } = steps.context;
  const reverse = domain.reverse!();
  const subproblem: Subproblem = { ...options, shelves: new Map(), expanded: [0, 0] };
  for (const side of DIRECTIONS) {
    const { state, g } = ends[side];
    const address: Address = [domain.heuristic!(state), subproblem.isTwoWay ? reverse.heuristic!(state) : 0];
    const costs = [NO_COST, NO_COST].with(side, checkedCost(g));
    deliver(subproblem, { address, run: steps.seed(state, costs, new Uint32Array(steps.format.edgeWords)) });
  }
  return subproblem;
}

function horizonOf({ shelves: buckets }: Subproblem, side: Direction): Horizon {
  let [g, f, error] = [Infinity, Infinity, Infinity];
  for (const { leastG, h } of buckets.values()) {
    if (leastG[side] === Infinity) continue;
    g = Math.min(g, leastG[side]);
    f = Math.min(f, leastG[side] + h[side]);
    error = Math.min(error, leastG[side] - h[opposite(side)]);
  }
  return { g, f, error };
}

/** Gives up the buckets that lead to no better path. Returns a lower bound on any such path. */
function trim(steps: Steps, { shelves: buckets, upperBound }: Subproblem, horizons: Horizon[]): number {
  const bounds = [upperBound, upperBound];
  for (const [name, { leastG, h, runs }] of buckets) {
    for (let side = 0; side < bounds.length; side++) {
      const bound = leastG[side] + costToGo(horizons[1 - side], h[side], h[1 - side]);
      if (bound < upperBound) bounds[side] = Math.min(bounds[side], bound);
      else leastG[side] = Infinity;
    }
    // Where edges go one way, a node that is not reached yet may have edges to remember.
    if (Math.min(leastG[FORWARD], leastG[BACKWARD]) < Infinity || !steps.context.domain.oppositeMove)
      continue;
    steps.free(runs);
    buckets.delete(name);
  }
  return Math.max(...bounds);
}

/** The nodes of least `f` go in order of `g`, so each bucket is merged once for each `f`. */
function dueBuckets({ shelves: buckets }: Subproblem, side: Direction): Bucket[] {
  let due: Bucket[] = [];
  let [leastF, leastG] = [Infinity, Infinity];
  for (const bucket of buckets.values()) {
    const g = bucket.leastG[side];
    const f = g + bucket.h[side];
    if (f < leastF || (f === leastF && g < leastG)) [due, leastF, leastG] = [[], f, g];
    if (f === leastF && g === leastG) due.push(bucket);
  }
  return due.sort((a, b) => a.h[opposite(side)] - b.h[opposite(side)]);
}

/** Takes one step of a subproblem. Returns false when the subproblem is over. */
async function takeStep(steps: Steps, { leg: subproblem, route }: State): Promise<boolean> {
  if (route && subproblem.meeting) return false;
  const horizons = DIRECTIONS.map((side) => horizonOf(subproblem, side));
  const lowerBound = trim(steps, subproblem, horizons);
  const { isTwoWay, upperBound, expanded } = subproblem;
  if (!route) steps.context.raiseLowerBound(lowerBound);
  if (lowerBound >= upperBound) return false;

  // Both ends are closed first, so a meeting lies strictly between them unless an edge joins them.
  const direction = isTwoWay && expanded[BACKWARD] < expanded[FORWARD] ? BACKWARD : FORWARD;
  const due = dueBuckets(subproblem, direction);
  const g = due[0].leastG[direction];
  for (const { runs } of due) await steps.mergeDown(runs);
  const reports = await steps.runOnPiles('visitFrontier', due, (parts) => {
    const buckets = parts.map(({ pile, interval }) => ({
      h: pile.h,
      slice: sliceOf(pile.runs, steps.format, interval),
    }));
    return { buckets, direction, g, horizons, upperBound, isTwoWay };
  });
  for (const { runs, leastG } of due) {
    steps.free(runs.splice(0));
    leastG.fill(Infinity);
  }
  for (const { deliveries, meeting, expanded } of reports) {
    for (const delivery of deliveries) deliver(subproblem, delivery);
    subproblem.expanded[direction] += expanded;
    if (meeting && meeting.cost < subproblem.upperBound)
      [subproblem.meeting, subproblem.upperBound] = [meeting, meeting.cost];
  }
  if (!route) steps.countInLayer(steps.context.lowerBound, reports);
  return true;
}

/** The start and the goal, each at no cost from itself. */
function endsOf({ domain, start }: SearchContext): Waypoint[] {
  return [start, startOf(domain.reverse!())].map(({ state }) => ({ state, g: 0 }));
}

async function advance(steps: Steps, state: State): Promise<Outcome | undefined> {
  if (await takeStep(steps, state)) return undefined;
  const { meeting, shelves: buckets } = state.leg;
  if (!meeting) {
    if (state.route) throw new InputError("the domain's reverse does not agree with it");
    return {};
  }
  for (const { runs } of buckets.values()) steps.free(runs);
  const { cost } = meeting;
  const [start, goal] = endsOf(steps.context);
  const route = (state.route ??= { cost, behind: [start], ahead: [{ ...goal, g: cost }] });
  route.ahead.push(meeting);
  const gap = nextGap(steps.context.domain, route);
  if (!gap) return { path: pathOf(route) };
  const [from, to] = gap;
  state.leg = beginSubproblem(steps, [from, { ...to, g: cost - to.g }], {
    isTwoWay: true,
    upperBound: cost + 1,
  });
  return undefined;
}

/** Whichever way the cost is found, the path is recovered by two-way searches, whose meetings halve it. */
export function searchBestFirst(
  context: SearchContext,
  { isTwoWay }: { isTwoWay: boolean },
): Promise<Outcome> {
  const { domain, upperBound } = context;
  return searchInSteps<State>(context, {
    format: frontierFormat(domain),
    begin: (steps) => ({ leg: beginSubproblem(steps, endsOf(context), { isTwoWay, upperBound }) }),
    advance,
  });
}
