// The three ways to close the gap. Each falls back on the next when its tables cannot be had.
import { OutOfTableMemory } from '../bounds/kernels.js';
import { record, RECORD_WORK_PER_BLOCK, wholeOf } from '../bounds/record.js';
import { roundWork } from '../bounds/sweep.js';
import { BACKWARD_WORK_PER_BLOCK, findOptima } from '../bounds/tables.js';
import {
  allTriples,
  disjointTriples,
  fitsTripleKernels,
  type Members,
  pairDisjointTriples,
  Triples,
} from '../bounds/triples.js';
import { strayCost } from '../costs.js';
import { refineLayout } from '../incumbent/incumbent.js';
import type { HeuristicName } from '../options.js';
import { allowanceOf, type Run, workLeft } from './run.js';
import { Searcher } from './searcher.js';
import { planTriples, resumeShifting, startShifting } from './shifting.js';

/** A better first alignment makes every table smaller, so this share of a round goes into looking for one. */
const OPENING_SHARE = 0.03;
const MAX_OPENING_WORK = 1e9;
/** Less is gone before the compiler has warmed to the search, and the kernels need no warming. */
const LEAST_OPENING_WORK = 1e7;
const BEAM_WORK = 3e7;
/** Starting threads pays from here on. */
const THREAD_WORK = 1.5e8;
/** What a bound may take where no proof is in reach. */
const CONSOLATION_WORK = 4e9;
/** Refinement counts cells, which take about 7 units of work each, and gets a third as much. */
const SHAKEN_CELLS_PER_WORK = 0.05;
/** A round that is guessed to take this many times the work left is not worth counting exactly. */
const HOPELESS = 3;

/** Calls `use` with a searcher on the pair tables, and then frees them. */
function withPairs<T>(run: Run, use: (searcher: Searcher) => Promise<T>): Promise<T> {
  const { pairs, standing } = run;
  return pairs.workspace.scoped(async () => {
    const tables = pairs.lattice({ pairs: await pairs.fill(), triples: [], scale: 1, unit: 1 });
    standing.raiseLowerBound(pairs.lowerBound);
    return use(new Searcher(run, tables));
  });
}

export async function recruitFor({ pairs, search }: Run, work: number): Promise<void> {
  if (work >= THREAD_WORK || search.tuning?.alwaysThreads)
    await pairs.workspace.recruit(pairs.objective.lengths.length ** 3);
}

async function searchToTheEnd(run: Run, searcher: Searcher): Promise<void> {
  run.standing.enter('search');
  await searcher.beamAndRefine(BEAM_WORK);
  await searcher.search(workLeft(run));
}

function byPairs(run: Run): Promise<void> {
  return withPairs(run, (searcher) => searchToTheEnd(run, searcher));
}

async function planUnshifted(run: Run, members: Members[]): Promise<Triples | undefined> {
  const allowance = allowanceOf(run);
  return fitsTripleKernels(run.pairs, allowance, 1, 1)
    ? new Triples(run.pairs, members, allowance, 1).countBlocks()
    : undefined;
}

async function byOneTriple(run: Run): Promise<void> {
  const { standing, pairs } = run;
  await withPairs(run, async (searcher) => {
    await searcher.beamAndRefine(BEAM_WORK);
    await pairs.measureSlack();
  });
  if (standing.proven) return;
  standing.enter('three-way tables');
  const members = disjointTriples(pairs.objective.lengths.length);
  const triples = await planUnshifted(run, members);
  if (!triples || triples.blockCount * RECORD_WORK_PER_BLOCK > workLeft(run)) return byPairs(run);
  await triples.fill();
  const outside = pairs.all.filter(
    (pair) => !members.some((triple) => pair.members.every((i) => triple.includes(i))),
  );
  const factors = { triples: await record(triples, wholeOf(triples)), pairs: await pairs.fill(outside) };
  await searchToTheEnd(run, new Searcher(run, pairs.lattice({ ...factors, scale: 1, unit: 1 })));
}

/**
 * Where no proof is in reach, improves the alignment and the bound a little. Triples that share no pair
 * add up without shifting, so as many as the work allows replace their pairs.
 */
async function settleForBound(run: Run): Promise<void> {
  const { standing, pairs } = run;
  const extraWork = Math.min(workLeft(run), CONSOLATION_WORK) * SHAKEN_CELLS_PER_WORK;
  standing.enter('refining');
  standing.offer(await refineLayout(standing.objective, standing.layout, { ...run.search, extraWork }));
  standing.enter('three-way tables');
  const planned = await planUnshifted(run, pairDisjointTriples(pairs.objective.lengths.length));
  if (!planned) return;
  let work = Math.min(workLeft(run), CONSOLATION_WORK);
  const paid = planned.all.filter(
    (triple) => (work -= planned.blockCountOf([triple]) * BACKWARD_WORK_PER_BLOCK) >= 0,
  );
  const triples = (await planUnshifted(
    run,
    paid.map(({ members }) => members),
  ))!;
  const replaced = triples.optimaOf(triples.all);
  await triples.fill();
  await findOptima(triples);
  standing.raiseLowerBound(pairs.lowerBound - replaced + triples.optimaOf(triples.all));
}

/** Looks for a better first alignment, and returns about what a round of shifting would take before that. */
async function prepareShifting(run: Run, searcher: Searcher): Promise<number> {
  const { standing, pairs } = run;
  if (standing.proven) return 0;
  await pairs.measureSlack();
  const count = pairs.objective.lengths.length;
  const sample = await planUnshifted(run, pairDisjointTriples(count));
  const expected = sample ? (roundWork(sample) * allTriples(count).length) / sample.all.length : 0;
  await recruitFor(run, expected);
  const work = Math.min(OPENING_SHARE * Math.min(expected, workLeft(run)), MAX_OPENING_WORK);
  if (work >= LEAST_OPENING_WORK) {
    standing.enter('search');
    await searcher.beamAndRefine(work);
    // Pair tables settle a family only if the gap is a few columns' worth.
    if (standing.gap <= strayCost(pairs.objective)) await searcher.search(work);
  }
  return expected;
}

async function byShifting(run: Run): Promise<void> {
  const { standing, pairs } = run;
  const checkpoint = run.checkpoints?.load();
  if (checkpoint) {
    await recruitFor(run, Infinity);
    await withPairs(run, () => pairs.measureSlack());
    return resumeShifting(run, checkpoint);
  }
  const expected = await withPairs(run, (searcher) => prepareShifting(run, searcher));
  if (standing.proven) return;
  if (expected > HOPELESS * workLeft(run)) return settleForBound(run);
  standing.enter('three-way tables');
  const triples = await planTriples(run);
  if (!triples) return byOneTriple(run);
  return roundWork(triples) <= workLeft(run) ? startShifting(run, triples) : settleForBound(run);
}

const FALLBACKS: Record<HeuristicName, ((run: Run) => Promise<void>)[]> = {
  shifted: [byShifting, byOneTriple, byPairs],
  'one-triple': [byOneTriple, byPairs],
  pairs: [byPairs],
};

export async function closeGap(run: Run, heuristic: HeuristicName): Promise<void> {
  const { standing, pairs } = run;
  for (const method of FALLBACKS[pairs.objective.lengths.length < 3 ? 'pairs' : heuristic]) {
    try {
      return await pairs.workspace.scoped(() => method(run));
    } catch (error) {
      if (!(error instanceof OutOfTableMemory)) throw error;
      standing.memoryLimited = true;
      standing.report();
    }
  }
}
