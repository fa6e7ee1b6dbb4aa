// FA*-DDD and PFA*-DDD on a directed graph (Niewiadomski, Amaral and Holte 2006). A step expands every node of
// least `f`. No closed node is kept: its neighbours remember the edges that they share with it.
import type { Outcome, SearchContext } from '../../context.js';
import type { Report } from '../buffers.js';
import { sliceOf } from '../intervals.js';
import { joinRuns, NO_COST, runBetween, type SortedRun } from '../run.js';
import { searchInSteps, type Steps } from '../steps.js';
import * as byDepth from './by-depth.js';
import { depthFormat } from './by-depth-task.js';
import { FRONTIER, QUEUE, RANK, rankOf, usedEdgesFormat } from './by-f-tasks.js';

/** An expansion writes a record for each neighbour, so a step of fewer nodes is worth sharing out. */
const EXPANSION_WEIGHT = 16;

interface Search {
  f: number;
  /** Copies of the nodes that the next step expands. */
  queue: SortedRun[];
  /** The frontier as it was when `f` last rose, in at most one run. */
  reconciled: SortedRun[];
  /** What the steps since then have added to it. */
  recent: SortedRun[];
}

/** The paper finds only the cost. Iterations by depth then recover the path; in release 0.1 they did it all. */
type State = Search & Partial<byDepth.State>;

const runsFor = (target: number, reports: readonly Report[]): SortedRun[] =>
  reports.flatMap(({ deliveries }) =>
    deliveries.filter(({ address }) => address[0] === target).map(({ run }) => run),
  );

function begin(steps: Steps): State {
  const { state, h } = steps.context.start;
  const seed = (): SortedRun => steps.seed(state, [0, rankOf(h)], new Uint32Array(steps.format.edgeWords));
  return { f: h, queue: [seed()], reconciled: [seed()], recent: [] };
}

/** The paper's strategy A: the frontier stays as it is, and is searched. Returns whether a goal was due. */
async function expand(steps: Steps, search: Search): Promise<boolean> {
  const { context, format } = steps;
  const { f, queue, reconciled, recent } = search;
  await steps.mergeDown(queue);
  const reports = await steps.run(
    'expandDue',
    queue,
    (interval) => ({
      due: sliceOf(queue, format, interval),
      frontier: [...reconciled, ...recent]
        .map((run) => runBetween(run, format.stateWords, interval.low, interval.high))
        .filter(({ pages }) => pages.length > 0),
      f,
      upperBound: context.upperBound,
    }),
    EXPANSION_WEIGHT,
  );
  steps.free(queue);
  search.queue = runsFor(QUEUE, reports);
  search.recent = [...recent, ...runsFor(FRONTIER, reports)];
  steps.countInLayer(f, reports);
  return reports.some(({ hasGoal }) => hasGoal);
}

/** Strategy B: the frontier is rebuilt in sampled intervals, without its closed nodes, and so is the queue. */
async function rebuild(steps: Steps, search: Search): Promise<void> {
  // The many small runs go first, so that the large one is copied only once.
  await steps.mergeDown(search.recent, 1);
  const runs = [...search.reconciled, ...search.recent];
  const reports = await steps.run('reconcile', runs, (interval) => sliceOf(runs, steps.format, interval));
  steps.free(runs);
  const reconciled = joinRuns(runsFor(FRONTIER, reports), steps.format);
  const candidates = runsFor(QUEUE, reports);
  const leastRank = reconciled[0]?.leastCosts[RANK] ?? NO_COST;
  steps.free(candidates.filter(({ leastCosts }) => leastCosts[RANK] > leastRank));
  search.queue = candidates.filter(({ leastCosts }) => leastCosts[RANK] === leastRank);
  search.f = leastRank < NO_COST ? leastRank - 1 : Infinity;
  search.reconciled = reconciled;
  search.recent = [];
}

async function advance(steps: Steps, state: State): Promise<Outcome | undefined> {
  const { context } = steps;
  const depthSteps = steps.withFormat(depthFormat(context.domain));
  if (state.sweep) return byDepth.advance(depthSteps, state as byDepth.State);
  context.raiseLowerBound(state.f);
  if (state.f >= context.upperBound) return {};
  if (state.queue.length === 0) {
    await rebuild(steps, state);
  } else if (await expand(steps, state)) {
    steps.free([state.queue, state.reconciled, state.recent].flatMap((runs) => runs.splice(0)));
    Object.assign(state, byDepth.begin(depthSteps, state.f), { isRecovery: true });
  }
  return undefined;
}

export function searchByF(context: SearchContext): Promise<Outcome> {
  return searchInSteps(context, { format: usedEdgesFormat(context.domain), begin, advance });
}
