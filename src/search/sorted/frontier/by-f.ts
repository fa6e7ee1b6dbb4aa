// FA*-DDD and PFA*-DDD on a directed graph (Niewiadomski, Amaral and Holte 2006). A step expands every node of
// least `f`. No closed node is kept: its neighbours remember the edges that they share with it.
import type { Outcome, SearchContext } from '../../context.js';
import type { Report } from '../buffers.js';
import { type Interval, shareOut, sliceOf, within } from '../intervals.js';
import { joinRuns, recordsOf, runBetween, type SortedRun, stretchOf } from '../run.js';
import { searchInSteps, type Steps } from '../steps.js';
import * as byDepth from './by-depth.js';
import { depthFormat } from './by-depth-task.js';
import { FRONTIER, QUEUE, RANK, rankOf, usedEdgesFormat } from './by-f-tasks.js';

/** An expansion writes a record for each neighbour, so a step of fewer nodes is worth sharing out. */
const EXPANSION_WEIGHT = 16;

/** A rebuild holds one portion twice. A smaller portion would not be worth sharing out. */
const [MOST_PORTIONS, LEAST_PORTION_RECORDS] = [16, 1 << 14];

interface Rebuild {
  /** What is left of the old frontier, and the intervals of it that are still to do. */
  runs: SortedRun[];
  portions: Interval[];
  rebuilt: SortedRun[];
  /** Copies of the nodes of least `f` so far. */
  candidates: SortedRun[];
}

interface Search {
  f: number;
  /** Copies of the nodes that the next step expands. */
  queue: SortedRun[];
  /** The frontier as it was when `f` last rose, in at most one run. */
  reconciled: SortedRun[];
  /** What the steps since then have added to it. */
  recent: SortedRun[];
  /** While the frontier is being rebuilt, this holds it. */
  rebuild?: Rebuild;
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

async function planRebuild(steps: Steps, search: Search): Promise<Rebuild> {
  await steps.mergeDown(search.recent, search.reconciled.length);
  const runs = [...search.reconciled, ...search.recent];
  const leastRecords = steps.context.options.tuning?.tableNodes ?? LEAST_PORTION_RECORDS;
  const count = Math.max(1, Math.min(Math.floor(recordsOf(runs) / leastRecords), MOST_PORTIONS));
  const portions = shareOut([{ runs }], steps.format, count).flatMap((parts) =>
    parts.map(({ interval }) => interval),
  );
  [search.reconciled, search.recent] = [[], []];
  return { runs, portions, rebuilt: [], candidates: [] };
}

/** Reconciles the next portion, and frees the pages that no later one needs. */
async function rebuildPortion(steps: Steps, rebuild: Rebuild, f: number): Promise<void> {
  const { format } = steps;
  const [{ low, high }] = rebuild.portions;
  const runs = rebuild.runs
    .map((run) => stretchOf(run, format, low, high))
    .filter(({ records }) => records > 0);
  const reports = await steps.run('reconcile', runs, (interval) => ({
    slice: sliceOf(runs, format, within(interval, { low, high })),
    tooSteep: steps.context.upperBound - (f + 1),
  }));
  rebuild.portions.shift();
  rebuild.rebuilt.push(...runsFor(FRONTIER, reports));
  const candidates = [...rebuild.candidates, ...runsFor(QUEUE, reports)];
  const leastRank = Math.min(...candidates.map(({ leastCosts }) => leastCosts[RANK]));
  steps.free(candidates.filter(({ leastCosts }) => leastCosts[RANK] > leastRank));
  rebuild.candidates = candidates.filter(({ leastCosts }) => leastCosts[RANK] === leastRank);
  rebuild.runs = rebuild.runs.flatMap((run) => {
    const rest = high && stretchOf(run, format, high);
    const spent = run.pages.length - (rest?.pages.length ?? 0);
    steps.free([{ ...run, pages: run.pages.slice(0, spent), records: run.records - (rest?.records ?? 0) }]);
    return rest?.records ? [rest] : [];
  });
}

/**
 * Strategy B: the frontier is rebuilt in sampled intervals, without its closed nodes, and so is the queue. It goes
 * portion by portion, each freed once it is sent, so that the frontier is never held twice.
 */
async function advanceRebuild(steps: Steps, search: Search): Promise<void> {
  const rebuild = (search.rebuild ??= await planRebuild(steps, search));
  if (rebuild.portions.length > 0) await rebuildPortion(steps, rebuild, search.f);
  if (rebuild.portions.length > 0) return;
  search.reconciled = joinRuns(rebuild.rebuilt, steps.format);
  search.queue = rebuild.candidates;
  search.f = (search.queue[0]?.leastCosts[RANK] ?? Infinity) - 1;
  search.rebuild = undefined;
}

async function advance(steps: Steps, state: State): Promise<Outcome | undefined> {
  const { context } = steps;
  const depthSteps = steps.withFormat(depthFormat(context.domain));
  if (state.sweep) return byDepth.advance(depthSteps, state as byDepth.State);
  context.raiseLowerBound(state.f);
  if (state.f >= context.upperBound) return {};
  if (state.queue.length === 0) {
    await advanceRebuild(steps, state);
  } else if (await expand(steps, state)) {
    steps.free([state.queue, state.reconciled, state.recent].flatMap((runs) => runs.splice(0)));
    Object.assign(state, byDepth.begin(depthSteps, state.f), { isRecovery: true });
  }
  return undefined;
}

export function searchByF(context: SearchContext): Promise<Outcome> {
  return searchInSteps(context, { format: usedEdgesFormat(context.domain), begin, advance });
}
