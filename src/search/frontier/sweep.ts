// Frontier search on graphs without cycles. In order of depth no edge leads back to a closed node, so there
// are no edges to remember. Sweeps with a growing bound on `f` take the place of the order of `f`.
import { InputError } from '../../errors.js';
import type { Outcome, SearchContext } from '../context.js';
import type { Layer } from '../options.js';
import { sliceOf } from '../runs/intervals.js';
import { checkedCost } from '../runs/outbox.js';
import type { Run } from '../runs/run.js';
import { searchInSteps, type Steps } from '../runs/steps.js';
import { nextGap, pathOf, type Route } from './route.js';
import { type Arrival, type Course, sweepFormat, type SweepNode } from './sweep-task.js';

/** Each sweep should expand this many times the nodes of the one before. Near e, the least work is lost. */
const WANTED_GROWTH = 3;
/** The most that one rise of the bound may exceed the one before, as a factor. */
const MOST_ACCELERATION = 3;

interface Sweep {
  course: Course;
  /** The open nodes, by depth. */
  open: Map<number, Run[]>;
  nextF: number;
  arrival?: Arrival;
}

interface State {
  sweep: Sweep;
  /** Once the cost is known. */
  route?: Route<SweepNode>;
}

const startNodeOf = ({ start }: SearchContext): SweepNode => ({
  state: start.state,
  g: 0,
  f: checkedCost(start.h),
});

function beginSweep(steps: Steps, from: SweepNode, maxF: number, to?: SweepNode): Sweep {
  const { domain } = steps.context;
  const fromDepth = domain.depth!(from.state);
  const toDepth = to ? domain.depth!(to.state) : Infinity;
  const root = [...from.state, from.g, from.f];
  return {
    course: {
      fromDepth,
      to: to && { ...to, depth: toDepth },
      maxF,
      relayDepth: (fromDepth + toDepth) / 2,
      relayG: to ? Infinity : maxF / 2,
    },
    open: new Map([[fromDepth, [steps.seed(root, root)]]]),
    nextF: Infinity,
  };
}

async function stepSweep(steps: Steps, { sweep, route }: State): Promise<void> {
  const { open, course } = sweep;
  let depth = Infinity;
  for (const key of open.keys()) depth = Math.min(depth, key);
  const runs = open.get(depth)!;
  const reports = await steps.run('sweepDepth', runs, (interval) => ({
    slice: sliceOf(runs, steps.format, interval),
    depth,
    course,
  }));
  steps.free(runs);
  open.delete(depth);
  for (const { deliveries, arrival, nextF } of reports) {
    for (const { address, run } of deliveries) open.set(address[0], [...(open.get(address[0]) ?? []), run]);
    if (arrival && arrival.node.g < (sweep.arrival?.node.g ?? Infinity)) sweep.arrival = arrival;
    sweep.nextF = Math.min(sweep.nextF, nextF);
  }
  if (!route) steps.countInLayer(course.maxF, reports);
}

/** Extrapolates the growth of the last two sweeps. A sweep that would come close to `maxF` goes all the way. */
function nextBound(layers: readonly Layer[], nextF: number, maxF: number): number {
  if (layers.length < 2) return nextF;
  const [before, last] = layers.slice(-2);
  const growth = Math.log(Math.max(last.expanded / before.expanded, 1));
  const rise = (last.bound - before.bound) * Math.min(Math.log(WANTED_GROWTH) / growth, MOST_ACCELERATION);
  return last.bound + 1.5 * rise >= maxF ? maxF : Math.max(Math.round(last.bound + rise), nextF);
}

/** Follows a sweep that did not arrive with a wider one, if there is any. */
function widen(steps: Steps, { sweep, route }: State): Sweep | undefined {
  const { context } = steps;
  if (route) {
    if (sweep.course.maxF >= route.cost) throw new InputError("the domain's heuristic overestimates");
    return beginSweep(steps, route.behind[route.behind.length - 1], route.cost, sweep.course.to);
  }
  context.raiseLowerBound(sweep.nextF);
  if (sweep.nextF >= context.upperBound) return undefined;
  return beginSweep(
    steps,
    startNodeOf(context),
    nextBound(context.counts.layers, sweep.nextF, context.upperBound - 1),
  );
}

async function advance(steps: Steps, state: State): Promise<Outcome | undefined> {
  const { context } = steps;
  const { open, arrival } = state.sweep;
  if (open.size > 0) return void (await stepSweep(steps, state));
  if (!arrival) {
    const wider = widen(steps, state);
    if (!wider) return {};
    state.sweep = wider;
    return undefined;
  }
  const { node, relay } = arrival;
  const route = (state.route ??= { cost: node.g, behind: [startNodeOf(context)], ahead: [node] });
  context.raiseLowerBound(route.cost);
  route.ahead.push(relay);
  const gap = nextGap(context.domain, route);
  if (!gap) return { path: pathOf(route) };
  // Under a consistent heuristic no node of the gap has a larger `f` than its end.
  const [from, to] = gap;
  state.sweep = beginSweep(steps, from, Math.max(from.f, to.f), to);
  return undefined;
}

export function searchBySweeps(context: SearchContext): Promise<Outcome> {
  return searchInSteps<State>(context, {
    format: sweepFormat(context.domain),
    begin: (steps) => ({ sweep: beginSweep(steps, startNodeOf(context), context.start.h) }),
    advance,
  });
}
