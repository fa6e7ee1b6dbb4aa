// Frontier search on graphs without cycles. In order of depth no edge leads back to a closed node, so there
// are no edges to remember. Iterations with a growing bound on `f` take the place of the order of `f`.
import { InputError } from '../../../errors.js';
import type { Outcome, SearchContext } from '../../context.js';
import type { Layer } from '../../options.js';
import { sliceOf } from '../intervals.js';
import { checkedCost } from '../outbox.js';
import type { SortedRun } from '../run.js';
import { searchInSteps, type Steps } from '../steps.js';
import { nextGap, pathOf, type Route } from './route.js';
import { type Arrival, type Course, depthFormat, type PathNode } from './by-depth-task.js';

/** Each iteration should expand this many times the nodes of the one before. Near e, the least work is lost. */
const WANTED_GROWTH = 3;
/** The most that one rise of the bound may exceed the one before, as a factor. */
const MOST_ACCELERATION = 3;

interface Iteration {
  course: Course;
  /** The open nodes, by depth. */
  open: Map<number, SortedRun[]>;
  nextF: number;
  arrival?: Arrival;
}

export interface State {
  /** The iteration under way, under the name that checkpoints have. */
  sweep: Iteration;
  /** Once the cost is known. */
  route?: Route<PathNode>;
  /** Another search has found the cost, and this one only recovers the path. */
  isRecovery?: boolean;
}

const startNodeOf = ({ start }: SearchContext): PathNode => ({
  state: start.state,
  g: 0,
  f: checkedCost(start.h),
});

function beginIteration(steps: Steps, from: PathNode, maxF: number, to?: PathNode): Iteration {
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

async function takeStep(steps: Steps, { sweep: iteration, route, isRecovery }: State): Promise<void> {
  const { open, course } = iteration;
  let depth = Infinity;
  for (const key of open.keys()) depth = Math.min(depth, key);
  const runs = open.get(depth)!;
  await steps.mergeDown(runs);
  const reports = await steps.run('expandDepth', runs, (interval) => ({
    slice: sliceOf(runs, steps.format, interval),
    depth,
    course,
  }));
  steps.free(runs);
  open.delete(depth);
  for (const { deliveries, arrival, nextF } of reports) {
    for (const { address, run } of deliveries) open.set(address[0], [...(open.get(address[0]) ?? []), run]);
    if (arrival && arrival.node.g < (iteration.arrival?.node.g ?? Infinity)) iteration.arrival = arrival;
    iteration.nextF = Math.min(iteration.nextF, nextF);
  }
  if (!route && !isRecovery) steps.countInLayer(course.maxF, reports);
}

/** Extrapolates the growth of the last two iterations. An iteration that would come close to `maxF` goes all the way. */
function nextBound(layers: readonly Layer[], nextF: number, maxF: number): number {
  if (layers.length < 2) return nextF;
  const [before, last] = layers.slice(-2);
  const growth = Math.log(Math.max(last.expanded / before.expanded, 1));
  const rise = (last.bound - before.bound) * Math.min(Math.log(WANTED_GROWTH) / growth, MOST_ACCELERATION);
  return last.bound + 1.5 * rise >= maxF ? maxF : Math.max(Math.round(last.bound + rise), nextF);
}

/** Follows an iteration that did not arrive with a wider one, if there is any. */
function widen(steps: Steps, { sweep: iteration, route }: State): Iteration | undefined {
  const { context } = steps;
  if (route) {
    if (iteration.course.maxF >= route.cost) throw new InputError("the domain's heuristic overestimates");
    return beginIteration(steps, route.behind[route.behind.length - 1], route.cost, iteration.course.to);
  }
  context.raiseLowerBound(iteration.nextF);
  if (iteration.nextF >= context.upperBound) return undefined;
  return beginIteration(
    steps,
    startNodeOf(context),
    nextBound(context.counts.layers, iteration.nextF, context.upperBound - 1),
  );
}

export async function advance(steps: Steps, state: State): Promise<Outcome | undefined> {
  const { context } = steps;
  const { open, arrival } = state.sweep;
  if (open.size > 0) return void (await takeStep(steps, state));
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
  state.sweep = beginIteration(steps, from, Math.max(from.f, to.f), to);
  return undefined;
}

/** Begins with the iteration that takes in every `f` up to `maxF`. */
export function begin(steps: Steps, maxF: number): State {
  return { sweep: beginIteration(steps, startNodeOf(steps.context), maxF) };
}

export function searchByDepth(context: SearchContext): Promise<Outcome> {
  return searchInSteps<State>(context, {
    format: depthFormat(context.domain),
    begin: (steps) => begin(steps, context.start.h),
    advance,
  });
}
